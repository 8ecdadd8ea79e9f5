"""What a sensor can plausibly measure."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

# Each signal's plausible range, in m/s, any unit of power, rpm, degrees and °C.
RANGES = {
    "wind_speed": (0, 80),
    "power": (-1e6, 1e8),
    "rotor_speed": (-5, 3000),
    "pitch": (-30, 360),
    "ambient_temp": (-60, 60),
    "nacelle_temp": (-50, 90),
    "bearing_temp": (-50, 150),
    "oil_temp": (-50, 150),
}
WATCHED_RANGE = (-50, 200)
SENTINELS = (-99999, -32768, -9999, -999.9, -999, 9999, 32767, 65535, 99999, 999999)
#: Of a weather series. Beyond these, a number is a logger's code for no value, such as 99.
WEATHER_RANGES = {"wind_speed": (0, 75), "wave_height": (0, 30)}
# No sound turbine stays above these in °C, and a running one does in °F.
CEILINGS_C = {"ambient_temp": 48, "nacelle_temp": 65, "bearing_temp": 100, "oil_temp": 90}
# How far each temperature can move from one measurement to the next, if they are this close.
CLOSE_SECONDS = 2 * 3600
MOVES_K = {"ambient_temp": 4, "nacelle_temp": 10, "bearing_temp": 15, "oil_temp": 10}


def impossible(
    frame: pd.DataFrame, ranges: Mapping[str, tuple[float, float]] = RANGES
) -> np.ndarray:
    """Which values lie outside the range of their signal, or are a logger's mark for no value."""
    low, high = np.array([ranges.get(name, WATCHED_RANGE) for name in frame]).T
    values = frame.to_numpy(float)
    return (values < low) | (values > high) | np.isin(values, SENTINELS)
