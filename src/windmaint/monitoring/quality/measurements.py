"""Flag measurements that are empty, stuck or mixed up. No later row changes an earlier flag."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from windmaint.monitoring.quality.stretches import stretch_table, stretches
from windmaint.monitoring.quality.unit_changes import power_units
from windmaint.monitoring.signals import AIR, GEARBOX, quantity, seconds

_HOUR = 3600
# Hours without any change after which a sensor counts as stuck. Air changes slowly, and a sensor
# that gives whole degrees can rightly repeat itself for a day; so can power, at its rating.
_STUCK_HOURS, _STUCK_AIR_HOURS, _STUCK_COARSE_HOURS = 6, 12, 36
_OPERATION = ("wind_speed", "power", "rotor_speed")
# A switch between two series: the air and the gearbox both leap, by far more than they usually do.
_AIR_LEAP_K, _GEARBOX_LEAP_K, _TIMES_USUAL = 2, 3, 6
_SWITCHES, _SWITCH_HOURS = 3, 3
_FEWEST_USUAL_ROWS, _USUAL_ROWS = 12, 144
# Within a quarter of an hour, leaps this large need no repeat to be believed a switch.
_SURE_AIR_LEAP_K, _SURE_GEARBOX_LEAP_K, _SURE_SECONDS = 8, 5, 900


def screen(
    signals: pd.DataFrame,
    impossible: Mapping[str, np.ndarray],
    earlier: pd.DataFrame,
    quality: Counter[str],
    keep_interleaved: bool = False,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One turbine's `signals` with the flagged values blanked, and the stretches that were flagged.

    `impossible` marks the rows that each signal has lost to its range, and `earlier` holds the
    stretches that are known already. What is found is counted in `quality`.
    """
    times, found = signals.index, [earlier]
    columns = {name: signals[name].to_numpy(float, copy=True) for name in signals}
    for name, values in columns.items():
        empty = np.isnan(values) & ~impossible[name]
        for listed in earlier.itertuples():
            if listed.blanked and listed.signal == name:
                empty[times.slice_indexer(listed.start, listed.end)] = False
        if not empty.all():
            found += stretches(times, empty, name, "empty")
        found += stretches(times, impossible[name], name, "impossible")
    if not keep_interleaved:
        mixed = interleaved(signals)
        quality["interleaved_rows"] = mixed.sum()
        for name, values in columns.items():
            if not np.isnan(values).all():
                found += stretches(times, mixed, name, "interleaved")
            values[mixed] = np.nan
    found += _blank_stuck(times, columns, quality)
    if "power" in columns:
        found += _follow_power(times, columns, quality)
    return pd.DataFrame(columns, index=times), stretch_table(found)


def interleaved(signals: pd.DataFrame) -> np.ndarray:
    """The rows in which two series alternate, as where a logger mixed up two days.

    A gearbox can warm quickly, and a storm can cool the air. But both do not leap back and forth
    together. From the third such leap, rows are marked until there has been none for three hours.
    A leap that no weather could explain marks the next hour at once.
    """
    marked = np.zeros(len(signals), bool)
    gearbox = [name for name in GEARBOX if name in signals and signals[name].notna().any()]
    if "ambient_temp" not in signals or not gearbox:
        return marked
    times = seconds(signals.index)
    steps = np.diff(times, prepend=0)
    measurements = signals[["ambient_temp", *gearbox]].to_numpy()
    leaps = np.diff(measurements, axis=0, prepend=np.nan)
    previous = None
    switches = 0
    for row in _leaping_rows(measurements, steps <= _HOUR):
        repeats = False
        if previous is not None and times[row] - times[previous] <= _SWITCH_HOURS * _HOUR:
            reversal = leaps[row] * leaps[previous]
            repeats = marked[row] or (reversal[0] < 0 and np.nansum(reversal[1:]) < 0)
        switches = switches + 1 if repeats else 1
        previous = row
        sure = steps[row] <= _SURE_SECONDS and abs(leaps[row, 0]) >= _SURE_AIR_LEAP_K
        sure = sure and np.nanmin(np.abs(leaps[row, 1:])) >= _SURE_GEARBOX_LEAP_K
        if switches >= _SWITCHES or sure:
            hours = _SWITCH_HOURS if switches >= _SWITCHES else 1
            marked[row : np.searchsorted(times, times[row] + hours * _HOUR)] = True
    return marked


def _leaping_rows(measurements: np.ndarray, close: np.ndarray) -> list[int]:
    """The `close` rows in which the air, in the first column, and the gearbox both leap."""
    over_one = np.abs(np.diff(measurements, axis=0, prepend=np.nan))
    large = over_one >= [_AIR_LEAP_K, *[_GEARBOX_LEAP_K] * (measurements.shape[1] - 1)]
    rows = np.flatnonzero(large[:, 0] & large[:, 1:].any(axis=1) & close)
    if not len(rows):
        return []
    # Measured over one row or two, the usual change stays small while the series alternate.
    over_two = np.abs(measurements - pd.DataFrame(measurements).shift(2).to_numpy())
    least = np.nan_to_num(np.fmin(over_one, over_two), nan=np.inf)
    found = []
    for row in rows[rows >= _FEWEST_USUAL_ROWS]:
        usual = np.median(least[max(row - _USUAL_ROWS, 0) : row], axis=0)
        unusual = large[row] & (over_one[row] > _TIMES_USUAL * usual)
        if unusual[0] and unusual[1:].any():
            found.append(row)
    return found


def _blank_stuck(
    times: pd.Index, columns: dict[str, np.ndarray], quality: Counter[str]
) -> list[pd.DataFrame]:
    found = []
    groups = [[name] for name in columns if quantity(name) == "temperature"]
    if "power" in columns:
        groups.append([n for n in _OPERATION if n in columns and not np.isnan(columns[n]).all()])
    for names in filter(None, groups):
        measurements = np.column_stack([columns[name] for name in names])
        rows = np.flatnonzero(~np.isnan(measurements).any(axis=1))
        measurements = measurements[rows]
        changed = (np.diff(measurements, axis=0, prepend=np.nan) != 0).any(axis=1)
        steps = np.diff(seconds(times)[rows], prepend=0)
        clock = np.cumsum(np.where(steps > 2 * _HOUR, 0, steps))  # which stands still in a gap
        run = np.cumsum(changed) - 1
        hours = (clock - clock[changed][run]) / _HOUR
        if not np.any(hours >= _STUCK_HOURS):
            continue
        stuck = hours >= _patience(names, measurements[changed, 0])[run]
        if "power" in names:  # A turbine at rest may well read the same for days.
            stuck &= columns["power"][rows] > 0
        frozen = np.zeros(len(times), bool)
        for number in np.unique(run[stuck]):
            first, last = np.searchsorted(run, [number, number + 1])
            frozen[rows[first + 1] : rows[last - 1] + 1] = True
        quality["stuck_values"] += stuck.sum() * len(names)
        for name in names:
            columns[name][rows[stuck]] = np.nan
            found += stretches(times, frozen, name, "stuck")
    return found


def _patience(names: list[str], levels: np.ndarray) -> np.ndarray:
    """For each new level that a sensor reads, the hours for which it may rightly keep it."""
    if names[0] in _OPERATION:
        return np.full(len(levels), _STUCK_HOURS if "wind_speed" in names else _STUCK_COARSE_HOURS)
    changes = np.diff(levels, prepend=levels[0])
    # Half degrees Celsius, or whole degrees Fahrenheit.
    coarse = [np.abs(changes / size - np.round(changes / size)) < 1e-3 for size in (0.5, 5 / 9)]
    share = pd.Series(coarse[0] | coarse[1]).rolling(20, min_periods=1).mean().to_numpy()
    usual = _STUCK_AIR_HOURS if names[0] in AIR else _STUCK_HOURS
    return np.where(share > 0.8, _STUCK_COARSE_HOURS, usual)


def _follow_power(
    times: pd.Index, columns: dict[str, np.ndarray], quality: Counter[str]
) -> list[pd.DataFrame]:
    found = power_units(pd.DataFrame(columns, index=times, copy=False))
    unknown = np.isnan(found.factors)
    quality["values_in_unknown_unit"] += int(np.sum(unknown & ~np.isnan(columns["power"])))
    columns["power"] = columns["power"] * found.factors
    tables = stretches(times, found.changed, "power", "unit_change")
    for table in tables:
        table["blanked"] = unknown[times.get_indexer(table.end)]
    return tables
