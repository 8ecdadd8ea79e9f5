"""The least cost of any policy for two or three parts, by dynamic programming over all their ages.

It shares no code with the floor or the simulator, and serves to check both.
"""

from itertools import combinations

import numpy as np

from windmaint.planning.model import Parts
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR
from windmaint.validation import InputError

_MOST_STATES = 1e7
Subset = tuple[int, ...]


def optimal_cost(parts: Parts, terms: Terms, steps: int) -> float:
    """The optimum in continuous time, extrapolated from grids of `steps` and twice as many."""
    if (2 * steps + 2) ** len(parts) > _MOST_STATES:
        raise InputError(f"{len(parts)} parts on {steps} steps have too many combinations of ages")
    return 2 * _optimum_on_grid(parts, terms, 2 * steps) - _optimum_on_grid(parts, terms, steps)


def _optimum_on_grid(parts: Parts, terms: Terms, steps: int) -> float:
    """All work is done between steps. Each part has an axis: the original, then each birth."""
    count, step_years = len(parts), terms.years / steps
    subsets = [each for size in range(count + 1) for each in combinations(range(count), size)]
    job_cost, failure_cost = parts.job_cost_by_month(terms), parts.failure_cost_by_month(terms)
    turbine = parts.turbine_index

    def set_ups(work: Subset) -> float:
        if not work:
            return 0.0
        crane = terms.crane_mobilisation if parts.needs_crane[list(work)].any() else 0.0
        return terms.visit_cost + terms.turbine_cost * len(set(turbine[list(work)])) + crane

    def best_choice(future: np.ndarray, failed: Subset, year: float) -> np.ndarray:
        """The least cost from `year` on, beyond that of the parts which have just `failed`."""
        least = np.array(np.inf)
        for work in subsets:
            if set(failed) <= set(work):
                early = [part for part in work if part not in failed]
                cost = set_ups(work) - set_ups(failed) + job_cost[early, parts.month_at(year)].sum()
                state = [slice(-1, None) if part in work else slice(-1) for part in range(count)]
                least = np.minimum(least, cost * terms.discount(year) + future[tuple(state)])
        return least

    def hazards(step: int) -> list[np.ndarray]:
        step_days = step_years * DAYS_PER_YEAR
        since_birth = np.arange(step, -1, -1) * step_days
        by_part = []
        for part in range(count):
            age = np.append(parts.age_days[part] + step * step_days, since_birth)
            ends = np.array([age, age + step_days]) / parts.scale_days[part]
            by_part.append(np.diff(ends ** parts.shape[part], axis=0)[0])
        return list(np.meshgrid(*by_part, indexing="ij", sparse=True))

    future = np.zeros((steps + 2,) * count)
    for step in reversed(range(steps)):
        middle = (step + 0.5) * step_years
        prices = failure_cost[:, parts.month_at(middle)] * terms.discount(middle)
        survives = [np.exp(-hazard) for hazard in hazards(step)]
        now = np.zeros((step + 2,) * count)
        for failed in subsets:
            chance = np.array(1.0)
            for part in range(count):
                chance = chance * (1 - survives[part] if part in failed else survives[part])
            onwards = best_choice(future, failed, (step + 1) * step_years)
            now += chance * (prices[list(failed)].sum() + onwards)
        future = now
    return best_choice(future, (), 0.0).item()
