"""The multi-verse optimiser (Mirjalili et al. 2016; equations 15 to 18 of Heydari et al.)."""

from typing import Any, ClassVar

import numpy as np
from pydantic import PositiveFloat

from windmaint.optimisers.interface import Budget, Optimiser, Probability, UnitBox
from windmaint.rounding import to_bits


class MultiVerse(Optimiser):
    """Poor universes take variables from good ones, and wormholes lead to near the best so far.

    The chance of a wormhole rises from `first_wormhole_chance` to `last_wormhole_chance`. Its
    reach falls to zero over the run, sooner for a larger `exploitation`. Inflation rates come from
    ranks, so that costs may have any sign or offset.

    >>> from windmaint.optimisers import Problem
    >>> bowl = Problem(lambda x: (x[:, 0] - 3) ** 2, np.zeros(1), np.full(1, 10.0))
    >>> MultiVerse().minimise(bowl, Budget(population=20, iterations=50), 1).best_point.round(1)
    array([3.])
    """

    label: ClassVar[str] = "MVO"
    tuning_grid: ClassVar[dict[str, tuple[Any, ...]]] = {
        "first_wormhole_chance": (0.02, 0.05, 0.2, 0.5),
        "last_wormhole_chance": (0.05, 0.2, 0.5, 1.0),
        "exploitation": (1.0, 3.0, 6.0, 12.0),
    }

    first_wormhole_chance: Probability = 0.2
    last_wormhole_chance: Probability = 1.0
    exploitation: PositiveFloat = 6.0

    def _search(self, box: UnitBox, budget: Budget, seed: int) -> None:
        rng = np.random.default_rng(seed)
        size = (budget.population, box.dimensions)
        universes = rng.random(size)
        best, best_cost = universes[0], np.inf
        inflation = np.linspace(0, 1, budget.population)[:, None]
        for progress in np.arange(1, budget.iterations + 1) / budget.iterations:
            costs = box(universes)
            universes = universes[costs.argsort(kind="stable")]
            if costs.min() < best_cost:
                best, best_cost = universes[0], costs.min()
            # The lesser of two uniform ranks is a roulette wheel whose slices shrink linearly.
            white_holes = rng.integers(budget.population, size=(2, *size)).min(axis=0)
            donated = np.take_along_axis(universes, white_holes, axis=0)
            universes = np.where(rng.random(size) < inflation, donated, universes)
            first, last = self.first_wormhole_chance, self.last_wormhole_chance
            through_wormhole = rng.random(size) < first + progress * (last - first)
            reach = 1 - to_bits(progress ** (1 / self.exploitation))
            near_best = np.clip(best + reach * rng.uniform(-1, 1, size), 0, 1)
            universes = np.where(through_wormhole, near_best, universes)
