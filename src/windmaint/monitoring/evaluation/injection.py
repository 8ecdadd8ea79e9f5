"""Add known faults to healthy records, and measure how soon each detector finds them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

_DAY = np.timedelta64(1, "D")

#: From kelvins added over some span, to the UTC times at which each detector raises an alarm. A
#: key names a detector and its setting.
Alarms = Callable[[pd.Series], Mapping[tuple, np.ndarray]]


def moments(times: pd.Index) -> np.ndarray:
    """UTC `times` as a NumPy array, which is far quicker to search."""
    return pd.DatetimeIndex(times).to_numpy(dtype="datetime64[s]")


class Clock:
    """Counts only the days that have records, so that no fault grows unseen in a gap."""

    def __init__(self, times: pd.Index) -> None:
        self.days = times.floor("D").unique()
        self._midnights = moments(self.days)

    def __call__(self, times: np.ndarray) -> np.ndarray:
        """The days of records from the first midnight to each of `times`."""
        day = (self._midnights.searchsorted(times, side="right") - 1).clip(0)
        return day + np.minimum((times - self._midnights[day]) / _DAY, 1)


def calendar_days(times: np.ndarray) -> np.ndarray:
    """A clock that counts every day."""
    return (times - np.datetime64("2000-01-01")) / _DAY


@dataclass(frozen=True)
class Criterion:
    """A fault is found by an alarm within `window_days` of its start, as the `clock` counts them.

    An alarm does not count if the untouched records raise one within `coincidence_days` of it.

    >>> days = np.datetime64("2020-01-01") + np.array([5, 20, 45, 22, 10])
    >>> Criterion(60, coincidence_days=7).delay(days[:3], untouched=days[[0, 3]], start=days[4])
    35.0
    """

    window_days: float
    coincidence_days: int
    clock: Callable[[np.ndarray], np.ndarray] = calendar_days

    def delay(self, alarms: np.ndarray, untouched: np.ndarray, start: np.datetime64) -> float:
        """The days from `start` to the first alarm that counts; NaN if there is none."""
        if not len(alarms):
            return np.nan
        near = self.coincidence_days * _DAY
        before, after = (
            untouched.searchsorted(alarms - near),
            untouched.searchsorted(alarms + near, "right"),
        )
        days = self.clock(np.append(alarms[before == after], start))
        delays = days[:-1] - days[-1]
        return float(min(delays[(delays >= 0) & (delays <= self.window_days)], default=np.nan))


def delays(
    alarms: Alarms,
    untouched: Mapping[tuple, np.ndarray],
    faults: Iterable[tuple[pd.Timestamp, tuple, pd.Series]],
    criterion: Criterion,
) -> Iterator[tuple]:
    """For each fault and detector: the detector's key, the fault's start and labels, and the delay.

    Each of `faults` is its start, its labels, and the kelvins that it adds by time. `untouched`
    holds the alarms on the records as they are.
    """
    for start, labels, added_k in faults:
        moment = moments(pd.Index([start]))[0]
        for key, raised in alarms(added_k).items():
            yield *key, start, *labels, criterion.delay(raised, untouched[key], moment)
