"""The planner beside the MILP in HiGHS.

    PYTHONPATH=tests python benchmarks/planner.py [--quick] [--only WORD]

Each run has a fresh process with its compiled code loaded, and is timed in CPU seconds. Ours and
the MILP get the same parts, grid and gap.
"""

import argparse
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from measure import measured, print_table
from oracles import milp

from windmaint.planning import Parts, Terms, plan
from windmaint.planning.weather import Site
from windmaint.readers.tables.weather import read_power_curve, read_weather

DATA = Path(__file__).resolve().parents[1] / "data"
EVERY_OPTION = {
    "discount_rate": 0.06,
    "turbine_cost": 8000,
    "crane_mobilisation": 60_000,
    "price": 70,
    "standby_cost": 5000,
}


class Case(NamedTuple):
    """Singh's 28 parts over 20 years, on so many `turbines`; several have mixed ages."""

    turbines: int
    with_milp: bool = False
    step_months: int = 3
    gap: float | None = None
    every_option: bool = False
    slow: bool = False

    @property
    def name(self) -> str:
        grid = {1: "monthly", 3: "quarterly", 12: "yearly"}[self.step_months]
        options = ", every option" if self.every_option else ""
        gap = f", to {self.gap:.2%}" if self.gap else ""
        return f"{self.turbines:,} x 28 parts, {grid}{options}{gap}"


CASES = [
    Case(1, True, gap=1e-4),
    Case(1, True, step_months=1, gap=1e-4, slow=True),
    Case(3, True, step_months=12, gap=1e-3, every_option=True),
    Case(10),
    Case(100),
    Case(1000, slow=True),
    Case(10, every_option=True),
    Case(100, every_option=True),
    Case(1000, every_option=True, slow=True),
]


def build(case: Case) -> tuple[Parts, Terms]:
    components = pd.read_csv(DATA / "scheduling/components.csv", comment="#")
    table = pd.DataFrame({"turbine": range(case.turbines)}).merge(components, how="cross")
    if case.turbines > 1:
        table["age_days"] = np.random.default_rng(1).uniform(0, 12 * 365, len(table))
    if not case.every_option:
        return Parts.from_table(table), Terms()
    weather = read_weather(DATA / "examples/weather.csv").values
    site = Site.from_tables(weather, read_power_curve(DATA / "examples/power_curve.csv").values)
    lifted = table.crane_cost > 0
    table["repair_hours"] = np.where(lifted, 40, 10)
    table["lead_days"] = np.where(lifted, 20, 2)
    table["max_wind"] = np.where(lifted, 8, 12)
    return Parts.from_table(table, site), Terms(**EVERY_OPTION)


def solver(case: Case, method: str) -> Callable[[], tuple[float, float | None]]:
    """The work to be timed, which returns a cost and the gap that it proved."""
    parts, terms = build(case)
    gap = {"target_gap": case.gap} if case.gap else {}
    if method == "milp":
        return lambda: (milp.milp_cost(parts, terms, case.step_months, **gap), None)

    def work() -> tuple[float, float | None]:
        best = plan(parts, terms, step_months=case.step_months, **gap)
        return best.expected_cost, best.gap

    return work


def run_here(case: Case, method: str) -> dict[str, float | None]:
    work = solver(case, method)
    solver(Case(1, step_months=12), method)()
    seconds: list[float] = []
    with measured() as usage:
        while sum(seconds) < 1 and len(seconds) < 5:
            started = time.process_time()
            cost, gap = work()
            seconds.append(time.process_time() - started)
    return {"seconds": min(seconds), "mb": usage.peak_mb, "cost": cost, "gap": gap}


def run_apart(number: int, method: str) -> dict[str, float]:
    command = [sys.executable, __file__, "--run", str(number), method]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def rows_of(number: int) -> list[list[str]]:
    case = CASES[number]
    ours = run_apart(number, "ours")
    left = [case.name, f"{ours['seconds']:.3g}", f"{ours['mb']:,.0f}", f"{ours['gap']:.3%}"]
    if not case.with_milp:
        return [[*left, "", "", "", ""]]
    peer = run_apart(number, "milp")
    ratio, extra = peer["seconds"] / ours["seconds"], ours["cost"] / peer["cost"] - 1
    return [[*left, "HiGHS", f"{peer['seconds']:.3g}", f"{ratio:.3g}", f"{extra:+z.3%}"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the slow cases")
    parser.add_argument("--only", metavar="WORD", default="", help="cases whose name holds this")
    parser.add_argument("--run", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.run:
        number, method = arguments.run
        print(json.dumps(run_here(CASES[int(number)], method)))
        return
    rows = []
    for number, case in enumerate(CASES):
        if arguments.only in case.name and not (arguments.quick and case.slow):
            rows += rows_of(number)
    header = ["Case", "Ours, s", "MB", "Gap", "Peer", "Peer, s", "Peer / ours", "Our cost"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
