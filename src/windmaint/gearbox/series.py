"""Time series with gaps, which no lag or window may bridge."""

import numpy as np
import pandas as pd


def segments(values: pd.Series, step: pd.Timedelta) -> list[np.ndarray]:
    """The positions of each unbroken run of measurements."""
    present = np.flatnonzero(values.notna())
    breaks = np.flatnonzero(values.index[present].diff() > 1.5 * step)
    return np.split(present, breaks) if len(present) else []


def trailing(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Weigh the window that ends at each value by each column of `weights`, oldest value first.

    The first value stands in for what came before it.
    """
    from scipy.signal import oaconvolve  # slow to import

    padded = np.pad(values, (len(weights) - 1, 0), mode="edge")
    return oaconvolve(padded[None], weights[::-1].T, axes=1)[:, len(weights) - 1 : len(padded)].T
