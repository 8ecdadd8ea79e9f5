"""Find where a daily level moved in one step, and stayed. Heat does not move like that."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

#: A new level has to hold for this many days.
LASTING_DAYS = 3


@dataclass(frozen=True)
class Shift:
    """Days `first` up to `stop` lie `size_k` from the level before.

    One that is not `lasting` fell back within three days, or the records end before that is known.
    """

    first: int
    stop: int
    size_k: float
    lasting: bool


def level_before(level_k: np.ndarray) -> np.ndarray:
    """The median of five earlier days. The day before is left out: a step may fall within it."""
    return pd.Series(level_k).rolling(5, min_periods=3).median().shift(2).to_numpy()


def sudden_change(level_k: np.ndarray, rise_k: np.ndarray, drop_k: np.ndarray) -> np.ndarray:
    """Each day's change of level if one measurement made most of it, and otherwise 0.

    `rise_k` and `drop_k` are each day's highest and lowest change from one measurement to the next.
    """
    change = level_k - level_before(level_k)
    rise = np.fmax(rise_k, np.append(0, rise_k[:-1]))
    drop = np.fmin(drop_k, np.append(0, drop_k[:-1]))
    jump = np.where(change > 0, rise, -drop)
    return np.where(jump >= 0.6 * np.abs(change), change, 0)


def shifts(
    level_k: np.ndarray, change_k: np.ndarray, suspect: np.ndarray, may_fade: bool
) -> Iterator[Shift]:
    """The shifts that begin on `suspect` days. Whether a day is in one depends on no later day.

    A lasting shift ends when half of it is gone. Unless it `may_fade`, a drop has to go as
    suddenly as it came, since a growing fault would undo it too.
    """
    if not suspect.any():
        return
    before, free_from = level_before(level_k), 0
    for first in np.flatnonzero(suspect).tolist():
        if first < free_from:
            continue
        moved = level_k[first:] - before[first]
        held = _count_until(moved[:LASTING_DAYS] / change_k[first] < 0.65)
        size_k = float(np.median(moved[:held]))
        lasting = held == LASTING_DAYS
        stop = first + held
        if lasting:
            gone = moved[held:] / size_k < 0.5
            if size_k < 0 and not may_fade:
                gone &= change_k[stop:] / size_k < -0.5
            stop += _count_until(gone)
        # The way back is no new shift.
        free_from = stop + 2 if lasting else stop
        yield Shift(first, stop, size_k, lasting)


def _count_until(flags: np.ndarray) -> int:
    return int(np.append(flags, True).argmax())
