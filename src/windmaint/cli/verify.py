"""``windmaint verify``."""

from typing import Annotated

from typer import Exit, Option

from windmaint.cli.common import one_message, say


def verify(
    everything: Annotated[bool, Option("--all", help="List every difference.")] = False,
    exit_zero: Annotated[
        bool, Option("--exit-zero", help="Exit with 0 even if the runs differ.")
    ] = False,
    accept: Annotated[
        bool, Option("--accept", help="Make this run the committed one, in reference.zip.")
    ] = False,
) -> None:
    """Compare this run of the compendium with the committed one. Exit with 1 if they differ."""
    from windmaint.pipeline import verify

    with one_message():
        if accept:
            verify.accept()
            say("This run is now the committed one. Commit reference.zip with the results.")
            return
        found = verify.verify()
        say(found.summary(everything))
    if not (found.agrees or exit_zero):
        raise Exit(1)
