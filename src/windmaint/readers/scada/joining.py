"""Bring one turbine's pieces onto one timeline in UTC, whatever their overlaps and steps."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from windmaint.monitoring.signals import GEARBOX, seconds

_LONGEST_HOLD_SECONDS = 3600
_ROUNDING_K = 0.6  # by which two exports of one measurement may differ


def to_utc(wall: np.ndarray, east_minutes: np.ndarray, zone: str) -> pd.DatetimeIndex:
    """Times that state no offset are in `zone`.

    An hour that a clock change repeats is settled by the order of the rows, or left as NaT.
    """
    unstated = np.isnan(east_minutes)
    utc = wall - (np.nan_to_num(east_minutes) * 60).astype("m8[s]")
    if zone != "UTC" and unstated.any():
        utc[unstated] = _from_zone(pd.Series(wall[unstated]), zone)
    return pd.DatetimeIndex(utc, name="timestamp").tz_localize("UTC")


def _from_zone(wall: pd.Series, zone: str) -> np.ndarray:
    earlier, later = (
        wall.dt.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT")
        for summer in (True, False)
    )
    steps = np.sign(wall.diff().dt.total_seconds()).replace(0, np.nan).mean()
    first_pass = ~wall.duplicated(keep="first" if steps > 0 else "last")
    settled = (wall.groupby(wall).transform("size") == 2) & (abs(steps) > 0.9)
    local = earlier.where(first_pass, later).where((earlier == later) | settled)
    return local.dt.tz_convert(None).to_numpy("M8[s]")


def join(frames: Sequence[pd.DataFrame], quality: Counter[str]) -> pd.DataFrame:
    """One sorted frame, with the median where a stamp repeats. Adds what it finds to `quality`."""
    alike = defaultdict(list)
    for frame in frames:
        alike[frozenset(frame.columns)].append(frame)
    stacked = [_stack(group, quality) for group in alike.values()]
    if len(stacked) == 1:
        return stacked[0]
    names = dict.fromkeys(name for frame in stacked for name in frame)
    counts: dict[str, Counter[str]] = {name: Counter() for name in names}
    series = {
        name: _stack([frame[[name]] for frame in stacked if name in frame], counts[name])[name]
        for name in names
    }
    for what in ("repeated_stamps", "conflicting_stamps"):
        quality[what] += max(count[what] for count in counts.values())
    return align(series)


def _stack(frames: list[pd.DataFrame], quality: Counter[str]) -> pd.DataFrame:
    frame = pd.concat(frames) if len(frames) > 1 else frames[0]
    if not frame.index.is_monotonic_increasing:
        frame = frame.sort_index(kind="stable")
    if frame.index.is_unique:
        return frame
    repeated = frame.index.duplicated(keep=False)
    groups = frame[repeated].groupby(level=0)
    spread = groups.max() - groups.min()
    differ = (spread.filter(GEARBOX) > _ROUNDING_K).any(axis=1)
    if "power" in frame:
        differ |= spread.power > 0.01 * frame.power.quantile(0.99)
    quality["repeated_stamps"] += repeated.sum() - len(spread)
    quality["conflicting_stamps"] += differ.sum()
    return pd.concat([frame[~repeated], groups.median()]).sort_index()


def align(series: dict[str, pd.Series]) -> pd.DataFrame:
    """Signals with stamps of their own, on those of the gearbox. Each must be sorted and unique.

    A measurement holds for less than its own step, so that a missing one stays missing.
    """
    indexes = [values.index for values in series.values()]
    if all(index.equals(indexes[0]) for index in indexes):
        return pd.DataFrame(series)
    series = {name: _on_the_minute(values) for name, values in series.items()}
    leading = sorted(series, key=lambda name: name not in GEARBOX)
    timeline = series[leading[0]].index
    for name in leading[1:]:
        stamps = series[name].index
        timeline = timeline.union(stamps[_latest(timeline, stamps) < 0])
    return pd.DataFrame(
        {
            name: np.append(values.to_numpy(), np.nan)[_latest(values.index, timeline)]
            for name, values in series.items()
        },
        index=timeline,
    )


def _on_the_minute(values: pd.Series) -> pd.Series:
    """A historian stamps the signals of one interval a few seconds apart."""
    rounded = values.set_axis(pd.DatetimeIndex(values.index).round("min"))
    return rounded if rounded.index.is_unique else rounded.groupby(level=0).mean()


def _latest(stamps: pd.Index, wanted: pd.Index) -> np.ndarray:
    """For each wanted time, the position of the stamp that still holds then, or -1."""
    if stamps.empty:
        return np.full(len(wanted), -1)
    known, asked = seconds(stamps), seconds(wanted)
    steps = np.diff(known, prepend=known[0] - _LONGEST_HOLD_SECONDS)
    # The step before a measurement may have been a gap.
    holds = pd.Series(steps).rolling(4, min_periods=1).min().clip(upper=_LONGEST_HOLD_SECONDS)
    at = np.searchsorted(known, asked, side="right") - 1
    return np.where((at >= 0) & (asked - known[at] < holds.to_numpy()[at]), at, -1)
