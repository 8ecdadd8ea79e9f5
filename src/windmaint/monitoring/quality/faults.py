"""From the flags of the checks to the sensor faults that are reported."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from windmaint.monitoring.results import SensorFault
from windmaint.monitoring.signals import DAY, runs

_FAULT_OF_STRETCH = {"stuck": "stuck", "impossible": "dead", "empty": "dead", "unit_change": "unit"}


def from_days(
    signal: str, kind: str, flagged: np.ndarray, days: pd.DatetimeIndex, last: pd.Timestamp
) -> list[SensorFault]:
    """A fault for each run of three `flagged` days or more. `last` is the last record's time."""
    faults = []
    for first, stop in runs(flagged):
        if stop - first >= 3:
            ongoing = stop == len(days)
            end = last if ongoing else days[stop - 1] + DAY
            faults.append(SensorFault(signal, kind, days[first], end, ongoing))
    return faults


def from_stretches(
    signals: pd.DataFrame, stretches: pd.DataFrame, watched: Mapping[str, str]
) -> list[SensorFault]:
    """A fault for each flagged stretch of a day or more, and for a watched column that is empty.

    `watched` maps the name of each watched temperature to its column of `signals`.
    """
    names = {column: name for name, column in watched.items()}
    times, faults = signals.index, []
    lasting = stretches[
        stretches.kind.isin(_FAULT_OF_STRETCH) & (stretches.end - stretches.start >= DAY)
    ]
    for column, flag, start, end in lasting[["signal", "kind", "start", "end"]].to_numpy():
        # Where the turbine produced nothing, or recorded nothing, an empty cell is no dead sensor.
        rows = signals[start:end]
        alive = rows.notna().any(axis=1) if column == "power" else rows.power > 0
        if flag != "empty" or alive.mean() >= 0.25:
            signal = names.get(column, column)
            faults.append(
                SensorFault(signal, _FAULT_OF_STRETCH[flag], start, end, end == times[-1])
            )
    for name, column in watched.items():
        reported = any(fault.signal == name for fault in faults)
        if column in signals and signals[column].isna().all() and not reported:
            faults.append(SensorFault(name, "dead", times[0], times[-1], ongoing=True))
    return faults
