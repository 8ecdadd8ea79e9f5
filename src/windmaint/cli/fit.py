"""``windmaint fit``."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from windmaint.cli.common import (
    DAY,
    Columns,
    DateOrder,
    Decimal,
    Encoding,
    Json,
    Kinds,
    Out,
    Sheet,
    Statuses,
    deliver,
    one_message,
    pairs,
    reading,
)


def fit(
    log: Annotated[list[Path], Argument(help="Work-order logs, or folders of them.")],
    fleet: Annotated[Path, Option(help="Every turbine, with or without failures.")],
    until: Annotated[datetime, Option(help="The last day of the records.", **DAY)],
    costs: Annotated[
        Path | None, Option(metavar="COMPONENTS", help="With --out, write a table for `plan`.")
    ] = None,
    merge_days: Annotated[int, Option(min=0, help="Entries this close are one repair.")] = 0,
    kind: Kinds = None,
    status: Statuses = None,
    same: Annotated[
        list[str] | None, Option(metavar="NAME=COMPONENT", help="Another name of a component.")
    ] = None,
    assume_original: Annotated[
        bool, Option("--assume-original", help="No part was renewed before records_from.")
    ] = False,
    as_json: Json = False,
    out: Out = None,
    column: Columns = None,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
) -> None:
    """Fit Weibull lifetimes to a work-order log."""
    from windmaint.farm.lifetimes import run
    from windmaint.readers.tables.components import COMPONENTS
    from windmaint.readers.tables.fleets import FLEET
    from windmaint.readers.tables.logs import LOG

    with one_message():
        options = reading(
            column,
            LOG + FLEET + COMPONENTS,
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheet=sheet,
        )
        result = run.fit(
            log,
            fleet,
            until,
            costs,
            merge_days=merge_days,
            kinds=pairs(kind, "--kind"),
            statuses=pairs(status, "--status"),
            same=pairs(same, "--same"),
            assume_original=assume_original,
            columns=options.columns,
            options=options,
        )
        deliver("fit", result, as_json, out, [*log, fleet, costs])
