"""A case takes a size, and returns the work to be timed.

That work returns an answer to compare with the peer's, and a remark. Each case imports only what it
needs, so that its memory is its own.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

Work = Callable[[], tuple[Any, str]]


def _lives(runs: int) -> tuple:
    from windmaint.planning import OpportunisticPolicy, Terms, plan, simulate
    from windmaint.scheduling import paper

    parts = paper.parts()
    policy = OpportunisticPolicy.from_schedule(plan(parts, Terms()).schedule)
    return simulate(parts, policy, Terms(), runs=runs, seed=1), parts, policy


def simulator(size: int) -> Work:
    from windmaint.planning import Terms, simulate

    _, parts, policy = _lives(10)
    return lambda: (
        None,
        f"{simulate(parts, policy, Terms(), runs=size, seed=1).draws:,} lifetimes",
    )


def numpy_draws(size: int) -> Work:
    draws, rng = _lives(size)[0].draws, np.random.default_rng(1)

    def work() -> tuple[Any, str]:
        for start in range(0, draws, 10**6):
            rng.weibull(3.5, min(10**6, draws - start))
        return None, ""

    return work


def _cracks() -> list:
    from windmaint.blades import Crack, Distribution

    errors_cm = 0.01, 6, 100
    return [Crack(sensor_error_cm=Distribution(name="norm", loc=0, scale=cm)) for cm in errors_cm]


def blade_curves(size: int) -> Work:
    from windmaint.blades import Costs, paper_cycle

    months, cracks = np.linspace(1, 24, size), _cracks()
    return lambda: ([paper_cycle(crack, Costs(), months).cost_per_month for crack in cracks], "")


def nested_quad(size: int) -> Work:
    from oracles.quadrature import nested_cost_per_month

    from windmaint.blades import Costs

    months, cracks = np.linspace(1, 24, size), _cracks()
    return lambda: (
        [[nested_cost_per_month(crack, Costs(), m) for m in months] for crack in cracks],
        "",
    )


def _temperatures(years: int) -> np.ndarray:
    from windmaint.gearbox.parameters import Source
    from windmaint.gearbox.records import load

    return np.resize(load(Source(), 1)[1].signals.bearing_temp.dropna(), 52_560 * years)


def vmd(size: int) -> Work:
    from windmaint.gearbox import decompose

    values = _temperatures(size)
    decompose(values[:100])
    return lambda: (decompose(values)[0], "")


def vmdpy(size: int) -> Work:
    from vmdpy import VMD

    values = _temperatures(size)
    return lambda: (VMD(values, 2000, 0, 4, 0, 1, 1e-7)[0], "")
