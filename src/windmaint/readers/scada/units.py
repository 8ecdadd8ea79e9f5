"""Convert units: those that are stated, those that the measurements betray, and changes of them.

An export's first month settles the unit that it begins in. After that, each row is read by earlier
rows alone.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from windmaint.monitoring.quality.limits import CEILINGS_C, CLOSE_SECONDS, MOVES_K, SENTINELS
from windmaint.monitoring.signals import AIR, GEARBOX, quantity, seconds
from windmaint.readers.parser.vocabulary import UNITS

_OPENING = pd.Timedelta(days=30)
_SHORT_EXPORT = pd.Timedelta(days=7)  # may hold nothing but a cold standstill
_FAILING_K = 15
_KELVIN = (220, 420)
_COLDEST_RUNNING_F = 80
_CONFIRMING_ROWS = 3
_ORDER = "CFK"


def convert(measurements: np.ndarray, unit: str) -> np.ndarray:
    """From `unit` to ours. A logger's marks for "no value" stay as they are.

    >>> convert(np.array([212.0, -999.0]), "F")
    array([ 100., -999.])
    """
    if not unit or UNITS[unit][1:] == (1, 0):
        return measurements
    _, factor, offset = UNITS[unit]
    return np.where(
        np.isin(measurements, SENTINELS), measurements, (measurements * factor + offset).round(9)
    )


def temperatures(frame: pd.DataFrame) -> list[str]:
    return [name for name in frame if quantity(name) == "temperature"]


def evident_units(frame: pd.DataFrame) -> dict[str, str]:
    """The unit of each temperature whose first month leaves no doubt. `frame` must be sorted."""
    if frame.empty:
        return {}
    opening = frame.iloc[: frame.index.searchsorted(frame.index[0] + _OPENING)]
    warm = {}
    for name in temperatures(frame):
        measurements = opening[name].to_numpy()
        # A dead sensor repeats one number, which says nothing of its unit.
        measurements = measurements[
            (np.diff(measurements, prepend=np.nan) != 0) & (np.abs(measurements) < 500)
        ]
        if len(measurements) >= _CONFIRMING_ROWS:
            warm[name] = np.quantile(measurements, 0.75)
    found = {name: "K" for name, level in warm.items() if _KELVIN[0] < level < _KELVIN[1]}
    hot = [
        name for name in CEILINGS_C if name not in found and warm.get(name, 0) > CEILINGS_C[name]
    ]
    for name in hot:
        # A failing gearbox can run hot, but the air around it does not.
        if set(hot) & set(AIR) or warm[name] > CEILINGS_C[name] + _FAILING_K:
            found[name] = "F"
    lasts = opening.index[-1] - opening.index[0] >= _SHORT_EXPORT
    if _under_load(opening).mean() > 0.25 or (lasts and "power" not in frame):
        found |= {name: "C" for name in GEARBOX if warm.get(name, np.inf) < _COLDEST_RUNNING_F}
    return found


def too_hot_for_celsius(frame: pd.DataFrame) -> list[str]:
    """The temperatures that begin higher than a sound turbine's are in °C."""
    opening = frame.iloc[: frame.index.searchsorted(frame.index[0] + _OPENING)]
    return [
        name for name in CEILINGS_C if name in frame and opening[name].median() > CEILINGS_C[name]
    ]


def prevailing(evident: Mapping[str, str]) -> str:
    """The unit that an export's other temperatures are likely to share, or nothing."""
    gearbox = {evident[name] for name in GEARBOX if name in evident}
    if len(gearbox) > 1:
        return evident.get("ambient_temp", "C")
    return next(iter(gearbox or sorted(set(evident.values()))), "")


def units_by_row(frame: pd.DataFrame, first: str) -> np.ndarray:
    """Each row's unit, C, F or K, where a logger changes that of all its temperatures at once."""
    names = [name for name in (*AIR, *GEARBOX) if name in frame]
    gearbox = [at for at, name in enumerate(names) if name in GEARBOX]
    if len(names) < 2 or not gearbox:
        return np.full(len(frame), first)
    measurements = frame[names].to_numpy()
    measurements = np.where(np.abs(measurements) < 500, measurements, np.nan)
    if first == "C" and not (measurements[:, gearbox] > _COLDEST_RUNNING_F).any():
        return np.full(len(frame), first)
    absent = np.isnan(measurements)
    enough = ((~absent).sum(axis=1) >= 2) & ~absent[:, gearbox].all(axis=1)

    def everywhere(holds: np.ndarray) -> np.ndarray:
        return (holds | absent).all(axis=1) & enough

    before = pd.DataFrame(measurements).ffill().shift().to_numpy()
    moves = np.array([MOVES_K[name] for name in names])
    close = np.diff(seconds(frame.index), prepend=0) <= CLOSE_SECONDS
    jumped = everywhere(np.abs(measurements - before) > 2 * moves) & close
    hot = measurements > np.array([CEILINGS_C[name] for name in names])
    hot_air = np.delete(hot, gearbox, axis=1).any(axis=1)
    warm_gearbox = (measurements[:, gearbox] > _COLDEST_RUNNING_F).any(axis=1)
    kelvin = everywhere((measurements > _KELVIN[0]) & (measurements < _KELVIN[1]))
    all_alike = everywhere(
        measurements == np.fmax.reduce(measurements, axis=1, keepdims=True)
    )  # dead
    below_kelvin = everywhere(measurements < 200)
    left_kelvin = below_kelvin & everywhere(before > _KELVIN[0])
    cold_gearbox = (~warm_gearbox) & enough & _under_load(frame)
    signs = [
        ("K", kelvin & ~all_alike),
        (
            "F",
            jumped & warm_gearbox & everywhere(np.abs(convert(measurements, "F") - before) < moves),
        ),
        ("F", _lasting(below_kelvin & hot_air & hot[:, gearbox].any(axis=1))),
        ("F", left_kelvin & hot[:, gearbox].any(axis=1)),
        ("C", jumped & everywhere(np.abs(measurements - convert(before, "F")) < moves)),
        ("C", left_kelvin | _lasting(cold_gearbox)),
    ]
    votes = np.select(
        [rows for _, rows in signs], [_ORDER.index(unit) for unit, _ in signs], np.nan
    )
    held = pd.Series(votes).ffill().fillna(_ORDER.index(first))
    return np.array(list(_ORDER))[held.to_numpy(int)]


def _under_load(frame: pd.DataFrame) -> np.ndarray:
    """The rows that end three hours of good production."""
    if "power" not in frame:
        return np.zeros(len(frame), bool)
    power = frame.power.to_numpy()
    power = np.where(np.isin(power, SENTINELS), np.nan, power)
    times = seconds(frame.index)
    idle = ~(power > 0.1 * np.fmax.accumulate(np.abs(power)))
    idle |= np.diff(times, prepend=0) > CLOSE_SECONDS
    return times - np.maximum.accumulate(np.where(idle, times, 0)) >= 3 * 3600


def _lasting(holds: np.ndarray) -> np.ndarray:
    return np.convolve(holds, np.ones(_CONFIRMING_ROWS))[: len(holds)] == _CONFIRMING_ROWS
