r"""One part on its own, when each set-up is either met by chance or bought at a share of its cost.

Let :math:`D` be what a part's present age adds to its future cost, over a new part's. Replacing it
at the price :math:`c` gains :math:`g = (D - c)^+`. That gain is cut into layers of widths
:math:`w_l`. Layer :math:`l` is collected for nothing at the rate :math:`r_l`, and all can be had at
any time for :math:`\sum_l w_l`. A failure costs :math:`f`, less a credit :math:`b_l` on the share
of the hazard :math:`h` that lies above a level :math:`m_l`. The future cost :math:`v` then obeys

.. math:: -\dot v \le h\,(f - D) - \sum_l b_l\,(h - m_l)^+ - \sum_l r_l\,g_l,
          \qquad D \le c + \sum_l w_l.

`solve` builds a :math:`v` that meets both at every instant, and not only at the steps of its grid.
"""

from typing import NamedTuple

import numpy as np

from windmaint.compiling import compiled
from windmaint.rounding import to_bits

# Keeps the hazard of a part far beyond its life finite. A lower hazard leaves a lower bound valid.
_MOST_FAILURES_PER_DAY = 1e3


class Market(NamedTuple):
    """What one part faces: discounted prices by step, and the rest by step and layer.

    Rates and levels are per day. In each step the layers are in order of rising rate.
    """

    job_cost: np.ndarray
    failure_cost: np.ndarray
    width: np.ndarray
    rate: np.ndarray
    level: np.ndarray
    credit: np.ndarray


class Hazards(NamedTuple):
    """Per day: ``first[step, part]`` of the parts in place, and ``later[n]`` n steps from new."""

    first: np.ndarray
    later: np.ndarray

    def table(self) -> np.ndarray:
        """By step and state. The states are the parts in place, then one for each step of birth."""
        steps = np.arange(len(self.later))
        return np.hstack([self.first, self.later[np.maximum(steps[:, None] - steps, 0)]])


def hazards(
    shape: float, scale_days: float, age_days: np.ndarray, days: float, steps: int, least: bool
) -> Hazards:
    """The hazard in each step: the `least` that it can be there, or else that of the mean age.

    The latter feeds searches, and is rounded so that they repeat on every processor.
    """
    step_days = days / steps
    starts = np.arange(steps) * step_days
    if not least:
        first, later = starts + step_days / 2, np.maximum(starts, step_days / 3)
    elif shape >= 1:
        # A part fitted at the end of one step is still new at the start of the next.
        first, later = starts, np.maximum(starts - step_days, 0)
    else:
        first = later = starts + step_days

    def hazard(age: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            per_day = shape / scale_days * (age / scale_days) ** (shape - 1)
        per_day = np.minimum(per_day, _MOST_FAILURES_PER_DAY)
        return per_day if least else to_bits(per_day)

    return Hazards(hazard(first[:, None] + age_days), hazard(later))


@compiled(nogil=True)
def solve(hazard: Hazards, market: Market, step_days: float, record: np.ndarray) -> np.ndarray:
    """The least future cost of each part in place. A `record` with rows gets D by step and state.

    Within a step v is straight in time. The right-hand side above falls as D rises, so it is
    enough to take the slope at the larger D. It also rises with h, because D is held under the
    failure's cost net of all credit; so the least hazard of the step stands for every other.
    """
    steps, in_place = hazard.first.shape
    extra = np.zeros(in_place + steps)
    h, base, slope, trial = extra.copy(), extra.copy(), extra.copy(), extra.copy()
    new_cost = 0.0
    for step in range(steps - 1, -1, -1):
        states = in_place + step + 1
        job, failure = market.job_cost[step], market.failure_cost[step]
        cap, net_failure = job, failure
        for layer in range(market.width.shape[1]):
            cap += market.width[step, layer]
            net_failure -= market.credit[step, layer]
        cap = max(min(cap, net_failure), 0.0)

        for state in range(in_place):
            h[state] = hazard.first[step, state]
        born = h[in_place:]
        for birth in range(step + 1):
            born[birth] = hazard.later[np.uint64(step - birth)]
        newborn = extra[states - 1]
        for state in range(states):
            extra[state] = min(extra[state] - newborn, cap)
            base[state] = h[state] * failure
        for layer in range(market.width.shape[1]):
            level, credit = market.level[step, layer], market.credit[step, layer]
            for state in range(states):
                base[state] -= credit * max(h[state] - level, 0.0)
        new_slope = base[states - 1]
        new_cost += newborn + step_days * new_slope

        _slopes(slope, extra, base, h, states, market, step)
        for state in range(states):
            rise = max(step_days * (slope[state] - new_slope), 0.0)
            trial[state] = min(extra[state] + rise, cap)
        _slopes(slope, trial, base, h, states, market, step)
        for state in range(states):
            moved = extra[state] + step_days * (slope[state] - new_slope)
            # Where D could rise at all, holding it still is valid too.
            if trial[state] > extra[state]:
                moved = max(moved, extra[state])
            extra[state] = min(moved, cap)
        if len(record):
            for state in range(states):
                record[step, state] = extra[state]
    for state in range(in_place):
        extra[state] += new_cost
    return extra[:in_place]


@compiled(nogil=True)
def _slopes(
    slope: np.ndarray,
    extra: np.ndarray,
    base: np.ndarray,
    h: np.ndarray,
    states: int,
    market: Market,
    step: int,
) -> None:
    for state in range(states):
        slope[state] = base[state] - h[state] * extra[state]
    bottom = market.job_cost[step]
    for layer in range(market.width.shape[1]):
        width, rate = market.width[step, layer], market.rate[step, layer]
        for state in range(states):
            slope[state] -= rate * min(max(extra[state] - bottom, 0.0), width)
        bottom += width


@compiled(nogil=True)
def occupancy(weights: np.ndarray, renewed: np.ndarray) -> np.ndarray:
    """The chance of each state in each step, if it is `renewed` in that step with this chance."""
    steps, states = renewed.shape
    chance = np.zeros((steps, states))
    now = np.zeros(states)
    for state in range(len(weights)):
        now[state] = weights[state]
    for step in range(steps):
        newborn = len(weights) + step
        for state in range(newborn):
            chance[step, state] = now[state]
            now[newborn] += now[state] * renewed[step, state]
            now[state] *= 1 - renewed[step, state]
    return chance
