"""Reads times from text: numbers, ISO 8601, and the dates that spreadsheets and mail write."""

import math
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from typing import NamedTuple

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?:"
    r"(?P<year>\d{4})(?P<mark>[-/.]|(?=\d{4}t))(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)"
    r"|(?P<a>\d\d?)(?P<other_mark>[-/.])(?P<b>\d\d?)(?P=other_mark)(?P<last>\d{4})"
    rf"|(?P<named>\d\d?\.?[ -]{_MONTH}|{_MONTH} \d\d?),?[ -](?P<named_year>\d{{4}})"
    r")(?:(?:t|,? +)(?P<hour>\d\d?)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)"
    r"(?:[.,](?P<fraction>\d{1,9}))?)?)?(?: ?(?P<half>[ap])m)?"
    r" ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?(?: \((?P<zone_name>[a-z]{1,5})\))?)?",
    re.IGNORECASE | re.ASCII,
)
# What `datetime.fromisoformat` reads whole, and much faster.
_PLAIN = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?(?:Z|[-+]\d\d:\d\d)?")
_COMPACT = re.compile(
    r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])(?:[0-5]\d){1,2})?"
)
_NUMBER = re.compile(r"[-+]?(?:(\d{1,30})|(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?)", re.ASCII)


class Fine(NamedTuple):
    """A time with more digits than a `datetime` holds."""

    moment: datetime
    nanoseconds: int


def as_number(text: str) -> int | float | None:
    match = _NUMBER.fullmatch(text)
    number = match and (int(text) if match[1] else float(text))
    return number if number is not None and math.isfinite(number) else None


def is_compact(number: int) -> bool:
    """Whether its digits are a date, as in 20240301, perhaps with a time of day after that."""
    return _COMPACT.fullmatch(str(number)) is not None


def is_day_first(texts: Iterable[str]) -> bool | None:
    """How a column writes dates such as 03/04/2024. `None` if nothing settles that."""
    is_in_doubt = False
    for text in texts:
        if (match := _DATE.fullmatch(text.strip())) and match["a"]:
            first, second = int(match["a"]), int(match["b"])
            if max(first, second) > 12:
                return first > 12
            is_in_doubt |= first != second
    return None if is_in_doubt else True


def needs_order(text: str) -> bool:
    """Whether it is a date whose day and month could change places."""
    return bool((match := _DATE.fullmatch(text)) and match["a"])


def parse(text: str, day_first: bool) -> int | float | Decimal | date | Fine:
    """Raises `ValueError` with the cause."""
    if _PLAIN.fullmatch(text):
        return datetime.fromisoformat(text)
    if (number := as_number(text)) is not None:
        # Up to 15 digits always survive in a float.
        is_held = len(text) <= 15 or type(number) is int or repr(number) == text.rstrip("0")
        return number if is_held or not number else Decimal(text)
    if not (match := _DATE.fullmatch(text)):
        if re.fullmatch(r"\d{4}-?W\d\d.{0,20}", text):
            return datetime.fromisoformat(text)
        raise ValueError("it is not a number, nor a date such as 2024-03-01 or 2024-03-01T12:30:00")
    if match["year"]:
        year, month, day = int(match["year"]), int(match["month"]), int(match["day"])
    elif match["a"]:
        year, day, month = map(int, match.group("last", *("ab" if day_first else "ba")))
    else:
        name = re.sub(r"[^a-z]", "", match["named"].lower())[:3]
        year, month = int(match["named_year"]), _MONTHS.index(name) + 1
        day = int(re.sub(r"\D", "", match["named"]))
    if not match["hour"]:
        return date(year, month, day)
    hour, minute, second = (int(part or 0) for part in match.group("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError("an hour with AM or PM must be from 1 to 12")
        hour = hour % 12 + 12 * (match["half"].lower() == "p")
    micro, nano = divmod(int((match["fraction"] or "").ljust(9, "0")), 1000)
    moment = datetime(year, month, day, hour, minute, second, micro, _zone(match))
    return Fine(moment, nano) if nano else moment


def _zone(match: re.Match[str]) -> timezone | None:
    text = match["zone"] or match["zone_name"] or ""
    if not text.startswith(("+", "-")):
        return UTC if text.lower() in ("z", "utc", "gmt") else None
    shift = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-shift if text[0] == "-" else shift)
