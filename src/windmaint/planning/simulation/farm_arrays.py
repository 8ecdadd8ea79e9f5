"""A farm as flat arrays for compiled loops. Parts that differ only in age are of one type."""

from typing import NamedTuple, Self

import numpy as np

from windmaint.planning.model import ROUNDING, Parts
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR


class FarmArrays(NamedTuple):
    """Parts sorted by turbine: turbine t holds ``first_part[t]`` up to ``first_part[t + 1]``.

    `row`, `component_type` and `age_days` have an entry for each part; `row` is its place in
    `Parts`. The lives and prices have one for each type. Prices are by calendar month, and
    undiscounted. `job_cost` leaves out the set-ups, which `failure_cost` includes.
    """

    first_part: np.ndarray
    row: np.ndarray
    component_type: np.ndarray
    age_days: np.ndarray
    shape: np.ndarray
    scale_days: np.ndarray
    needs_crane: np.ndarray
    job_cost: np.ndarray
    failure_cost: np.ndarray
    visit_cost: float
    turbine_cost: float
    crane_mobilisation: float
    decay_per_day: float
    start_month: float
    days: float

    @classmethod
    def of(cls, parts: Parts, terms: Terms, by_part: bool = False) -> Self:
        """With `by_part`, each part is a type of its own."""
        row = np.argsort(parts.turbine_index, kind="stable")
        job_cost = parts.job_cost_by_month(terms)
        failure_cost = parts.failure_cost_by_month(terms)
        traits = [parts.shape, parts.scale_days, parts.needs_crane, job_cost, failure_cost]
        _, sample, component_type = np.unique(
            np.column_stack(traits), axis=0, return_index=True, return_inverse=True
        )
        if by_part:
            sample = component_type = np.arange(len(parts))
        return cls(
            first_part=np.append(0, np.bincount(parts.turbine_index).cumsum()),
            row=row,
            component_type=component_type[row],
            age_days=parts.age_days[row].astype(float),
            shape=parts.shape[sample].astype(float),
            scale_days=parts.scale_days[sample].astype(float),
            needs_crane=parts.needs_crane[sample],
            job_cost=np.ascontiguousarray(job_cost[sample], float),
            failure_cost=np.ascontiguousarray(failure_cost[sample], float),
            visit_cost=float(terms.visit_cost),
            turbine_cost=float(terms.turbine_cost),
            crane_mobilisation=float(terms.crane_mobilisation),
            decay_per_day=float(np.log1p(terms.discount_rate) / DAYS_PER_YEAR),
            start_month=float(parts.start_month),
            days=float(terms.days),
        )

    @property
    def turbine(self) -> np.ndarray:
        """The number of each part's turbine."""
        return np.repeat(np.arange(len(self.first_part) - 1), np.diff(self.first_part))

    def least_prices(self, kind: int, steps: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """In each of `steps` equal steps, the least discounted job, failure and unit of money."""
        edges = np.linspace(0, self.days, steps + 1)
        month = np.floor(self.start_month + edges * 12 / DAYS_PER_YEAR + ROUNDING).astype(int)
        later = np.arange(min(np.diff(month).max() + 1, 12))
        touched = np.minimum(month[:-1, None] + later, month[1:, None]) % 12
        discount = np.exp(-self.decay_per_day * edges[1:])
        job_cost = self.job_cost[kind][touched].min(axis=1)
        failure_cost = self.failure_cost[kind][touched].min(axis=1)
        return job_cost * discount, failure_cost * discount, discount
