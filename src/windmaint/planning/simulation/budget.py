"""The percentiles of each year's spending under a fixed schedule.

Parts are then independent, so their failures are sampled directly, with no events to order.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from windmaint.compiling import compiled
from windmaint.planning.model import (
    ROUNDING,
    Parts,
    Periods,
    Schedule,
    failures_by_period,
    job_costs,
    set_up_costs,
)
from windmaint.planning.simulation.random_numbers import STRIDE, uniform
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR
from windmaint.validation import InputError

_FAILURES_DRAWN = 4e6
_FEWEST_RUNS, _MOST_RUNS = 200, 20_000
# A part that fails more often than this has a yearly cost close to normal, and is drawn as such.
_BUSY_FAILURES_PER_YEAR = 20


class _Spans(NamedTuple):
    """Each stretch of a part between planned replacements, in days, and its total hazard."""

    part: np.ndarray
    start: np.ndarray
    end: np.ndarray
    age: np.ndarray
    shape: np.ndarray
    scale: np.ndarray
    hazard: np.ndarray


def yearly_percentiles(
    parts: Parts, schedule: Schedule, terms: Terms, seed: int = 0
) -> tuple[np.ndarray, np.ndarray]:
    """The 10th and 90th percentiles of each year's undiscounted spending, by simulation.

    Entry k covers the years from k up to k + 1. A larger farm gets fewer runs, since its years
    vary less against their mean.
    """
    terms = terms.replace(discount_rate=0)
    mean_life = parts.scale_days * special.gamma(1 + 1 / parts.shape)
    busy = mean_life * _BUSY_FAILURES_PER_YEAR < DAYS_PER_YEAR
    spans = _spans(parts, schedule, terms)
    spans = _Spans(*(column[~busy[spans.part]] for column in spans))
    at_most = np.minimum(spans.hazard, 1 + (spans.end - spans.start) / mean_life[spans.part])
    runs = int(np.clip(_FAILURES_DRAWN / (1 + at_most.sum()), _FEWEST_RUNS, _MOST_RUNS))
    rng = np.random.default_rng(seed)
    spent = _failure_costs(parts, terms, spans, runs, rng)
    if busy.any():
        their_schedule = Schedule(schedule.years, schedule.replace[:, busy])
        mean, spread = _yearly_moments(parts.select(busy), their_schedule, terms)
        spent += np.maximum(rng.normal(mean, spread, spent.shape), 0)
    planned = job_costs(parts, schedule, terms).sum(axis=1) + set_up_costs(parts, schedule, terms)
    spent += np.bincount(_year_of(schedule.years, terms), planned, spent.shape[1])
    low, high = np.percentile(spent, [10, 90], axis=0, method="inverted_cdf")
    return low, high


def _year_count(terms: Terms) -> int:
    return int(np.ceil(terms.years))


def _year_of(years: np.ndarray, terms: Terms) -> np.ndarray:
    return np.minimum((years + ROUNDING / 12).astype(int), _year_count(terms) - 1)


def _yearly_moments(
    parts: Parts, schedule: Schedule, terms: Terms
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the long-run standard deviation of each year's cost of failures."""
    periods = Periods.of(parts, terms)
    price = parts.failure_cost_by_month(terms)[:, periods.month]
    mean = failures_by_period(parts, schedule, periods.edges) * price
    dispersion = special.gamma(1 + 2 / parts.shape) / special.gamma(1 + 1 / parts.shape) ** 2 - 1
    variance = mean * price * dispersion[:, None]
    year, years = _year_of(periods.edges[:-1], terms), _year_count(terms)
    spread = np.sqrt(np.bincount(year, variance.sum(axis=0), years))
    return np.bincount(year, mean.sum(axis=0), years), spread


def _spans(parts: Parts, schedule: Schedule, terms: Terms) -> _Spans:
    if np.any(schedule.years > terms.years):
        raise InputError(f"The schedule runs past the horizon of {terms.years:g} years")
    part, opening = np.vstack([np.ones(len(parts), bool), schedule.replace]).T.nonzero()
    start = np.append(0, schedule.years)[opening] * DAYS_PER_YEAR
    is_last = np.append(opening[1:] == 0, True)
    end = np.where(is_last, terms.days, np.roll(start, -1))
    age = np.where(opening == 0, parts.age_days[part], 0.0)
    shape, scale = parts.shape[part].astype(float), parts.scale_days[part].astype(float)
    with np.errstate(over="ignore", invalid="ignore"):
        hazard = ((age + end - start) / scale) ** shape - (age / scale) ** shape
    # Beyond this a failure is certain, and the bound keeps the arithmetic finite.
    return _Spans(part, start, end, age, shape, scale, np.fmin(hazard, 1e3))


def _failure_costs(
    parts: Parts, terms: Terms, spans: _Spans, runs: int, rng: np.random.Generator
) -> np.ndarray:
    """By run and year."""
    spent = np.zeros((runs, _year_count(terms)))
    prices = np.ascontiguousarray(parts.failure_cost_by_month(terms), float)
    state = rng.integers(2**64, dtype=np.uint64)
    _draw_failures(spans, prices, parts.start_month + ROUNDING, state, spent)
    return spent


@compiled(nogil=True)
def _draw_failures(
    spans: _Spans,
    failure_cost: np.ndarray,
    start_month: float,
    state: np.uint64,
    spent: np.ndarray,
) -> None:
    """Most spans see no failure, so this goes straight to the next run in which one does."""
    runs, years = spent.shape
    for span in range(len(spans.part)):
        part, end, age = spans.part[span], spans.end[span], spans.age[span]
        scale, root, hazard = spans.scale[span], 1 / spans.shape[span], spans.hazard[span]
        worn = min((age / scale) ** spans.shape[span], 1e300)
        run = -1
        while hazard > 0:
            # Lay the runs end to end: one exponential draw gives the run, and the moment in it.
            state += STRIDE
            draw = -np.log(uniform(state))
            if draw / hazard >= runs - 1 - run:
                break
            skipped = int(draw / hazard)
            run += 1 + skipped
            draw = max(draw - skipped * hazard, 0.0)
            day = spans.start[span] + max(scale * (worn + draw) ** root - age, 0.0)
            while day < end:
                year = day / DAYS_PER_YEAR
                cost = failure_cost[part, int(start_month + 12 * year) % 12]
                spent[run, min(int(year), years - 1)] += cost
                state += STRIDE
                day += scale * (-np.log(uniform(state))) ** root
