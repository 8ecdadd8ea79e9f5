"""The paper's three models with free prices and counting rules, quick enough for a whole grid.

`windmaint.planning` prices equations 1 to 3 as printed. These functions also price what departs
from them, and give the variance that decides how low a Monte Carlo estimate can fall by chance.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import comb, ndtri

from windmaint.planning.model import Parts, Schedule
from windmaint.reliability.renewal import expected_failures, mean_square_failures
from windmaint.reliability.weibull import DAYS_PER_YEAR, age_at_survival, survival

_STEPS = 480
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


class Prices(NamedTuple):
    """What each part's planned `replacement` and `failure` cost, and a planned `visit`, in USD."""

    replacement: np.ndarray
    failure: np.ndarray
    visit: float


class Cost(NamedTuple):
    """The `mean` and `variance` of one turbine's lifetime cost, in USD and USD²."""

    mean: float
    variance: float

    def least_estimate(self, estimates: int, realisations: int) -> float:
        """The typical lowest of so many `estimates`, each the mean of so many `realisations`.

        The means are taken as normal. Costs are skewed upwards, so this overstates that.
        """
        median_of_least = ndtri(1 - 0.5 ** (1 / estimates))
        return float(self.mean + median_of_least * np.sqrt(self.variance / realisations))


class Spans:
    """The `mean` and `variance` of each new part's failures, as functions of a span in years.

    With `first_only`, a span counts one failure at most. The part is the last axis.
    """

    def __init__(self, parts: Parts, horizon_years: float, first_only: bool = False) -> None:
        self.horizon_years = horizon_years
        years = np.linspace(0, horizon_years, _STEPS + 1)
        days = years * DAYS_PER_YEAR
        if first_only:
            mean = 1 - survival(days[:, None], parts.shape, parts.scale_days)
            square = mean
        else:
            lives = zip(parts.shape, parts.scale_days, strict=True)
            mean = np.column_stack([expected_failures(days, *life) for life in lives])
            square = np.apply_along_axis(mean_square_failures, 0, mean)
        self.mean = CubicSpline(years, mean)
        self.variance = CubicSpline(years, square - mean**2)


def schedule_cost(schedule: Schedule, spans: Spans, prices: Prices) -> Cost:
    """The lifetime cost of a given `schedule`."""
    mean = len(schedule.years) * prices.visit + (schedule.replace @ prices.replacement).sum()
    variance = 0.0
    for part, chosen in enumerate(schedule.replace.T):
        years = np.diff(schedule.years[chosen], prepend=0, append=spans.horizon_years)
        mean += prices.failure[part] * spans.mean(years)[:, part].sum()
        variance += prices.failure[part] ** 2 * spans.variance(years)[:, part].sum()
    return Cost(float(mean), float(variance))


def even_visits_cost(visits: int, spans: Spans, prices: Prices) -> Cost:
    """The lifetime cost of so many evenly spaced `visits`, with the best choice of parts."""
    years = np.linspace(0, spans.horizon_years, visits + 2)[1:]
    span_mean = spans.mean(years) * prices.failure + prices.replacement
    span_variance = spans.variance(years) * prices.failure**2
    # Row k holds the cheapest way to a replacement at the k-th date.
    mean = np.zeros((visits + 2, len(prices.failure)))
    variance = np.zeros_like(mean)
    each_part = np.arange(len(prices.failure))
    for date in range(1, visits + 2):
        ways = mean[:date] + span_mean[:date][::-1]
        previous = ways.argmin(axis=0)
        mean[date] = ways[previous, each_part]
        last_span = date - previous - 1
        variance[date] = variance[previous, each_part] + span_variance[last_span, each_part]
    # The last date is the horizon, where nothing is replaced.
    total = mean[-1].sum() - prices.replacement.sum() + visits * prices.visit
    return Cost(float(total), float(variance[-1].sum()))


def random_schedule_cost(visits: int, spans: Spans, prices: Prices) -> float:
    """The mean cost in USD of a search's random start: uniform dates, and a coin for each choice.

    A part that is replaced k times has k + 1 spans, each a Beta(1, k) share of the horizon.
    """
    shares = (_NODES + 1) / 2
    failures_in_span = spans.mean(shares * spans.horizon_years)
    failures = spans.mean(spans.horizon_years) / 2**visits
    for count in range(1, visits + 1):
        weights = count * (1 - shares) ** (count - 1) * _WEIGHTS / 2
        failures += comb(visits, count) / 2**visits * (count + 1) * weights @ failures_in_span
    planned = visits * (prices.visit + prices.replacement.sum() / 2)
    return float(planned + failures @ prices.failure)


class CheckCounts(NamedTuple):
    """Means over simulated lives: each part's events, and the checks that replace something."""

    failures: np.ndarray
    first_failures: np.ndarray
    replacements: np.ndarray
    busy_checks: float


def simulate_checks(
    parts: Parts,
    check_years: np.ndarray,
    horizon_years: float,
    threshold: float,
    *,
    sees_remaining_life: bool,
    runs: int,
    seed: int,
) -> CheckCounts:
    """The paper's Model 2 on new parts, over so many `runs`.

    A check replaces a part whose reliability at its age is below `threshold`; or, if it
    `sees_remaining_life`, a part that has less than that share of its own drawn life left.
    `first_failures` counts one failure at most between a part's planned replacements.
    """
    rng = np.random.default_rng(seed)
    counts = np.zeros((3, len(parts)))
    busy = np.zeros((runs, len(check_years) + 1), bool)
    next_check_years = np.append(check_years, np.inf)
    for part, shape in enumerate(parts.shape):
        scale_years = parts.scale_days[part] / DAYS_PER_YEAR
        limit_years = age_at_survival(threshold, shape, scale_years)
        run = np.arange(runs)
        born = np.zeros(runs)
        has_failed = np.zeros(runs, bool)
        while len(run):
            life = scale_years * rng.weibull(shape, len(run))
            worn_at = born + ((1 - threshold) * life if sees_remaining_life else limit_years)
            check = np.searchsorted(check_years, worn_at)
            replaced = next_check_years[check] < born + life
            failed = ~replaced & (born + life < horizon_years)
            counts[:, part] += failed.sum(), (failed & ~has_failed).sum(), replaced.sum()
            busy[run[replaced], check[replaced]] = True
            renewed = replaced | failed
            born = np.where(replaced, next_check_years[check], born + life)[renewed]
            has_failed = failed[renewed]
            run = run[renewed]
    failures, first_failures, replacements = counts / runs
    return CheckCounts(failures, first_failures, replacements, float(busy.sum() / runs))
