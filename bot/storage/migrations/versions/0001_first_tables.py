"""Users, results, links and the inbox."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    row_id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
    op.create_table(
        "users",
        sa.Column("id", row_id, primary_key=True, autoincrement=False),
        sa.Column("language", sa.Text),
        sa.Column("dialogue", sa.Text),
        sa.Column("step", sa.Text),
        sa.Column("last_number", sa.Integer, nullable=False),
        sa.Column("link_seed", sa.Text, nullable=False),
        sa.Column("result_count", sa.Integer, nullable=False),
        sa.Column("link_count", sa.Integer, nullable=False),
        sa.Column("seen_at", sa.Double, nullable=False),
    )
    op.create_table(
        "results",
        sa.Column("user_id", sa.BigInteger, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("company_code", sa.Text),
        sa.Column("year", sa.Integer),
        sa.Column("months", sa.Integer, nullable=False),
        sa.Column("form", sa.Text, nullable=False),
        sa.Column("kved", sa.Text, nullable=False),
        sa.Column("edition", sa.Text, nullable=False),
        sa.Column("z", sa.Text, nullable=False),
        sa.Column("borrower_class", sa.Integer, nullable=False),
        sa.Column("report", sa.Text, nullable=False),
    )
    op.create_table(
        "links",
        sa.Column("token", sa.Text, primary_key=True),
        sa.Column("user_id", sa.BigInteger, nullable=False, index=True),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("with_amounts", sa.Boolean, nullable=False),
        sa.Column("with_name", sa.Boolean, nullable=False),
        sa.Column("expires_at", sa.Double),
        sa.Column("opens", sa.Integer, nullable=False),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("report", sa.Text, nullable=False),
    )
    op.create_table(
        "inbox",
        sa.Column("update_id", row_id, primary_key=True, autoincrement=False),
        sa.Column("user_id", sa.BigInteger),
        sa.Column("payload", sa.Text),
        sa.Column("set_aside", sa.Boolean, nullable=False),
        sa.Column("starts", sa.Integer, nullable=False),
        sa.Column("received_at", sa.Double, nullable=False),
    )
    owned = sa.text("user_id IS NOT NULL")
    op.create_index("ix_inbox_user_id", "inbox", ["user_id"], sqlite_where=owned, postgresql_where=owned)
