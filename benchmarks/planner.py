"""The planner beside the MILP in HiGHS, and beside an earlier release.

    python benchmarks/planner.py [--release PYTHON] [--quick] [--only WORD]

PYTHON is the interpreter of an environment that holds the release. Each run has a fresh process
with its compiled code loaded, and is timed in CPU seconds. Ours and the MILP get the same parts,
grid and gap.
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

# These are the names under which the release has them too.
from windmaint.scheduling import Parts, Terms, milp, plan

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
    peers: tuple[str, ...]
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
    Case(1, ("milp", "release"), gap=1e-4),
    Case(1, ("milp", "release"), step_months=1, gap=1e-4, slow=True),
    Case(3, ("milp",), step_months=12, gap=1e-3, every_option=True),
    Case(10, ("release",)),
    Case(100, ("release",)),
    Case(1000, ("release",), slow=True),
    Case(10, (), every_option=True),
    Case(100, (), every_option=True),
    Case(1000, (), every_option=True, slow=True),
]


def build(case: Case) -> tuple[Parts, Terms]:
    components = pd.read_csv(DATA / "scheduling/components.csv", comment="#")
    table = pd.DataFrame({"turbine": range(case.turbines)}).merge(components, how="cross")
    if case.turbines > 1:
        table["age_days"] = np.random.default_rng(1).uniform(0, 12 * 365, len(table))
    if not case.every_option:
        return Parts.from_table(table), Terms()

    from windmaint.planning.weather import Site
    from windmaint.readers.tables.weather import read_power_curve, read_weather

    weather = read_weather(DATA / "examples/weather.csv").values
    site = Site.from_tables(weather, read_power_curve(DATA / "examples/power_curve.csv").values)
    lifted = table.crane_cost > 0
    table["repair_hours"] = np.where(lifted, 40, 10)
    table["lead_days"] = np.where(lifted, 20, 2)
    table["max_wind"] = np.where(lifted, 8, 12)
    return Parts.from_table(table, site), Terms(**EVERY_OPTION)


def solver(case: Case, kind: str) -> Callable[[], tuple[float, float | None]]:
    """The work to be timed, which returns a cost and the gap that it proved."""
    parts, terms = build(case)
    gap = {"target_gap": case.gap} if case.gap else {}
    if kind == "milp":
        return lambda: (milp.milp_cost(parts, terms, case.step_months, **gap), None)

    def work() -> tuple[float, float | None]:
        best = plan(parts, terms, step_months=case.step_months, **gap)
        return best.expected_cost, best.gap

    return work


def run_here(case: Case, kind: str) -> dict[str, float | None]:
    work = solver(case, kind)
    solver(Case(1, (), step_months=12), kind)()
    seconds: list[float] = []
    with measured() as usage:
        while sum(seconds) < 1 and len(seconds) < 5:
            started = time.process_time()
            cost, gap = work()
            seconds.append(time.process_time() - started)
    return {"seconds": min(seconds), "mb": usage.peak_mb, "cost": cost, "gap": gap}


def run_apart(python: str, number: int, kind: str) -> dict[str, float]:
    command = [python, __file__, "--run", str(number), kind]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def rows_of(number: int, release: str | None) -> list[list[str]]:
    case = CASES[number]
    ours = run_apart(sys.executable, number, "ours")
    left = [case.name, f"{ours['seconds']:.3g}", f"{ours['mb']:,.0f}", f"{ours['gap']:.3%}"]
    rows = []
    for kind in case.peers:
        python = release if kind == "release" else sys.executable
        if python:
            peer = run_apart(python, number, kind)
            ratio = peer["seconds"] / ours["seconds"]
            name = "HiGHS" if kind == "milp" else f"release (gap {peer['gap']:.3%})"
            dearer = f"{ours['cost'] / peer['cost'] - 1:+z.3%}"
            rows.append([*left, name, f"{peer['seconds']:.3g}", f"{ratio:.3g}", dearer])
    return rows or [[*left, "", "", "", ""]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="PYTHON")
    parser.add_argument("--quick", action="store_true", help="leave out the slow cases")
    parser.add_argument("--only", metavar="WORD", default="", help="cases whose name holds this")
    parser.add_argument("--run", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.run:
        number, kind = arguments.run
        print(json.dumps(run_here(CASES[int(number)], kind)))
        return
    rows = []
    for number, case in enumerate(CASES):
        if arguments.only in case.name and not (arguments.quick and case.slow):
            rows += rows_of(number, arguments.release)
    header = ["Case", "Ours, s", "MB", "Gap", "Peer", "Peer, s", "Peer / ours", "Our cost"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
