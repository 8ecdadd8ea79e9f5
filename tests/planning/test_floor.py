"""The floor against exact dynamic programming, which is itself checked against exact costs."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from oracles.exact_policy import optimal_cost

from windmaint.planning import Parts, Schedule, Terms, expected_cost
from windmaint.planning.policy.lower_bound import bound_with_free_set_ups, policy_lower_bound
from windmaint.planning.weather import Delay, Delays

EVERY_OPTION = {"turbine_cost": 2000, "crane_mobilisation": 8000, "discount_rate": 0.1, "price": 50}


def small_farm(seed, count):
    """Lost energy that swings with the season, and parts on one or two turbines."""
    rng = np.random.default_rng(seed)
    table = {
        "turbine": rng.integers(2, size=count),
        "component": range(count),
        "shape": [rng.uniform(2, 5), *rng.uniform(0.8, 4, count - 1)],
        "scale_days": rng.uniform(500, 1500, count),
        "age_days": rng.uniform(0, 800, count) * rng.integers(2, size=count),
        "part_cost": rng.uniform(500, 6000, count),
        "labour_cost": 500,
        "crane_cost": 1000 * rng.integers(2, size=count),
        "downtime_cost": rng.uniform(0, 40_000, count),
    }
    mwh = np.tile(20 + 15 * np.cos(np.arange(12) * np.pi / 6), (count, 1))
    delays = Delays(Delay(mwh, mwh, mwh), Delay(mwh, mwh, 4 * mwh), start_month=seed % 12)
    return replace(Parts.from_table(pd.DataFrame(table)), delays=delays)


def test_dynamic_programming_matches_the_renewal_function_where_nothing_wears():
    parts = replace(small_farm(0, 2), shape=np.array([1.0, 1.0]))
    terms = Terms(years=3, **EVERY_OPTION)
    exact = expected_cost(parts, Schedule.empty(parts), terms)
    assert optimal_cost(parts, terms, 36) == pytest.approx(exact, rel=5e-4)
    assert policy_lower_bound(parts, terms) == exact


def test_one_part_matches_the_classical_rate_of_age_replacement():
    pump = {"component": ["pump"], "shape": 2.5, "scale_days": 1000, "downtime_cost": 4}
    parts = Parts.from_table(pd.DataFrame(pump).assign(part_cost=0.5, labour_cost=0))
    # Replacing at 493 days, for costs of 1 and 5; the horizons differ by ten such cycles.
    short, long = (Terms(years=days / 365, visit_cost=0.5) for days in (7000, 11_930))
    optima = np.array([optimal_cost(parts, terms, 400) for terms in (short, long)])
    assert np.diff(optima)[0] / 4930 == pytest.approx(0.00346204, rel=3e-3)
    assert 0.99 * optima[0] < policy_lower_bound(parts, short, effort=0.3) < optima[0]


@pytest.mark.parametrize("seed", range(10))
def test_the_floor_lies_under_the_optimum_on_any_grid(seed):
    count = 3 if seed > 7 else 2
    parts = small_farm(seed, count)
    terms = Terms(years=3, visit_cost=[0, 1500, 15_000][seed % 3])
    if seed % 2:
        terms = terms.replace(**EVERY_OPTION)
    optimum = optimal_cost(parts, terms, 36)
    coarse, fine = (policy_lower_bound(parts, terms, effort=effort) for effort in (1e-4, 0.03))
    assert coarse < fine < optimum
    assert fine > (0.8 if terms.visit_cost or terms.turbine_cost else 0.995) * optimum


def test_the_floor_of_alike_parts_lies_under_the_optimum():
    parts = replace(small_farm(1, 1).select(np.zeros(3, int)), turbine=np.array(["A", "A", "B"]))
    terms = Terms(years=3, visit_cost=3000, **EVERY_OPTION)
    optimum = optimal_cost(parts, terms, 36)
    assert 0.85 * optimum < policy_lower_bound(parts, terms, effort=0.03) < optimum


def test_charging_for_visits_raises_the_floor():
    parts, terms = small_farm(2, 3), Terms(years=6, visit_cost=5000)
    parts = replace(parts, age_days=np.zeros(3))
    assert policy_lower_bound(parts, terms, effort=0.03) > 1.03 * bound_with_free_set_ups(
        parts, terms
    )


def test_the_free_floor_does_not_ignore_discounting():
    parts = replace(small_farm(0, 2), shape=np.array([1.0, 1.0]))
    terms = Terms(years=10, discount_rate=0.2)
    assert bound_with_free_set_ups(parts, terms) <= expected_cost(
        parts, Schedule.empty(parts), terms
    )
