"""``windmaint monitor``."""

import sys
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


def monitor(
    scada: Annotated[list[Path], Argument(help="SCADA exports, or folders of them.")],
    train_until: Annotated[datetime, Option(help="Earlier days (UTC) are healthy.", **DAY)],
    watch: Annotated[
        list[str] | None, Option(metavar="NAME=HEADER", help="A further temperature to watch.")
    ] = None,
    alone: Annotated[bool, Option("--alone", help="Do not compare the turbines.")] = False,
    log: Annotated[
        list[Path] | None, Option(help="Work orders: score the alarms, and relearn after repairs.")
    ] = None,
    kind: Kinds = None,
    status: Statuses = None,
    temperature_unit: Annotated[
        str | None, Option(metavar="C|F|K", help="Where the headers state none.")
    ] = None,
    timezone: Annotated[
        str | None, Option(metavar="ZONE", help="Of stamps with no offset.")
    ] = None,
    caution: Annotated[float, Option(help="Lower is quicker, with more false alarms.")] = 1.0,
    workers: Annotated[int | None, Option(help="Processes; one a core by default.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on Dask.")] = None,
    as_json: Json = False,
    out: Out = None,
    column: Columns = None,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
) -> None:
    """Raise alarms on gearbox and other temperatures."""
    from windmaint.farm.alarms import run
    from windmaint.monitoring import MonitorSettings
    from windmaint.parallel import Compute, use_workers
    from windmaint.readers.scada import SCADA
    from windmaint.readers.tables.logs import LOG

    with one_message():
        compute = Compute(workers=workers)
        options = reading(
            column,
            SCADA + LOG if log else SCADA,
            timezone=timezone,
            temperature_unit=temperature_unit,
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheet=sheet,
        )
        result = run.monitor(
            scada,
            train_until,
            watch=pairs(watch, "--watch"),
            alone=alone,
            log=log or None,
            kinds=pairs(kind, "--kind"),
            statuses=pairs(status, "--status"),
            settings=MonitorSettings(caution=caution),
            workers=workers,
            scheduler=scheduler,
            options=options,
        )
        with use_workers(compute):
            deliver("monitor", result, as_json, out, [*scada, *(log or [])])
        if as_json:
            for text in result.errors.values():
                print(f"Not judged: {text}", file=sys.stderr)
