"""What Singh et al. print."""

import numpy as np
import pandas as pd

from windmaint.compendium.project import read_data
from windmaint.planning import OpportunisticPolicy
from windmaint.planning.model import Parts, Schedule
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR, age_at_survival

TERMS = Terms()
MODEL_COSTS_USD = {"corrective": 3.5e6, "checks": 2.4e6, "schedule": 1.032e6}
BEST_VISITS = 9
REALISATIONS = 100
CHECK_MONTHS = 6
CHECK_RELIABILITY = 0.05
# The share of the visit cost that a check pays when it replaces nothing.
CHECK_READINGS = {"every check charged": 1.0, "idle checks free": 0.0}


def table(name: str) -> pd.DataFrame:
    """The printed table ``data/scheduling/<name>.csv``."""
    return read_data("scheduling", name)


def parts() -> Parts:
    """The 28 components of Tables II, III and A1, all new."""
    return Parts.from_table(table("components"))


def schedule() -> Schedule:
    """Table V."""
    return Schedule.from_table(table("table05_schedule").assign(turbine="T1"), parts())


def probes() -> pd.Series:
    """Table IV's cost, as printed, for each number of visits where it first appears."""
    rows = table("table04_fibonacci")
    visits, costs = rows[["left", "right"]], rows[["published_left_usd", "published_right_usd"]]
    probed = pd.Series(costs.to_numpy().ravel(), visits.to_numpy().ravel())
    return probed[~probed.index.duplicated()].sort_index()


def inspections(
    parts: Parts, terms: Terms, months: float, reliability: float, idle_share: float = 1.0
) -> OpportunisticPolicy:
    """The paper's Model 2: at each check, replace what has aged past this `reliability`.

    A check that replaces nothing costs `idle_share` of a visit.
    """
    days = np.arange(1, np.ceil(terms.years * 12 / months)) * months / 12 * DAYS_PER_YEAR
    limits = age_at_survival(reliability, parts.shape, parts.scale_days)
    return OpportunisticPolicy.on_dates(days, np.tile(limits, (len(days), 1)), idle_share)
