"""The grid's quick prices, against the planner, the simulator and closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windmaint.planning import OpportunisticPolicy, Parts, Terms, expected_cost, plan, simulate
from windmaint.scheduling import paper, search, variants

TERMS = paper.TERMS
CHECK_YEARS = np.arange(1, 40) / 2


@pytest.fixture(scope="module")
def parts():
    return paper.parts()


@pytest.fixture(scope="module")
def spans(parts):
    return variants.Spans(parts, TERMS.years)


@pytest.fixture(scope="module")
def prices(parts):
    return variants.Prices(parts.replacement_cost, parts.failure_cost(TERMS), TERMS.visit_cost)


def one_part(shape, scale_years):
    life = {"component": ["x"], "shape": shape, "scale_days": scale_years * 365}
    return Parts.from_table(pd.DataFrame(life).assign(part_cost=1, labour_cost=0))


def test_an_exponential_part_has_poisson_counts_or_a_coin_for_its_first_failure():
    part = one_part(1, scale_years=4)
    every = variants.Spans(part, 20)
    assert [every.mean(10)[0], every.variance(10)[0]] == pytest.approx([2.5, 2.5])
    first = variants.Spans(part, 20, first_only=True)
    coin = stats.bernoulli(1 - np.exp(-2.5))
    assert [first.mean(10)[0], first.variance(10)[0]] == pytest.approx(coin.stats())


def test_table_v_has_the_exact_mean_and_the_simulated_variance(parts, spans, prices):
    cost = variants.schedule_cost(paper.schedule(), spans, prices)
    assert cost.mean == pytest.approx(expected_cost(parts, paper.schedule(), TERMS), rel=1e-6)
    run = simulate(
        parts, OpportunisticPolicy.from_schedule(paper.schedule()), TERMS, runs=40_000, seed=1
    )
    assert cost.variance == pytest.approx(run.costs.var(), rel=0.04)


@pytest.mark.parametrize("visits", [1, 3, 9])
def test_even_visits_match_the_planner_on_the_same_dates(parts, spans, prices, visits):
    step_months = 240 // (visits + 1)
    dates = range(1, visits + 1)
    best = plan(parts, TERMS, step_months=step_months, allowed_steps=dates, visits=visits)
    same_choices = variants.schedule_cost(best.schedule, spans, prices)
    assert same_choices.mean == pytest.approx(best.expected_cost, rel=1e-6)
    assert variants.even_visits_cost(visits, spans, prices) == pytest.approx(same_choices, rel=1e-4)


def test_a_random_start_matches_the_papers_monte_carlo_cost(parts, spans, prices):
    rng = np.random.default_rng(2)
    _, upper, binary = search.chromosome_bounds(parts, TERMS, visits=9)
    genes = rng.random((3000, len(upper)))
    chromosomes = np.where(binary, genes.round(), genes * upper)
    # Without the planned work, whose spread would hide an error in the failures.
    failures_only = prices._replace(replacement=np.zeros(len(parts)))
    planned = chromosomes[:, 9:] @ np.tile(parts.replacement_cost, 9)
    sampled = search.monte_carlo_costs(chromosomes, parts, TERMS, 10, rng)
    for price_list, costs in [(prices, sampled), (failures_only, sampled - planned)]:
        exact = variants.random_schedule_cost(9, spans, price_list)
        assert exact == pytest.approx(costs.mean(), abs=4 * stats.sem(costs))


def test_the_least_estimate_is_the_median_of_sampled_minima():
    cost = variants.Cost(mean=100, variance=400)
    minima = np.random.default_rng(3).normal(100, 2, (4000, 50)).min(axis=1)
    assert cost.least_estimate(50, realisations=100) == pytest.approx(np.median(minima), abs=0.07)
    assert cost.least_estimate(1, realisations=100) == 100


@pytest.mark.parametrize("reliability", [0.05, 0.8])
def test_checks_by_age_match_the_event_simulator(parts, prices, reliability):
    counts = variants.simulate_checks(
        parts, CHECK_YEARS, 20, reliability, sees_remaining_life=False, runs=10_000, seed=4
    )
    work = counts.failures @ prices.failure + counts.replacements @ prices.replacement
    policy = paper.inspections(parts, TERMS, 6, reliability, idle_share=0)
    run = simulate(parts, policy, TERMS, runs=10_000, seed=5)
    assert work + counts.busy_checks * prices.visit == pytest.approx(run.mean, abs=3 * run.margin)


def test_a_check_that_sees_the_life_left_catches_just_the_lives_that_end_soon_after():
    counts = variants.simulate_checks(
        one_part(6, 10), np.array([9.0]), 9.5, 0.2, sees_remaining_life=True, runs=100_000, seed=6
    )
    # A life L is caught at year 9 if 9 < L < 9 / 0.8. Second lives are too young to matter.
    life = stats.weibull_min(6, scale=10)
    assert counts.replacements[0] == pytest.approx(life.cdf(9 / 0.8) - life.cdf(9), abs=0.008)
    assert counts.first_failures[0] == pytest.approx(life.cdf(9), abs=0.008)
    assert counts.busy_checks == counts.replacements[0]


def test_the_papers_monte_carlo_cost_is_unbiased_under_other_terms(parts):
    terms = Terms(years=12, visit_cost=5000)
    rng = np.random.default_rng(7)
    chromosome = np.concatenate([[8.0, 3.0], rng.integers(2, size=2 * len(parts))])
    estimates = search.monte_carlo_costs(np.tile(chromosome, (200, 1)), parts, terms, 100, rng)
    exact = expected_cost(parts, search.decode(chromosome, 2), terms)
    assert estimates.mean() == pytest.approx(exact, abs=4 * stats.sem(estimates))
