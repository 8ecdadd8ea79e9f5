"""One turbine's records."""

from dataclasses import dataclass, field

import pandas as pd

from windmaint.monitoring.quality.stretches import stretch_table
from windmaint.notes import Note


@dataclass
class Records:
    """One turbine's `signals` by UTC time, in °C, and NaN where unusable.

    `quality` counts what was found. `columns` maps our names to the file's headers, and `missing`
    lists the signals that have no measurement. `stretches` has a row for each run of one `signal`
    that is of the `kind` empty, impossible, stuck, interleaved or unit_change, with its `start`,
    `end`, `rows` and whether it was `blanked`. `notes` says what was assumed about this turbine.

    >>> Records("T1", pd.DataFrame()).stretches.empty
    True
    """

    turbine: str
    signals: pd.DataFrame
    quality: dict[str, int] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    stretches: pd.DataFrame = field(default_factory=stretch_table)
    notes: list[Note] = field(default_factory=list)
