"""What spreadsheets, statistics packages and time zones do to a column of dates."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from statistics import median
from typing import NamedTuple

from ringfence.errors import InputError
from ringfence.files import dates

BUDDHIST = "Years past 2400 are of the Buddhist era, and 543 was taken off."
_NO_YEAR = re.compile(r"(\d{1,2})[.,](\d{1,2})\.?")
# The Ethiopian calendar has 13 months, and its second has 30 days.
_ETHIOPIAN = re.compile(r"20[01]\d-(13-0[1-6]|02-30)|(0?[1-6]/13|30/0?2)/20[01]\d")
_YEAR_FIRST = re.compile(r"\d{4}-\d\d-\d\d")
_WHOLE_HOUR = re.compile(r"(?i).*\d[t ](\d\d):([03]0|15)(?::00(?:\.0+)?)?\s?(z|utc|\+00:?(?:00)?)?")
# One outbreak's dates lie within this many days of those that are sure.
_NEAR = 20


class Origin(NamedTuple):
    name: str
    days: int  # after Excel's


_ORIGINS = (
    Origin("as Excel does", 0),
    Origin("from 1904, as Excel for the Mac did", 1462),
    Origin("from 1960, as Stata and SAS do", 21916),
    Origin("from 1970, as R does", 25569),
)


def origin(numbers: Collection[int], written: Collection[int]) -> Origin | None:
    """The one that puts these bare numbers among the written dates. Origins are years apart."""
    first, last = min(written), max(written)

    def distance(origin: Origin) -> float:
        shifted = [number + origin.days for number in numbers]
        return (
            max(first - max(shifted), min(shifted) - last, 0)
            if len(written) == 1
            else (abs(median(shifted) - median(written)))
        )

    best = min(_ORIGINS, key=distance)
    return best if distance(best) < 700 else None


def unreadable(texts: Counter[str]) -> str | None:
    """Why a column that could be read as it stands must not be."""
    short = [found for text in texts if (found := _NO_YEAR.fullmatch(text))]
    if len(short) > max(2, 0.8 * len(texts)):
        parts = [[int(found[i]) for found in short] for i in (1, 2)]
        # Day numbers with a fraction have a 0 somewhere, or many different fractions.
        for days, months in parts, parts[::-1]:
            fits = min(days + months) > 0 and max(days) <= 31 and max(months) <= 12
            if fits and len(set(months)) <= max(len(short) // 2, 2) and len(set(months)) < 9:
                return f"{short[0][0]!r} seems to be a day and a month; add the year to each date"
    if len(foreign := [text for text in texts if _ETHIOPIAN.fullmatch(text)]) > (len(texts) > 30):
        return f"{foreign[0]!r} seems to be of the Ethiopian calendar; convert the dates"
    return None


def local_midnights(texts: Collection[str]) -> list[str]:
    """East of Greenwich, a date that was stored in UTC is some hour of the evening before."""
    stamped = {text: found for text in texts if (found := _WHOLE_HOUR.fullmatch(text[:60]))}
    hours = {int(found[1]) for found in stamped.values()}
    # Summer time moves it by an hour, and in Britain to midnight itself.
    evening = hours - {0}
    if len(stamped) < max(3, 0.9 * len(texts)) or not evening or max(evening) - min(evening) > 1:
        return []
    has_zone = all(found[3] for found in stamped.values())
    if min(evening) < (13 if has_zone else 21):
        return []
    return [text for text, found in stamped.items() if int(found[1])]


def _spread(days: Collection[int]) -> float:
    middle = median(days)
    return sum(abs(day - middle) for day in days)


def _is_split(days: Mapping[str, int]) -> bool:
    """Whether just those dates are real ones that could be read in the other order."""
    real = {text for text in days if _YEAR_FIRST.match(text)}
    could = {text for text, day in days.items() if dates.date(day).day <= 12}
    return real == could and len(real) < len(days)


def swapped(days: Mapping[str, int], order: str | None) -> dict[str, int]:
    """The true days of the dates whose day and month a spreadsheet swapped.

    Set to the other order, it takes 03/02 for 2 March, and leaves 17/01 as text.
    """
    other = {
        text: dates.day_of(date.replace(month=date.day, day=date.month))
        for text, day in days.items()
        if (date := dates.date(day)).day <= 12 and date.day != date.month
    }
    if len(other) < 2 or order == "ymd":
        return {}
    if _is_split(days) and _spread((dict(days) | other).values()) < 1.1 * _spread(days.values()):
        return other
    if sure := [day for day in days.values() if dates.date(day).day > 12]:
        span = range(min(sure) - _NEAR, max(sure) + _NEAR + 1)
        strays = [text for text, day in other.items() if days[text] not in span and day in span]
        if len(strays) < max(3, 0.2 * len(other)):
            return {}
        if all(day in span for day in other.values()):
            return other
        # Some are right as they stand, so those that fit either way cannot be told.
        answer, advice = (
            dict[str, int](),
            "correct them in the file, or set this to keep them as they are",
        )
    else:
        strays = [text for text in other if _YEAR_FIRST.match(text)]
        if len(strays) < 4 or 5 * _spread(other.values()) >= _spread([days[t] for t in other]):
            return {}
        answer, advice = other, "set dmy to swap them back, or ymd to keep them"
    if order:
        return answer
    detail = (
        f"a spreadsheet seems to have swapped day and month in dates such as {strays[0][:40]!r}"
    )
    raise InputError.at("/date_order", f"{detail}; {advice}", "ambiguous")
