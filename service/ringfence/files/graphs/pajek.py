"""Pajek's .net. networkx's reader misreads its lists, and any second section of edges."""

import re
from array import array

import numpy as np

from ringfence.files.cells import NUMBER
from ringfence.files.graphs.edges import ROWS, Edges, Options, check_size, option
from ringfence.files.rows import lines, refusal

_SECTIONS = "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"
_LABEL = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')


def _whole(number: int, word: str, most: float) -> int:
    # In a list, a minus sign marks a negative tie.
    digits = word.removeprefix("-")
    if not (
        digits.isascii() and digits.isdigit() and len(digits) < 12 and 1 <= int(digits) <= most
    ):
        raise refusal(number, f"{word[:40]!r} must be a whole number from 1 to {most:,.0f}")
    return int(digits)


def _weight(number: int, word: str) -> float:
    if not NUMBER.fullmatch(word):
        raise refusal(number, f"{word[:40]!r} must be a number")
    return float(word.replace(",", "."))


def read(text: str, options: Options) -> Edges:
    if options.weight not in (None, ROWS, "weight"):
        raise option("weight", "is not needed for Pajek, whose edges have one weight; drop it")
    labels: dict[int, str] = {}
    ends, weights = array("i"), array("d")
    section, nodes, first_mode, row = "", 0, 0, 0
    for number, line in lines(text):
        words = line.split()
        # Whatever stands above the first section is a title.
        if words[0][0] in "%#" or not (section or words[0][0] == "*"):
            continue
        if words[0][0] == "*":
            section, row = words[0].lower(), 0
            if section == "*vertices" and not nodes:
                nodes = _whole(number, "".join(words[1:2]), 1e11)
                check_size(nodes, "nodes")
                first_mode = _whole(number, words[2], nodes) if len(words) > 2 else 0
            elif not (section in _SECTIONS and nodes) and not (section == "*network" and not nodes):
                raise refusal(number, f"{words[0][:40]!r} is no part of one network; keep one")
            continue
        pairs: list[tuple[int, int, float]] = []
        if section == "*matrix":
            # With two kinds of node, rows are of the first and columns of the second.
            if len(words) != nodes - first_mode or (row := row + 1) > (first_mode or nodes):
                raise refusal(
                    number, "does not fit the matrix; give each node one row, on one line"
                )
            values = enumerate((_weight(number, word) for word in words), start=first_mode + 1)
            pairs = [(row, column, value) for column, value in values if value]
        elif section == "*vertices":
            named = _LABEL.match(line)
            labels[_whole(number, words[0], nodes)] = (named[1] or named[2] or "") if named else ""
        elif section in ("*edgeslist", "*arcslist"):
            node, *others = (_whole(number, word, nodes) for word in words)
            pairs = [(node, other, 1.0) for other in others]
        elif section in _SECTIONS and len(words) > 1:
            weight = _weight(number, words[2]) if NUMBER.match("".join(words[2:3])) else 1.0
            pairs = [(_whole(number, words[0], nodes), _whole(number, words[1], nodes), weight)]
        else:
            raise refusal(
                number, "is not valid Pajek: *Vertices comes first, and an edge has two ends"
            )
        for source, target, weight in pairs:
            ends.extend((source - 1, target - 1))
            weights.append(weight)
    check_size(len(weights), "edges")
    return Edges(
        nodes,
        lambda node: labels.get(node + 1) or str(node + 1),
        np.array(ends, np.int32),
        np.array(weights),
        {"weight": "weight"},
    )
