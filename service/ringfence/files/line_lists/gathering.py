"""The rows of the tables, gathered into cases with their infectors."""

from collections.abc import Sequence

from ringfence.files.line_lists.details import details
from ringfence.files.line_lists.people import People, Person, in_cycles, is_nobody
from ringfence.files.line_lists.sheet import Sheet
from ringfence.files.line_lists.vocabulary import OF_INFECTOR
from ringfence.files.line_lists.words import ELSEWHERE, word

_DISPUTE = "it contradicts an earlier row on the same case, so that detail is taken as missing"


def _add_cases(people: People, sheet: Sheet, *, first: bool) -> list[tuple[int, Person]]:
    """The case that each row is about. Only the first table can bring new ones."""
    left_out, labels, found = sheet.table.left_out, sheet.column("id"), []
    for row, number in enumerate(sheet.numbers):
        label, said = labels[row] if labels else None, details(sheet, row)
        if label is not None and is_nobody(label):
            # The newest cases may have no id yet, and the curve needs just those.
            if not first or sheet.pairs or "onset" not in said:
                left_out.add("it has no id", number)
                continue
            label = None
        person = (people.exactly if first else people.find)(label) if label else None
        if not (person or first):
            left_out.add("its infectee is not among the cases", number)
            continue
        repeated, person = person is not None, person or people.add(label, number)
        if not person.learn(said):
            left_out.add(_DISPUTE, number)
        elif repeated and not sheet.pairs:
            left_out.add("it repeats an earlier row's case, and was joined to it", number)
        found.append((row, person))
    return found


def _add_links(
    people: People, sheet: Sheet, cases: list[tuple[int, Person]], *, first: bool
) -> None:
    left_out, cells = sheet.table.left_out, sheet.column("infector")
    for row, person in cases:
        number = sheet.numbers[row]
        about = details(sheet, row, OF_INFECTOR) if sheet.pairs else {}
        if cells is None:
            infectors = [people.add(None, number)] if about else []
        else:
            labels = people.labels_in(cell := cells[row])
            infectors = [found for label in labels if (found := people.find(label))]
            if word(cell) in ELSEWHERE:
                person.learn({"imported": True})
            elif sheet.pairs and first and labels and not infectors:
                infectors = [people.add(cell, number)]
            elif labels and not infectors:
                left_out.add("its infector is not among the cases, so it has no link", number)
            person.other_infectors |= 0 < len(infectors) < len(labels)
        if len(infectors) == 1 and not infectors[0].learn(about):
            left_out.add(_DISPUTE, number)
        for infector in infectors:
            if infector is person:
                left_out.add("it names itself as its infector, so it has no link", number)
            elif infector in person.infectors and first and sheet.pairs:
                left_out.add("it repeats an earlier row's link", number)
            else:
                person.infectors.setdefault(infector, (number, left_out))


def everyone(sheets: Sequence[Sheet]) -> list[Person]:
    people = People()
    for sheet in sheets:
        subjects = _add_cases(people, sheet, first=sheet is sheets[0])
        if sheet.pairs or "infector" in sheet.roles:
            _add_links(people, sheet, subjects, first=sheet is sheets[0])
    return people.everyone


def infectors(cases: list[Person]) -> tuple[list[int | None], int]:
    """Each case's one sure infector, and how many cases have an unclear one."""
    position = {person: i for i, person in enumerate(cases)}
    found: list[int | None] = []
    unclear = 0
    for person in cases:
        named = [position[infector] for infector in person.infectors if infector in position]
        sure = len(person.infectors) == 1 and not person.other_infectors
        found.append(named[0] if named and sure else None)
        unclear += bool(named) and not sure
        reason = "its infector fell ill after as_of" if sure else "it has several infectors"
        for row, left_out in dict.fromkeys(person.infectors.values()) if found[-1] is None else ():
            left_out.add(f"{reason}, so its link is not used", row)
    for i in in_cycles(found):
        ((row, left_out),) = cases[i].infectors.values()
        left_out.add("its link is part of a circle, and is not used", row)
        found[i], unclear = None, unclear + 1
    return found, unclear
