"""Where a schedule's expected cost goes: by source, by year and by part."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from windmaint.planning.model import (
    ROUNDING,
    Parts,
    Periods,
    Schedule,
    failures_by_period,
    job_costs,
    set_up_costs,
)
from windmaint.planning.terms import Terms
from windmaint.planning.weather import HOURS_PER_YEAR, Delay


@dataclass(frozen=True, eq=False)
class Account:
    """`sources` are discounted, and add up to the expected cost. `by_year` is not discounted.

    Entry k of `by_year` covers the years from k up to k + 1. `failures`, `failure_cost` and
    `planned_cost` have an entry for each part; the costs are discounted, and leave out the set-ups
    of visits. `availability`, a share of all turbine-hours, and `lost_mwh` need weather.
    """

    sources: dict[str, float]
    by_year: np.ndarray
    failures: np.ndarray
    failure_cost: np.ndarray
    planned_cost: np.ndarray
    availability: float | None
    lost_mwh: float | None

    @classmethod
    def of(cls, parts: Parts, schedule: Schedule, terms: Terms) -> Self:
        periods = Periods.of(parts, terms)
        failures = failures_by_period(parts, schedule, periods.edges)
        failure_costs = failures * parts.failure_cost_by_month(terms)[:, periods.month]
        jobs = job_costs(parts, schedule, terms)
        visit_discount = terms.discount(schedule.years)
        visit_month = parts.month_at(schedule.years)

        years = int(np.ceil(terms.years))
        paid_at = np.append(periods.edges[:-1], schedule.years)
        visit_costs = jobs.sum(axis=1) + set_up_costs(parts, schedule, terms)
        paid = np.append(failure_costs.sum(axis=0), visit_costs)
        year = np.minimum((paid_at + ROUNDING / 12).astype(int), years - 1)

        counted = _Jobs(
            _by_month(failures, periods.month), _by_month(schedule.replace.T, visit_month)
        )
        discounted = _Jobs(
            _by_month(failures * periods.discount, periods.month),
            _by_month(schedule.replace.T * visit_discount, visit_month),
        )
        availability = lost_mwh = None
        if parts.delays is not None:
            delay = counted.total_delay(parts)
            turbine_hours = (parts.turbine_index.max() + 1) * terms.years * HOURS_PER_YEAR
            availability = max(float(1 - delay.standing_hours / turbine_hours), 0.0)
            lost_mwh = float(delay.lost_mwh)
        return cls(
            sources=_sources(parts, schedule, terms, discounted),
            by_year=np.bincount(year, paid, years),
            failures=failures.sum(axis=1),
            failure_cost=(failure_costs * periods.discount).sum(axis=1),
            planned_cost=(jobs * visit_discount[:, None]).sum(axis=0),
            availability=availability,
            lost_mwh=lost_mwh,
        )


@dataclass(frozen=True, eq=False)
class _Jobs:
    """How many jobs follow a failure, and how many are planned, as ``[part, month]``."""

    failed: np.ndarray
    planned: np.ndarray

    def total_delay(self, parts: Parts) -> Delay:
        assert parts.delays is not None
        pairs = zip(parts.delays.failure, parts.delays.planned, strict=True)
        totals = (
            np.sum(self.failed * failed + self.planned * planned) for failed, planned in pairs
        )
        return Delay(*totals)


def _by_month(amounts: np.ndarray, month: np.ndarray) -> np.ndarray:
    return np.column_stack([amounts[:, month == number].sum(axis=1) for number in range(12)])


def _sources(parts: Parts, schedule: Schedule, terms: Terms, jobs: _Jobs) -> dict[str, float]:
    failed, planned = jobs.failed.sum(axis=1), jobs.planned.sum(axis=1)
    discount = terms.discount(schedule.years)
    crews = set_up_costs(parts, schedule, terms.replace(crane_mobilisation=0))
    planned_cranes = discount[schedule.replace[:, parts.needs_crane].any(axis=1)].sum()
    sources = {
        "Call-outs": failed.sum() * (terms.visit_cost + terms.turbine_cost),
        "Planned visits": (crews * discount).sum(),
        "Replacements": ((failed + planned) * parts.replacement_cost).sum(),
        "Downtime": (failed * parts.downtime_cost).sum(),
    }
    if terms.crane_mobilisation:
        cranes = failed[parts.needs_crane].sum() + planned_cranes
        sources["Crane mobilisations"] = cranes * terms.crane_mobilisation
    if parts.delays is not None:
        delay = jobs.total_delay(parts)
        sources["Lost energy"] = delay.lost_mwh * terms.price
        sources["Standby"] = delay.standby_hours / 24 * terms.standby_cost
    return {source: float(cost) for source, cost in sources.items()}
