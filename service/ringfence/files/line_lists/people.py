"""Rows gathered into cases and links. What two rows dispute is unknown: it is never guessed."""

import re
from dataclasses import dataclass, field
from typing import Any

from ringfence.files.cells import MISSING, NOBODY, WHOLE_NUMBER, plain
from ringfence.files.line_lists.words import NO_ONE, word
from ringfence.files.rows import LeftOut

# Between several infectors in one cell.
_SEPARATORS = re.compile(r"\s*(?:[;,|/&+]|\bor\b|\band\b)\s*")
_TITLE = re.compile(r"^(case|cas|caso|patient|paciente|id|no|n°)[ .:#]+(?=\S)")
_DISPUTED = object()


def is_nobody(label: str) -> bool:
    return not label or label in NOBODY or word(label) in MISSING or word(label) in NO_ONE


def parts(cell: str) -> list[str]:
    return _SEPARATORS.split(cell[:2000])


def loose(label: str) -> str:
    """An id as another column may spell it: #7, 007, 7.0 and case 7 are all 7."""
    label = _TITLE.sub("", plain(label)).lstrip("#' ")
    return str(int(float(label))) if WHOLE_NUMBER.fullmatch(label) else label.lstrip("0") or "0"


@dataclass(slots=True, eq=False)
class Person:
    row: int
    details: dict[str, Any] = field(default_factory=dict)
    # Each infector that a row names, with that row and its table's record of rows left out.
    infectors: "dict[Person, tuple[int, LeftOut]]" = field(default_factory=dict)
    # Set where a cell also names someone who is not in the list.
    other_infectors: bool = False

    def learn(self, details: dict[str, Any]) -> bool:
        """False if that contradicts what was known."""
        disputed = [name for name, v in details.items() if self.details.setdefault(name, v) != v]
        self.details |= dict.fromkeys(disputed, _DISPUTED)
        return not disputed

    def known(self, name: str) -> Any:
        value = self.details.get(name)
        return None if value is _DISPUTED else value

    def disputes(self, name: str) -> bool:
        return self.details.get(name) is _DISPUTED


class People:
    def __init__(self) -> None:
        self.everyone: list[Person] = []
        self._exact: dict[str, Person] = {}
        # None where two ids would be spelled alike.
        self._loose: dict[str, Person | None] = {}

    def add(self, label: str | None, row: int) -> Person:
        self.everyone.append(person := Person(row))
        if label is not None:
            self._exact[label], key = person, loose(label)
            self._loose[key] = None if key in self._loose else person
        return person

    def exactly(self, label: str) -> Person | None:
        return self._exact.get(label)

    def find(self, label: str) -> Person | None:
        return self._exact.get(label) or self._loose.get(loose(label))

    def labels_in(self, cell: str) -> list[str]:
        """An id may itself hold a slash or a comma, so the whole cell is tried first."""
        if is_nobody(cell) or self.find(cell):
            return [cell] * (not is_nobody(cell))
        found = parts(cell)
        found = cell.split() if len(found) == 1 and all(map(self.find, cell.split())) else found
        return found if any(map(self.find, found)) else [cell]


def in_cycles(infector: list[int | None]) -> list[int]:
    """The cases that would be their own ancestors."""
    first_met_from: list[int | None] = [None] * len(infector)
    found = []
    for start in range(len(infector)):
        at: int | None = start
        while at is not None and first_met_from[at] is None:
            first_met_from[at], at = start, infector[at]
        if at is not None and first_met_from[at] == start:
            member: int | None = at
            while member is not None:
                found.append(member)
                member = None if infector[member] == at else infector[member]
    return found
