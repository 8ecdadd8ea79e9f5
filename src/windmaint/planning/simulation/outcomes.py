"""What a simulation returns."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True, eq=False)
class Simulation:
    """The total of each run, and each part's mean cost and failures. `draws` counts lifetimes.

    `planned_visits`, `call_outs` and `cranes` are mean numbers, in equal periods of the horizon.
    A run's `control_variate`, if it was asked for, is the cost of the failures that happened, less
    that of the hazard to which the parts were exposed. Its mean is exactly zero, so subtracting it
    from a cost removes noise and adds no bias.

    >>> run = Simulation(np.array([90.0, 110.0]), np.array([100.0]), np.array([1.0]), draws=4)
    >>> run.mean, round(run.margin, 1)
    (100.0, 19.6)
    """

    costs: np.ndarray
    part_costs: np.ndarray
    failures: np.ndarray
    draws: int
    control_variate: np.ndarray = field(default_factory=lambda: np.zeros(1))
    planned_visits: np.ndarray = field(default_factory=lambda: np.empty(0))
    call_outs: np.ndarray = field(default_factory=lambda: np.empty(0))
    cranes: np.ndarray = field(default_factory=lambda: np.empty(0))

    @property
    def mean(self) -> float:
        return float(self.costs.mean())

    @property
    def margin(self) -> float:
        """Half the width of the 95% confidence interval of the mean."""
        return margin(self.costs)

    @property
    def controlled_costs(self) -> np.ndarray:
        """Each run's cost, less the part that the control variate explains."""
        centred = self.control_variate - self.control_variate.mean()
        spread = (centred * centred).sum()
        slope = (centred * self.costs).sum() / spread if spread else 0.0
        return self.costs - np.clip(slope, 0, 1) * self.control_variate


def margin(samples: np.ndarray) -> float:
    """Half the width of the 95% confidence interval of the mean of independent `samples`."""
    return float(1.96 * samples.std(ddof=1) / np.sqrt(len(samples)))
