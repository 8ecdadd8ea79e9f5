"""The search for a rule, its price, and the sheet that a site manager reads."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from oracles.exact_policy import optimal_cost

from windmaint.farm.planning import policy_table
from windmaint.planning import Parts, Schedule, Terms, expected_cost, plan, simulate
from windmaint.planning.model import grid_years
from windmaint.planning.policy.lower_bound import (
    policy_lower_bound,
)
from windmaint.planning.policy.search import find_policy, tune_policy
from windmaint.planning.simulation.outcomes import margin
from windmaint.planning.simulation.policy import OpportunisticPolicy
from windmaint.planning.simulation.simulator import simulate_farm
from windmaint.planning.weather import Delay, Delays
from windmaint.presentation import pages
from windmaint.scheduling import paper, tables
from windmaint.validation import InputError

TABLE = pd.DataFrame(
    {
        "component": ["gearbox", "<b>pump</b>", "fuse"],
        "shape": [3.5, 2.8, 1],
        "scale_days": [2600, 1300, 4000],
        "part_cost": [20_000, 1500, 500],
        "labour_cost": 500,
        "crane_cost": [3000, 0, 0],
        "downtime_cost": [90_000, 15_000, 1000],
    }
)
SET_UPS = Terms(
    years=10, visit_cost=6000, turbine_cost=2500, crane_mobilisation=30_000, discount_rate=0.05
)


def search(parts, terms, effort=0.01, dates=None):
    schedule = plan(parts, terms, step_months=12, target_gap=0.01).schedule
    dates = grid_years(terms, 3) if dates is None else dates
    return find_policy(parts, terms, schedule, dates, effort=effort)


@pytest.fixture(scope="module")
def five_turbines():
    table = pd.DataFrame({"turbine": list("ABCDE")}).merge(TABLE, how="cross")
    table["age_days"] = np.random.default_rng(0).uniform(0, 2000, len(table))
    table.loc[13, "downtime_cost"] = 60_000  # one turbine's pump is a kind of its own
    return search(Parts.from_table(table.sample(frac=1, random_state=0)), SET_UPS)


def test_more_phases_cost_less_and_their_table_reads_back_as_the_same_policy():
    parts, terms = paper.parts(), paper.TERMS
    one, many = (
        tune_policy(parts, terms, Schedule.empty(parts), np.empty(0), 0, 0.002, phases)
        for phases in (1, 20)
    )
    read_back = tables.policy_from_phases(tables.policy_phases(many, parts, terms))
    simple, best, again = (
        simulate(parts, policy, terms, runs=100_000, seed=1) for policy in (one, many, read_back)
    )
    assert again.costs == pytest.approx(best.costs)
    saved = simple.costs - best.costs
    assert saved.mean() > 2 * margin(saved)
    assert 0.985 * best.mean < policy_lower_bound(parts, terms, effort=0.2) < 1_870_000


def test_the_sheet_for_singhs_parts_costs_under_1_880_000():
    priced = search(paper.parts(), paper.TERMS, effort=0.02)
    assert priced.lower_bound < priced.interval[0] < priced.interval[1] < 1_880_000


@pytest.mark.parametrize("terms", [Terms(years=10, visit_cost=8000), SET_UPS])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_rule_comes_close_to_the_exact_optimum(terms, count):
    parts = Parts.from_table(TABLE[:count].assign(turbine=list("ABA")[:count], age_days=700))
    priced = search(parts, terms, dates=grid_years(terms, 1))
    optimum = optimal_cost(parts, terms, 60 // count + 10)
    assert priced.lower_bound < optimum < 1.002 * priced.interval[1]
    assert priced.expected_cost < 1.025 * optimum


def test_where_no_rule_helps_the_schedule_stands():
    parts, terms = Parts.from_table(TABLE.assign(shape=[1, 0.7, 1])), Terms()
    priced = search(parts, terms)
    cost = expected_cost(parts, Schedule.empty(parts), terms)
    assert priced.policy is None
    assert (priced.expected_cost, priced.lower_bound, *priced.interval) == (cost,) * 4
    assert policy_table.to_dict(priced)["follows_schedule"]
    assert "keep to the schedule" in policy_table.lines(priced)[0]


def test_a_rule_that_loses_to_the_schedule_is_not_offered(monkeypatch):
    parts, terms = Parts.from_table(TABLE), Terms(years=10)
    found = search(parts, terms, effort=0.002)
    wasteful = found.policy._replace(limits=np.full_like(found.policy.limits, 30))
    monkeypatch.setattr("windmaint.planning.policy.search.tune_policy", lambda *_: wasteful)
    priced = search(parts, terms, effort=0.002)
    assert priced.policy is None
    assert priced.expected_cost == priced.schedule_cost > found.expected_cost


def test_early_work_keeps_out_of_the_stormy_months():
    parts = Parts.from_table(pd.DataFrame({"turbine": list("ABCDE")}).merge(TABLE, how="cross"))
    standby = np.outer(parts.needs_crane, [2000] * 4 + [0] * 5 + [2000] * 3)
    delay = Delay(0 * standby, standby, 0 * standby)
    terms = Terms(years=10, visit_cost=6000, standby_cost=2400)
    priced = search(replace(parts, delays=Delays(delay, delay, start_month=6)), terms)
    months = policy_table.table(priced).groupby("component").months.first()
    assert months.to_dict() == {"gearbox": "May to Sep", "<b>pump</b>": "all", "fuse": "all"}
    assert "May to Sep" in "".join(policy_table.lines(priced))


def test_the_printed_sheet_costs_what_it_says_on_other_draws(five_turbines):
    priced = five_turbines
    written = json.loads(json.dumps(policy_table.to_dict(priced), allow_nan=False))
    farm, parts, dates = priced.farm, priced.parts, priced.policy.dates
    limits, until = np.full((len(farm.shape), 8, 4), np.inf), np.zeros((len(farm.shape), 8))
    for part, kind in zip(farm.row, farm.component_type, strict=True):
        phase = 0
        for row in written["rules"]:
            here = row["turbines"] == "all" or parts.turbine[part] in row["turbines"].split(", ")
            if here and row["component"] == parts.component[part]:
                ages = [row[name] or np.inf for name in row if name.endswith("_years")]
                limits[kind, phase + 1] = 365 * np.array(ages)
                until[kind, phase] = 365 * row["from_year"]
                until[kind, phase + 1 :] = 365 * row["until_year"]
                phase += 2
    marks, gaps = [], []
    for crane in (False, True):
        planned = [visit for visit in written["visits"] if visit["with_crane"] == crane]
        marks.append(np.isin(dates / 365, [visit["year"] for visit in planned]))
        gaps.append(planned[0]["unless_within_months"] * 365 / 12 if planned else 0)
    read_back = OpportunisticPolicy(
        limits, until, np.ones((len(until), 12), bool), dates, *marks, *gaps
    )

    run = simulate_farm(farm, read_back, runs=10_000, seed=7)
    assert run.costs == pytest.approx(simulate_farm(farm, priced.policy, runs=10_000, seed=7).costs)
    low, high = written["interval"]
    assert low - 1.5 * run.margin < run.mean < high + 1.5 * run.margin
    assert written["floor"] < low < written["expected_cost"] < high < written["schedule_cost"]


def test_the_sheet_names_each_case_and_keeps_names_as_text(five_turbines):
    start = date(2026, 3, 1)
    text = "\n".join(policy_table.lines(five_turbines, start))
    for words in ("At this turbine", "At the farm", "With a crane", "Only when they fail: fuse"):
        assert words in text
    assert "<b>pump</b> (E)" in text
    assert "<b>" not in pages.fragment(policy_table.blocks(five_turbines, start))
    sheet = policy_table.sheets(five_turbines, start)["Policy"].set_index("component")
    assert sheet.with_crane_years.drop("gearbox").isna().all()
    assert (sheet.until_year <= 10).all()


@pytest.mark.parametrize(
    ("months", "words"),
    [
        ([3, 6, 9, 12], "every 3 months from 2026-04-15 to 2027-01-15"),
        ([3, 6, 15, 18, 27], "on day 15 of Apr, Jul, from 2026-04-15 to 2028-04-15"),
        ([3, 6, 18, 27], "on 2026-04-15, 2026-07-15, 2027-07-15, 2028-04-15"),
    ],
)
def test_planned_dates_are_spelled_out(five_turbines, months, words):
    marked = np.ones(len(months), bool)
    dates = np.array(months) * 365 / 12
    rule = five_turbines.policy._replace(dates=dates, crew_planned=marked, crane_planned=~marked)
    said = policy_table.instructions(replace(five_turbines, policy=rule), date(2026, 1, 15))
    assert any(sentence.startswith(f"Send the crew {words} if") for sentence in said)


def test_a_farm_too_busy_to_simulate_names_the_part():
    parts = Parts.from_table(TABLE.assign(scale_days=[2600, 0.001, 4000]))
    with pytest.raises(InputError, match="pump</b> has the shortest life"):
        find_policy(parts, Terms(), Schedule.empty(parts), np.empty(0))
