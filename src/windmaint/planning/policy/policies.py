"""Opportunistic age policies for a new turbine, and the floor below all of them."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import pandas as pd

from windmaint.planning.model import Parts, Terms
from windmaint.planning.policy.lower_bound import policy_floor
from windmaint.planning.simulation.one_turbine import (
    Policy,
    options_in_use,
    refuse_options,
    simulate,
)
from windmaint.reliability.weibull import DAYS_PER_YEAR

_STEPS = 480
_SIMPLE_PERIODS = 80


def age_rule(
    parts: Parts, terms: Terms, opportunity: np.ndarray, callout_credit: float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """Each new part's least expected cost on its own, and its age limit at every step.

    Backward induction over age and time. The horizon has one step for each entry of `opportunity`,
    the chance that a crew is on site for free as that step begins. `callout_credit` comes off the
    cost of a failure, for the opportunity that it gives the other parts.
    """
    refuse_options(parts, terms)
    steps = len(opportunity)
    ages = np.arange(steps + 1) * terms.days / steps
    fails = -np.expm1(-np.diff((ages[:, None] / parts.scale_days) ** parts.shape, axis=0))
    failure_cost = parts.failure_cost(terms) - callout_credit
    to_go = np.zeros((steps + 1, len(parts)))
    limits = np.full((steps, len(parts)), np.inf)
    for step in reversed(range(steps)):
        # A failure falls mid-step on average, so its successor is worth the mean of a new part
        # now and one a step later. For a new part, that is an equation in its own value.
        new = (fails[0] * (failure_cost + to_go[0] / 2) + (1 - fails[0]) * to_go[1]) / (
            1 - fails[0] / 2
        )
        chance = fails[: step + 1]
        keep = chance * (failure_cost + (new + to_go[0]) / 2) + (1 - chance) * to_go[1 : step + 2]
        saving = np.maximum(keep - new - parts.replacement_cost, 0)
        worthwhile = saving > 1e-9 * failure_cost
        limits[step] = np.where(worthwhile.any(axis=0), ages[worthwhile.argmax(axis=0)], np.inf)
        to_go = keep - opportunity[step] * saving
    return to_go[0], limits


def floor_cost(parts: Parts, terms: Terms) -> float:
    """No policy that knows only ages costs less: visits are free and always on offer.

    Parts are taken as new. Where that or the cost options would make this no floor, it gives
    `policy_floor`, which also charges for visits.
    """
    if options_in_use(parts, terms) or np.any((parts.age_days > 0) & (parts.shape < 1)):
        return policy_floor(parts, terms)
    return float(age_rule(parts, terms, np.ones(4 * _STEPS))[0].sum())


def tune_simple(parts: Parts, terms: Terms, runs: int, seed: int) -> Policy:
    """One age limit a part, dropped once the end of life is nearer than the part's cut-off."""
    free_limits = age_rule(parts, terms, np.ones(_STEPS))[1].min(axis=0)
    days_left = terms.days * (1 - (np.arange(_SIMPLE_PERIODS)[:, None] + 0.5) / _SIMPLE_PERIODS)
    factors = np.array([0.3, 0.45, 0.6, 0.75, 0.9, 1.1, 1.4, np.inf])

    def policy(choice: np.ndarray) -> Policy:
        limit, cut_off = factors[choice] * free_limits
        return _with_visits(np.where(days_left > cut_off, limit, np.inf), terms, 0)

    start = np.tile([[4], [3]], len(parts))
    return _descend(policy, start, len(factors), parts, terms, runs, seed)


def tune_by_time_left(
    parts: Parts, terms: Terms, periods: int, visits: int, runs: int, seed: int
) -> Policy:
    """An age limit for each part and period, with `visits` evenly spaced planned visits.

    `age_rule` proposes limits for several rates of call-out; simulation picks each part's.
    """
    steps = periods * max(2, _STEPS // periods)
    proposals = []
    for callouts_per_year in (0.15, 0.3, 0.6, 1.2):
        opportunity = np.full(steps, -np.expm1(-callouts_per_year * terms.years / steps))
        opportunity[np.arange(1, visits + 1) * steps // (visits + 1)] = 1
        for credit in (0, terms.visit_cost / 3):
            limits = age_rule(parts, terms, opportunity, credit)[1]
            # The period's median, rounded up to a quarter of a year: a figure fit for a table.
            typical = np.sort(limits.reshape(periods, -1, len(parts)), axis=1)[
                :, steps // periods // 2
            ]
            proposals.append(np.ceil(typical / DAYS_PER_YEAR * 4) / 4 * DAYS_PER_YEAR)

    def policy(choice: np.ndarray) -> Policy:
        return _with_visits(np.choose(choice, proposals), terms, visits)

    return _descend(policy, np.full((1, len(parts)), 4), len(proposals), parts, terms, runs, seed)


def _with_visits(limits: np.ndarray, terms: Terms, visits: int) -> Policy:
    shares = np.arange(1, visits + 1) / (visits + 1)
    return Policy(shares * terms.days, limits[(shares * len(limits)).astype(int)], limits)


def _descend(
    policy: Callable[[np.ndarray], Policy],
    choice: np.ndarray,
    options: int,
    parts: Parts,
    terms: Terms,
    runs: int,
    seed: int,
) -> Policy:
    """Change one entry of `choice` at a time, keeping what lowers the cost on common draws."""
    heat = max(runs // 5, min(runs, 100))
    costs: dict[bytes, np.ndarray] = {}

    def run_costs(choice: np.ndarray, count: int) -> np.ndarray:
        candidate = policy(choice)
        key = candidate.callout_limits.tobytes()
        known = costs.get(key, np.empty(0))
        if (done := len(known)) < count:
            more = simulate(parts, candidate, terms, runs=count - done, seed=seed, skip=done)
            costs[key] = np.append(known, more.costs)
        return costs[key][:count]

    def has_a_chance(rival: np.ndarray, best: np.ndarray) -> bool:
        """Most rivals show in a short heat that they are worse, or no different."""
        extra = run_costs(rival, heat) - run_costs(best, heat)
        return bool(extra.mean() < extra.std() / np.sqrt(heat) / 2)

    for index in [*np.ndindex(choice.shape)] * 2:
        rivals = [choice]
        for option in range(max(choice[index] - 2, 0), min(choice[index] + 3, options)):
            rival = choice.copy()
            rival[index] = option
            if has_a_chance(rival, choice):
                rivals.append(rival)
        choice = min(rivals, key=lambda rival: run_costs(rival, runs).mean())
    return policy(choice)


def to_table(policy: Policy, parts: Parts, terms: Terms) -> pd.DataFrame:
    """A tuned policy's age limits in years: a row for each part, a column for each period."""
    edges = np.linspace(0, terms.years, len(policy.callout_limits) + 1)
    periods = [f"{start:.3g}-{end:.3g}" for start, end in pairwise(edges)]
    limits = pd.DataFrame(policy.callout_limits.T / DAYS_PER_YEAR, columns=periods)
    return pd.concat(
        [pd.Series(parts.component, name="component"), limits.replace(np.inf, np.nan)], axis=1
    )


def from_table(table: pd.DataFrame, terms: Terms, visits: int) -> Policy:
    """The policy that `to_table` wrote, with `visits` evenly spaced planned visits."""
    limits = table.drop(columns="component").fillna(np.inf).to_numpy(float).T * DAYS_PER_YEAR
    return _with_visits(np.ascontiguousarray(limits), terms, visits)
