"""Filings imported from the state's open data."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "filings",
        sa.Column("code", sa.Integer, primary_key=True),
        sa.Column("year", sa.Integer, primary_key=True),
        sa.Column("months", sa.Integer, primary_key=True),
        sa.Column("blank", sa.Text, primary_key=True),
        sa.Column("version", sa.Text, nullable=False),
        sa.Column("name", sa.Text),
        sa.Column("kved", sa.Text),
        sa.Column("figures", sa.Text, nullable=False),
        sa.Column("run", sa.BigInteger, nullable=False),
    )
