"""The policy beside the schedule, the lower bound and exact dynamic programming.

PYTHONPATH=tests python benchmarks/policy.py [farms] [exact]
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from measure import print_table
from oracles.exact_policy import optimal_cost

from windmaint.planning import Parts, Terms, plan
from windmaint.planning.model import grid_years
from windmaint.planning.policy.search import find_policy

ROOT = Path(__file__).parents[1]
SET_UPS = {"turbine_cost": 4000, "crane_mobilisation": 80_000, "discount_rate": 0.06}


def farms() -> Iterator[tuple[str, Parts, Terms]]:
    singh = pd.read_csv(ROOT / "data/scheduling/components.csv", comment="#")
    example = Parts.from_table(pd.read_csv(ROOT / "results/farm/components.csv"))
    hundred = pd.DataFrame({"turbine": range(100)}).merge(singh, how="cross")
    hundred["age_days"] = np.random.default_rng(0).uniform(0, 3000, len(hundred))
    yield "Example farm, visits at 40,000", example, Terms(years=12, visit_cost=40_000)
    yield "Example farm, three set-ups", example, Terms(years=12, visit_cost=10_000, **SET_UPS)
    yield "100 of Singh's turbines, three set-ups", Parts.from_table(hundred), Terms(**SET_UPS)


def small_case(seed: int, count: int) -> tuple[Parts, Terms]:
    """Random parts on one or two turbines, with every set-up and discounting for an odd seed."""
    rng = np.random.default_rng(seed)
    table = {
        "turbine": rng.integers(2, size=count),
        "component": range(count),
        "shape": rng.uniform(1, 5, count),
        "scale_days": rng.uniform(900, 3000, count),
        "age_days": rng.uniform(0, 1500, count) * rng.integers(2, size=count),
        "part_cost": rng.uniform(500, 6000, count),
        "labour_cost": 500,
        "crane_cost": 1000 * rng.integers(2, size=count),
        "downtime_cost": rng.uniform(0, 40_000, count),
    }
    terms = Terms(years=10, visit_cost=rng.choice([1000, 5000, 20_000]))
    if seed % 2:
        terms = terms.replace(turbine_cost=2000, crane_mobilisation=8000, discount_rate=0.07)
    return Parts.from_table(pd.DataFrame(table)), terms


def compare_on_farms() -> None:
    rows = []
    for name, parts, terms in farms():
        schedule = plan(parts, terms).schedule
        started = time.process_time()
        priced = find_policy(parts, terms, schedule, grid_years(terms, 3))
        seconds = time.process_time() - started
        policy = f"{priced.expected_cost:,.0f} ± {priced.interval[1] - priced.expected_cost:,.0f}"
        costs = [f"{priced.schedule_cost:,.0f}", policy, f"{priced.lower_bound:,.0f}"]
        rows.append([name, *costs, f"{priced.saving:.1%}", f"{priced.gap:.1%}", f"{seconds:.0f}"])
    print_table(["Case", "Schedule", "Policy", "Lower bound", "Saving", "Gap", "CPU s"], rows)


def compare_with_the_optimum() -> None:
    rows = []
    for count, steps, seeds in [(2, 96, range(12)), (3, 36, range(12, 24))]:
        shares = []
        for seed in seeds:
            parts, terms = small_case(seed, count)
            schedule = plan(parts, terms, step_months=1, target_gap=1e-3).schedule
            priced = find_policy(parts, terms, schedule, grid_years(terms, 1), effort=0.05)
            costs = [priced.lower_bound, priced.expected_cost, priced.schedule_cost]
            shares.append(np.array(costs) / optimal_cost(parts, terms, steps) - 1)
        cells = [
            f"{np.median(each):+.2%} ({each.min():+.2%} to {each.max():+.2%})"
            for each in np.transpose(shares)
        ]
        rows.append([f"{len(seeds)} cases of {count} parts", *cells])
    print_table(["Against the optimum: median (range)", "Lower bound", "Policy", "Schedule"], rows)


if __name__ == "__main__":
    comparisons = {"farms": compare_on_farms, "exact": compare_with_the_optimum}
    for name in sys.argv[1:] or comparisons:
        comparisons[name]()
