"""What a simulation returns."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Simulation:
    """The total of each run, and each part's mean cost and failures. `draws` counts lifetimes.

    >>> run = Simulation(np.array([90.0, 110.0]), np.array([100.0]), np.array([1.0]), draws=4)
    >>> run.mean, round(run.margin, 1)
    (100.0, 19.6)
    """

    costs: np.ndarray
    part_costs: np.ndarray
    failures: np.ndarray
    draws: int

    @property
    def mean(self) -> float:
        return float(self.costs.mean())

    @property
    def margin(self) -> float:
        """Half the width of the 95% confidence interval of the mean."""
        return margin(self.costs)


def margin(samples: np.ndarray) -> float:
    """Half the width of the 95% confidence interval of the mean of independent `samples`."""
    return float(1.96 * samples.std(ddof=1) / np.sqrt(len(samples)))
