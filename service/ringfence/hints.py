"""What to say of a name that is not known. A wrong hint is worse than none: it gets followed."""

from collections.abc import Iterable

_MOST_LISTED = 25


def _slips(a: str, b: str) -> int:
    """The letters added, dropped, changed or swapped, to get from one to the other."""
    before, row = [0], list(range(len(b) + 1))
    for i, x in enumerate(a, start=1):
        following = [i]
        for j, y in enumerate(b, start=1):
            best = min(row[j] + 1, following[-1] + 1, row[j - 1] + (x != y))
            if i > 1 and j > 1 and x == b[j - 2] and a[i - 2] == y:
                best = min(best, before[j - 2] + 1)
            following.append(best)
        before, row = row, following
    return row[-1]


def likely_typo(name: str, valid: Iterable[str]) -> str | None:
    """The one valid name that is a slip away, or two slips if it is long."""
    name = name[:200].lower()
    most = 1 if len(name) < 10 else 2
    slips = {v: _slips(name, v.lower()) for v in valid if abs(len(v) - len(name)) <= most}
    # One letter turns symptomatic into its opposite.
    close = [
        v
        for v, n in slips.items()
        if n <= most and v.replace("asym", "sym") != name.replace("asym", "sym")
    ]
    close += [v for v, n in slips.items() if n == 0]
    nearest = {v for v in close if slips[v] == min(slips[other] for other in close)}
    return nearest.pop() if len(nearest) == 1 else None


def hint(name: str, valid: Iterable[str]) -> str:
    """The name that was probably meant; else the valid ones."""
    names = list(valid)
    if typo := likely_typo(name, names):
        return f"the nearest is {typo!r}"
    if len(names) > _MOST_LISTED:
        # Of many dotted paths: those that end in this name, or else its own group's.
        group = name.rpartition(".")[0]
        names = (
            [n for n in names if n.endswith(f".{name}")]
            or [n for n in names if group and n.rpartition(".")[0] == group]
            or [n for n in names if n.count(".") < 2]
        )
    more = ", and more that /v1/models lists" * (len(names) > _MOST_LISTED)
    return f"use one of {', '.join(map(repr, names[:_MOST_LISTED]))}{more}"
