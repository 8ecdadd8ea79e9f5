import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles.quadrature import nested_cost_per_month
from pydantic import ValidationError
from scipy import integrate

from windmaint.blades import (
    Costs,
    Crack,
    Distribution,
    Search,
    best_interval,
    best_policy,
    first_event_cycle,
    paper_cycle,
    simulation,
)
from windmaint.blades.optimum import best_predetermined

GROWTH = [
    Distribution(loc=5, scale=2.5),
    Distribution(name="lognorm", shapes=(0.6,), scale=4),
    Distribution(name="gamma", shapes=(0.7,), scale=6),
    Distribution(name="uniform", loc=2, scale=7),
]
ERRORS = [
    Distribution(scale=6),
    Distribution(loc=3, scale=50),
    Distribution(name="t", shapes=(3,), scale=4),
    Distribution(name="uniform", loc=-8, scale=12),
    Distribution(name="laplace", scale=0.3),
]
CRACKS = st.builds(
    Crack,
    exponent=st.sampled_from([1, 1.3, 2]),
    growth_rate=st.sampled_from(GROWTH),
    sensor_error_cm=st.sampled_from(ERRORS),
)


def with_error(scale_cm):
    return Crack(sensor_error_cm=Distribution(scale=scale_cm))


def test_matches_independent_reference_values():
    cycle = paper_cycle(Crack(), Costs(), [6, 9.5, 18])
    expected = [
        [0.01471, 0.96201, 0.00559, 0.01769],
        [0.03815, 0.65555, 0.03242, 0.27388],
        [0.01637, 0.21872, 0.01829, 0.74662],
    ]
    assert np.transpose([*cycle.chances.values()]) == pytest.approx(np.array(expected), abs=6e-6)
    assert cycle.cost[0] == pytest.approx(21_401.27, abs=0.01)
    best = best_interval(Crack(), Costs(), Search(longest_months=18))
    assert (best.interval_months, best.cost) == pytest.approx((6.3138, 3570.19), rel=2e-5)
    unmonitored = best_predetermined(Crack(), Costs(), Search(), 0.05, 25)
    assert unmonitored.cost == pytest.approx(481_713, abs=1)


@pytest.mark.parametrize("scale_cm", [1e-3, 0.5, 6, 600, 1e4])
def test_matches_nested_quad(scale_cm):
    months = [1, 5, 7, 12, 40]
    expected = [nested_cost_per_month(with_error(scale_cm), Costs(), month) for month in months]
    ours = paper_cycle(with_error(scale_cm), Costs(), months).cost_per_month
    assert ours == pytest.approx(expected, rel=1e-6)


@given(CRACKS, st.floats(1, 40))
def test_probabilities_sum_to_one_and_to_the_failure_probability(crack, months):
    chances = paper_cycle(crack, Costs(), months).chances
    assert min(chances.values()) > -1e-7
    assert sum(chances.values()) == pytest.approx(1, abs=1e-7)
    failed = chances["false_negative"] + chances["true_negative"]
    assert failed == pytest.approx(crack.failure_probability(months), abs=1e-6)


@given(CRACKS, st.floats(2, 30), st.floats(20, 60))
def test_both_accounts_match_simulation(crack, months, threshold):
    cases = [
        (paper_cycle(crack, Costs(), months), 60, simulation.paper_accounts),
        (
            first_event_cycle(crack, Costs(), months, threshold),
            threshold,
            simulation.first_event_accounts,
        ),
    ]
    for cycle, alarm_cm, accounts in cases:
        exact = {**cycle.chances, "cost": cycle.cost, "months": cycle.months}
        cracks = simulation.with_fixed_error(crack, alarm_cm, 100_000, seed=1)
        for name, values in accounts(cracks, Costs(), months).items():
            error = 4.5 * values.std() / np.sqrt(len(values)) + 1e-4 * max(1, 3 * exact[name])
            assert values.mean() == pytest.approx(exact[name], abs=error), name


def test_without_noise_it_is_classical_age_replacement():
    crack, months = with_error(1e-7), 9
    failure = crack.failure_probability(months)
    length = integrate.quad(lambda t: 1 - crack.failure_probability(t), 0, months)[0]
    expected = (100_000 * failure + 20_000 * (1 - failure)) / length
    assert paper_cycle(crack, Costs(), months).cost_per_month == pytest.approx(expected, rel=1e-6)


def test_the_densities_integrate_to_their_probabilities():
    crack = Crack(exponent=1.5)
    failed = integrate.quad(crack.failure_density, 0.1, 6)[0]
    assert failed == pytest.approx(crack.failure_probability(6))
    assert integrate.quad(crack.timing_error_density, -5, 5, args=(6,))[0] == pytest.approx(1)


def test_nudging_the_best_policy_costs_more():
    search = Search(longest_months=1200)
    crack = Crack(growth_rate=GROWTH[3], sensor_error_cm=Distribution(scale=12))
    best = best_policy(crack, Costs(), search)
    assert best.edge == ""
    for months, cm in [(0.3, 0), (-0.3, 0), (0, 0.3), (0, -0.3)]:
        nudged = best.interval_months + months, best.threshold_cm + cm
        assert first_event_cycle(crack, Costs(), *nudged).cost_per_month > best.cost


def test_an_optimum_on_an_edge_says_so():
    assert best_interval(Crack(), Costs(), Search(longest_months=4)).edge == "longest interval"
    free = Costs(preventive=0, after_alarm=0)
    assert best_interval(Crack(), free, Search(shortest_months=5)).edge == "shortest interval"
    assert best_predetermined(Crack(), Costs(), Search(), 6, 25).edge == "longest interval"


def test_fresh_noise_matches_the_product_of_independent_readings():
    crack = Crack(growth_rate=Distribution(name="uniform", loc=5, scale=1e-9))
    months = np.arange(1, 12.0)
    single, double = simulation.with_fresh_errors(crack, 60, months, 2, 100_000, seed=0)
    quiet = crack.sensor_error_cm.scipy.cdf(60 - 5 * months).prod()
    assert np.isinf(single.alarm_months).mean() == pytest.approx(quiet, abs=0.006)
    assert np.all(double.alarm_months >= single.alarm_months + 1)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"failure_length_cm": 0}, "failure_length_cm"),
        ({"growth_rate": {"loc": -50}}, "growth_rate"),
        ({"growth_rate": {"name": "poisson"}}, "poisson"),
        ({"growth_rate": {"name": "gamma", "shapes": [-1]}}, "shapes"),
        ({"sensor_error_cm": {"scale": 0}}, "sensor_error_cm.scale"),
    ],
)
def test_impossible_values_are_refused_by_name(changes, named):
    with pytest.raises(ValidationError, match=named):
        Crack(**changes)
