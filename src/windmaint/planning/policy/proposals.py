"""First guesses at a policy's age limits, from each single-component subproblem."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from windmaint.planning.policy import subproblem
from windmaint.planning.simulation.farm_arrays import FarmArrays
from windmaint.planning.simulation.policy import (
    AT_FARM,
    AT_TURBINE,
    OWN_VISIT,
    WITH_CRANE,
    OpportunisticPolicy,
)
from windmaint.reliability.weibull import DAYS_PER_YEAR
from windmaint.rounding import BITS, to_bits

_STEPS = 160
_STEPS_PER_BLOCK = 2  # a phase ends where a block does
_AGES = 24
# A further phase must save about this share of the cost of running to failure. Where more than
# three are allowed, a short table is not the aim, and less will do.
_PHASE_WORTH = 1e-5


class Traffic(NamedTuple):
    """Comings per day, in equal periods: to a given turbine, to the farm, and with a crane."""

    turbine: np.ndarray
    farm: np.ndarray
    crane: np.ndarray


class Guess(NamedTuple):
    """What a part cannot know on its own.

    A job must be worth a share of the `turbine` and `crane` set-ups, since other jobs will join it.
    A failure gives the other parts an opening, worth a `credit` on the cost of the visit. A part
    sends for the crew once it is worth a share of the `visit`; with None, it never does.
    """

    turbine: float = 0.5
    crane: float = 0.5
    credit: float = 0.1
    visit: float | None = None


def propose(
    farm: FarmArrays, policy: OpportunisticPolicy, traffic: Traffic, guess: Guess
) -> OpportunisticPolicy:
    """`policy`, with limits and phases that suit its seasons."""
    phases = policy.until.shape[1]
    limits = np.full(policy.limits.shape, np.inf)
    until = np.zeros(policy.until.shape)
    count = np.bincount(farm.component_type)
    scale_of_costs = (count * farm.failure_cost.mean(axis=1) * farm.days / farm.scale_days).sum()
    phase_cost = _PHASE_WORTH * scale_of_costs * min(3 / phases, 1) ** 2
    wearing = np.flatnonzero(farm.shape > 1)
    for component_type in tqdm(wearing, desc="Age limits", delay=6, mininterval=1, leave=False):
        ages, worth = _worth(farm, component_type, policy.months[component_type], traffic, guess)
        # A part that comes of age out of season must wait, so its limit comes forward.
        ages = np.maximum(
            ages - (1 - policy.months[component_type].mean()) ** 2 * DAYS_PER_YEAR / 2, ages / 2
        )
        easiest = (
            WITH_CRANE
            if farm.needs_crane[component_type] and farm.crane_mobilisation
            else AT_TURBINE
        )
        ends = _phase_ends(worth[[easiest, OWN_VISIT]], phases, phase_cost / count[component_type])
        for phase, (start, end) in enumerate(pairwise([0, *ends])):
            within = worth[:, end] - worth[:, start]
            limits[component_type, phase] = np.where(
                within.max(axis=1) > 0, ages[within.argmax(axis=1)], np.inf
            )
            until[component_type, phase:] = end * _STEPS_PER_BLOCK / _STEPS * farm.days
    return policy._replace(limits=limits, until=until)


def _phase_ends(worth: np.ndarray, phases: int, row_cost: float) -> list[int]:
    """The blocks at which to end up to `phases` phases, each with its own best limit."""
    blocks = np.arange(worth.shape[1])
    value = np.full((len(blocks), len(blocks)), -row_cost)
    for column in worth[worth.any(axis=(1, 2))]:
        value += np.maximum((column[None] - column[:, None]).max(axis=2), 0)
    value[blocks[:, None] >= blocks] = -np.inf
    total = np.where(blocks == 0, 0.0, -np.inf)
    ends: list[list[int]] = [[] for _ in blocks]
    best, best_ends = 0.0, ends[0]
    for _ in range(phases):
        through = total[:, None] + value
        total = through.max(axis=0)
        ends = [[*ends[start], end] for end, start in enumerate(through.argmax(axis=0))]
        if total.max() > best:
            best, best_ends = total.max(), ends[total.argmax()]
    return best_ends


def _worth(
    farm: FarmArrays, component_type: int, months: np.ndarray, traffic: Traffic, guess: Guess
) -> tuple[np.ndarray, np.ndarray]:
    """Some ages, and by column of a policy, block and age, what that limit gains up to that block.

    The gain of replacing in a state is weighted by how often the part is offered a crew in it.
    """
    step_days = farm.days / _STEPS
    steps = np.arange(_STEPS)[:, None]
    in_place = np.quantile(
        farm.age_days[farm.component_type == component_type], (np.arange(_AGES) + 0.5) / _AGES
    )
    life = farm.shape[component_type], farm.scale_days[component_type]
    hazards = subproblem.hazards(*life, in_place, farm.days, _STEPS, least=False)
    discount = np.exp(-farm.decay_per_day * step_days * (steps + 0.5))
    job_cost = farm.job_cost[component_type, months].mean() * discount
    failure_cost = (
        farm.failure_cost[component_type].mean() - guess.credit * farm.visit_cost
    ) * discount

    turbine = guess.turbine * farm.turbine_cost if len(farm.first_part) > 2 else 0.0
    crane = guess.crane * farm.crane_mobilisation if farm.needs_crane[component_type] else 0.0
    if guess.visit is None:
        rest = farm.failure_cost[component_type].max()
    else:
        rest = guess.visit * farm.visit_cost + farm.turbine_cost - turbine
    # Capped where a coarse step would overshoot; waiting so briefly costs next to nothing.
    rates = np.minimum(np.transpose(traffic) * months.mean(), 0.5 / step_days)
    rates = rates[np.arange(_STEPS) * len(rates) // _STEPS]
    order = np.argsort(rates.mean(axis=0), kind="stable")
    width = np.array([turbine, rest, crane])[order] * discount
    rate, nothing = np.ascontiguousarray(rates[:, order]), np.zeros(width.shape)
    market = subproblem.Market(
        job_cost.ravel(), failure_cost.ravel(), width, rate, nothing, nothing
    )
    hazard = hazards.table()
    extra = np.zeros(hazard.shape)
    subproblem.solve(hazards, market, step_days, extra)
    gain = extra - job_cost

    # Parts are let run somewhat past their best age, so that both sides of a limit carry weight.
    offered = np.minimum(rates[:, 1:2], 8 / min(farm.scale_days[component_type], farm.days))
    offered = np.maximum(offered, 1 / farm.days)
    renewed = -np.expm1(-(hazard + np.where(gain > 0, offered, 0)) * step_days)
    weight = subproblem.occupancy(np.full(_AGES, 1 / _AGES), renewed) * offered * step_days

    advantage = {
        AT_TURBINE: gain - crane * discount,
        AT_FARM: gain - (crane + turbine) * discount,
        WITH_CRANE: gain - turbine * discount,
    }
    if guess.visit is not None:
        # The gain stops rising where the part sends for the crew, so it cannot tell what a wait
        # would lose. A step's risk stands in for that.
        sends = gain >= 0.999 * width.sum(axis=1, keepdims=True)
        advantage[OWN_VISIT] = np.where(sends, 1, -1) * hazard * failure_cost * step_days
    age = np.hstack([in_place + steps * step_days, np.maximum(steps - steps.T, 0) * step_days])
    ages = np.arange(1, _STEPS + 1) * min(age.max(), 3 * farm.scale_days[component_type]) / _STEPS
    blocks = _STEPS // _STEPS_PER_BLOCK
    cell = (steps // _STEPS_PER_BLOCK + 1) * (_STEPS + 1) + np.searchsorted(ages, age, side="right")
    worth = np.zeros((4, blocks + 1, _STEPS))
    for column, gained in advantage.items():
        weighted = weight * gained
        table = np.bincount(cell.ravel(), weighted.ravel(), (blocks + 1) * (_STEPS + 1))
        from_oldest = table.reshape(blocks + 1, -1)[:, :0:-1]
        worth[column] = from_oldest.cumsum(axis=1)[:, ::-1].cumsum(axis=0)
    # Many limits are all but equally good, so the last digits must not choose among them.
    step = to_bits(np.abs(worth).max(), 1) * 2.0**-BITS or 1.0
    return ages, np.rint(worth / step) * step
