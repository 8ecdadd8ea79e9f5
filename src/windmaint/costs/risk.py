"""Equations 1 to 3, and the risk factors of Table 2."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

HOURS_PER_YEAR = 365 * 24


def per_turbine_year(totals: ArrayLike, turbines: ArrayLike, interval_years: ArrayLike) -> float:
    """Equation 1 if `totals` counts each interval's failures; equation 2 if its lost hours."""
    return float(np.asarray(totals).sum() / np.sum(np.multiply(turbines, interval_years)))


def availability(failures_per_year: ArrayLike, downtime_hours: ArrayLike) -> float:
    """Equation 3 for components in series, with the rate and the downtime in one time unit."""
    lost_hours_per_year = np.sum(np.multiply(failures_per_year, downtime_hours))
    return float(1 / (1 + lost_hours_per_year / HOURS_PER_YEAR))


def risk_table(components: pd.DataFrame) -> pd.DataFrame:
    """Each component's risk factor λr and its share of the total, largest first."""
    risk = components.failures_per_year * components.downtime_hours
    table = components.assign(risk_hours_per_year=risk, share=risk / risk.sum())
    table = table.sort_values("share", ascending=False, ignore_index=True)
    return table.assign(cumulative_share=table.share.cumsum())
