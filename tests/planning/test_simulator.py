"""The simulators against exact costs, closed forms and a slow, plain simulation."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from windmaint.planning import (
    Monitoring,
    OpportunisticPolicy,
    Parts,
    Schedule,
    Terms,
    expected_cost,
    simulate,
)
from windmaint.planning.model import cost_by_part
from windmaint.planning.simulation.budget import yearly_percentiles
from windmaint.planning.simulation.farm_arrays import FarmArrays
from windmaint.planning.simulation.outcomes import margin
from windmaint.planning.simulation.random_numbers import STRIDE, uniform
from windmaint.planning.simulation.simulator import simulate_farm
from windmaint.planning.weather import Site
from windmaint.scheduling import paper

SEEDS = st.integers(0, 10**6)
EVERY_OPTION = Terms(
    years=6.7,
    visit_cost=3000,
    turbine_cost=1500,
    crane_mobilisation=9000,
    discount_rate=0.15,
    price=60,
    standby_cost=900,
)


def stormy_winters():
    hours = pd.date_range("2021", "2022", freq="h", inclusive="left")
    season = 9 + 4 * np.cos(2 * np.pi * hours.day_of_year.to_numpy() / 365)
    wind = season * np.random.default_rng(0).weibull(2, 365).repeat(24)
    return Site(hours.month.to_numpy() - 1, wind, np.minimum(wind**3, 2000))


def random_table(seed, count, shapes=(0.5, 10)):
    rng = np.random.default_rng(seed)
    table = {
        "turbine": rng.integers(3, size=count),
        "component": [f"part {n}" for n in range(count)],
        "shape": np.exp(rng.uniform(*np.log(shapes), count)),
        "scale_days": rng.uniform(400, 2500, count),
        "age_days": rng.uniform(0, 1500, count) * rng.integers(2, size=count),
        "part_cost": rng.uniform(100, 3000, count),
        "labour_cost": 100,
        "crane_cost": 500 * rng.integers(2, size=count),
        "downtime_cost": rng.uniform(0, 30_000, count),
    }
    return pd.DataFrame(table)


def random_parts(seed, count, shapes=(0.5, 10)):
    return Parts.from_table(random_table(seed, count, shapes))


def parts_in_weather(seed, count):
    table = random_table(seed, count).assign(repair_hours=40, lead_days=9, max_wind=9)
    return Parts.from_table(table, stormy_winters(), date(2026, 1 + seed % 12, 1 + seed % 28))


def random_schedule(seed, count, years):
    rng = np.random.default_rng(seed)
    return Schedule(np.sort(rng.uniform(0, years, 3)), rng.random((3, count)) < 0.5)


def random_rule(seed, farm):
    rng, kinds = np.random.default_rng(seed), len(farm.shape)
    limits = rng.uniform(100, 1500, (kinds, 2, 4))
    limits[rng.random(limits.shape) < 0.3] = np.inf
    until = np.sort(rng.uniform(0, 1.3 * farm.days, (kinds, 2)))
    dates = np.arange(0, farm.days, 182.5)
    months = rng.random((kinds, 12)) < 0.8
    return OpportunisticPolicy(
        limits, until, months, dates, *(rng.random((2, len(dates))) < 0.4), 200, 500
    )


@settings(max_examples=20)
@given(SEEDS)
def test_the_simulator_agrees_with_the_exact_cost(seed):
    parts, terms, schedule = random_parts(seed, 4), Terms(years=9), random_schedule(seed, 4, 9)
    run = simulate(
        parts, OpportunisticPolicy.from_schedule(schedule), terms, runs=20_000, seed=seed
    )
    assert run.mean == pytest.approx(expected_cost(parts, schedule, terms), abs=2.2 * run.margin)


@settings(max_examples=10)
@given(SEEDS)
def test_the_exact_cost_holds_under_every_option(seed):
    parts, schedule = parts_in_weather(seed, 6), random_schedule(seed, 6, 6.7)
    run = simulate(
        parts, OpportunisticPolicy.from_schedule(schedule), EVERY_OPTION, runs=50_000, seed=seed
    )
    exact = expected_cost(parts, schedule, EVERY_OPTION)
    assert run.margin < 0.005 * exact
    assert run.mean == pytest.approx(exact, abs=2.2 * run.margin)
    by_part = cost_by_part(parts, schedule, EVERY_OPTION)
    assert run.failures == pytest.approx(by_part.expected_failures, rel=0.02, abs=0.01)


def test_a_schedule_pays_for_an_empty_visit_and_for_one_on_the_last_day():
    parts = parts_in_weather(3, 4)
    schedule = Schedule(np.array([0, 2, 6.7]), np.array([[1, 0, 0, 1], [0] * 4, [1] * 4], bool))
    policy = OpportunisticPolicy.from_schedule(schedule)
    run = simulate(parts, policy, EVERY_OPTION, runs=50_000, seed=0, control_variate=True)
    exact, costs = expected_cost(parts, schedule, EVERY_OPTION), run.controlled_costs
    assert costs.mean() == pytest.approx(exact, abs=2 * margin(costs))


@pytest.mark.filterwarnings("ignore:.* is an old name")
def test_the_released_policy_costs_what_its_release_simulated():
    from windmaint.planning import Policy

    parts = paper.parts()
    at_visits = np.tile(0.2 * parts.scale_days, (2, 1))
    at_failures = np.outer([0.5, 0.1, np.inf], parts.scale_days)
    policy = Policy(np.array([10.0, 4000.0]), at_visits, at_failures, idle_share=0.5)
    run = simulate(parts, policy, paper.TERMS, runs=50_000, seed=0)
    assert run.mean == pytest.approx(3_724_075, abs=2 * run.margin)  # 382a5d6, on 4 million runs


def test_monitoring_that_sees_nothing_changes_nothing():
    parts, terms = paper.parts(), paper.TERMS
    policy = OpportunisticPolicy.at_failures(0.6 * parts.scale_days)
    blind = Monitoring(np.zeros(28), early_days=30, inspection_cost=5000)
    watched = simulate(parts, policy, terms, runs=2000, seed=3, monitoring=blind)
    assert np.array_equal(watched.costs, simulate(parts, policy, terms, runs=2000, seed=3).costs)
    rest = simulate(parts, policy, terms, runs=500, seed=3, skip=1500)
    assert np.array_equal(rest.costs, watched.costs[1500:])


def test_monitoring_a_constant_hazard_matches_the_closed_form():
    parts, terms = random_parts(2, 1, (1, 1)), Terms(years=10, visit_cost=2000)
    monitoring = Monitoring(np.array([0.4]), false_alarms_per_year=2, inspection_cost=300)
    policy = OpportunisticPolicy.from_schedule(Schedule.empty(parts))
    run = simulate(parts, policy, terms, runs=100_000, seed=0, monitoring=monitoring)
    each = parts.replacement_cost + 2000 + 0.6 * parts.downtime_cost
    expected = (terms.days / parts.scale_days * each)[0] + 10 * 2 * 300
    assert run.mean == pytest.approx(expected, abs=2 * run.margin)


def follow_the_rule_slowly(parts, terms, farm, rule, key):
    """One run, read straight from the words of `OpportunisticPolicy`, on the same draws."""
    place = np.argsort(farm.row)
    kind, turbine = farm.component_type[place], parts.turbine_index
    state = [int(key) + (int(n) << 32) * int(STRIDE) for n in place]
    born, due = -parts.age_days, np.zeros(len(parts))

    def fit(part, now, age):
        state[part] += int(STRIDE)
        shape, scale = parts.shape[part], parts.scale_days[part]
        hazard = (age / scale) ** shape - np.log(uniform(np.uint64(state[part] % 2**64)))
        born[part] = now - age
        due[part] = born[part] + scale * hazard ** (1 / shape)

    for part in range(len(parts)):
        fit(part, 0, parts.age_days[part])
    total, dates, last_crew, last_crane = 0, list(enumerate(rule.dates)), -np.inf, -np.inf
    never = np.full((len(parts), 1, 4), np.inf)
    while (now := min(due.min(), dates[0][1] if dates else np.inf)) < terms.days:
        phase = (rule.until[kind] <= now).sum(axis=1)
        limits = np.hstack([rule.limits[kind], never])[np.arange(len(parts)), phase]
        limits[~rule.months[kind, parts.month_at(now / 365)]] = np.inf
        at_turbine, at_farm, with_crane, alone = (born[:, None] + limits <= now).T
        with_crane &= parts.needs_crane
        failed, crane = due == now, False
        if not failed.any():
            number, _ = dates.pop(0)
            crew = rule.crew_planned[number] and now - last_crew >= rule.crew_gap
            crane = rule.crane_planned[number] and now - last_crane >= rule.crane_gap
            if not (crew or (crane and with_crane.any()) or alone.any()):
                continue
        work = failed | at_farm | alone
        for _ in range(4):
            work |= with_crane & (crane or (work & parts.needs_crane).any())
            work |= at_turbine & np.isin(turbine, turbine[work])
        if not work.any():
            continue

        def set_ups(chosen):
            lift = terms.crane_mobilisation if (chosen & parts.needs_crane).any() else 0
            visit = terms.visit_cost if chosen.any() else 0
            return visit + terms.turbine_cost * len(set(turbine[chosen])) + lift

        month = parts.month_at(now / 365)
        cost = set_ups(work) - set_ups(failed)
        cost += parts.failure_cost_by_month(terms)[failed, month].sum()
        cost += parts.job_cost_by_month(terms)[work & ~failed, month].sum()
        total += cost * terms.discount(now / 365)
        last_crew = now
        if (work & parts.needs_crane).any():
            last_crane = now
        for part in np.flatnonzero(work):
            fit(part, now, 0)
    return total


@settings(max_examples=15)
@given(SEEDS)
def test_a_rule_costs_what_a_plain_simulation_finds_on_the_same_draws(seed):
    parts = parts_in_weather(seed, 9)
    farm = FarmArrays.of(parts, EVERY_OPTION)
    rule = random_rule(seed, farm)
    keys = np.random.default_rng(seed).integers(2**64, size=3, dtype=np.uint64)
    slow = [follow_the_rule_slowly(parts, EVERY_OPTION, farm, rule, key) for key in keys]
    assert simulate_farm(farm, rule, runs=3, seed=seed).costs == pytest.approx(slow)
    assert simulate_farm(farm, rule, runs=1, seed=seed, skip=2).costs == pytest.approx(slow[2:])


@pytest.mark.parametrize("seed", range(3))
def test_a_rule_without_limits_costs_what_running_to_failure_does(seed):
    parts = parts_in_weather(seed, 9)
    farm = FarmArrays.of(parts, EVERY_OPTION)
    rule = random_rule(seed, farm)
    run = simulate_farm(farm, rule._replace(limits=rule.limits + np.inf), runs=10_000, seed=seed)
    exact = expected_cost(parts, Schedule.empty(parts), EVERY_OPTION)
    assert run.controlled_costs.mean() == pytest.approx(exact, abs=2 * margin(run.controlled_costs))


def test_the_control_variate_has_no_bias_and_removes_noise():
    farm = FarmArrays.of(parts_in_weather(5, 9), EVERY_OPTION)
    run = simulate_farm(farm, random_rule(5, farm), runs=20_000, seed=0)
    assert abs(run.control_variate.mean()) < 2 * margin(run.control_variate)
    assert margin(run.controlled_costs) < 0.6 * run.margin


@pytest.mark.parametrize(("turbines", "scale_days"), [(1, 100), (1000, 700), (3, 0.01)])
def test_yearly_percentiles_match_the_poisson_distribution(turbines, scale_days):
    pumps = {"turbine": range(turbines), "component": "pump", "shape": 1, "scale_days": scale_days}
    parts = Parts.from_table(pd.DataFrame(pumps).assign(part_cost=900, labour_cost=100))
    terms = Terms(years=2.5, visit_cost=500, turbine_cost=10, discount_rate=0.3)
    schedule = Schedule(np.array([1.0, 2.5]), np.ones((2, turbines), bool))
    failures = turbines * 365 / scale_days * np.array([1, 1, 0.5])
    planned = np.array([0, 1, 1]) * (500 + 1010 * turbines)
    for chance, found in zip((0.1, 0.9), yearly_percentiles(parts, schedule, terms), strict=True):
        error = (found - planned) / 1510 - stats.poisson.ppf(chance, failures)
        assert np.all(np.abs(error) <= 0.15 * np.sqrt(failures))


def test_a_part_far_beyond_its_life_fails_at_once():
    table = random_table(0, 2).assign(shape=20, scale_days=1000, age_days=[5000, 1e9])
    parts, terms = Parts.from_table(table), Terms(years=1)
    policy = OpportunisticPolicy.from_schedule(Schedule.empty(parts))
    run = simulate(parts, policy, terms, runs=50, seed=0)
    assert run.failures.tolist() == [1, 1]
