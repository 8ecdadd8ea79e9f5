"""Monte Carlo simulation of a maintenance policy, event by event."""

from typing import NamedTuple, Self

import numpy as np

from windmaint.compiling import compiled
from windmaint.planning.model import Parts, Schedule, Terms
from windmaint.planning.simulation.budget import simulate_schedule
from windmaint.planning.simulation.outcomes import Simulation
from windmaint.planning.simulation.random_numbers import STRIDE, uniform
from windmaint.reliability.weibull import DAYS_PER_YEAR, age_at_survival
from windmaint.validation import InputError


class Policy(NamedTuple):
    """When the crew replaces a working part: once its age has reached a limit, in days.

    ``visit_limits[visit, part]`` applies at the planned visit on ``visit_days[visit]``.
    ``callout_limits[period, part]`` applies whenever the crew is called out, with the horizon cut
    into equal periods. A planned visit that replaces nothing costs `idle_share` of the visit cost.

    >>> Policy.from_schedule(Schedule(np.array([2.0]), np.array([[True, False]]))).visit_limits
    array([[ 0., inf]])
    """

    visit_days: np.ndarray
    visit_limits: np.ndarray
    callout_limits: np.ndarray
    idle_share: float = 1.0

    @classmethod
    def from_schedule(cls, schedule: Schedule) -> Self:
        """Replace what the schedule says, whatever its age, and nothing at a call-out."""
        never = np.full((1, schedule.replace.shape[1]), np.inf)
        return cls(schedule.years * DAYS_PER_YEAR, np.where(schedule.replace, 0.0, np.inf), never)

    @classmethod
    def checks(
        cls, parts: Parts, terms: Terms, months: float, reliability: float, idle_share: float = 1.0
    ) -> Self:
        """The paper's Model 2: at each check, replace what has aged past this reliability."""
        days = np.arange(1, np.ceil(terms.years * 12 / months)) * months / 12 * DAYS_PER_YEAR
        limits = age_at_survival(reliability, parts.shape, parts.scale_days)
        never = np.full((1, len(parts)), np.inf)
        return cls(days, np.tile(limits, (len(days), 1)), never, float(idle_share))


class Monitoring(NamedTuple):
    """Condition monitoring. A failure caught in time becomes a planned replacement.

    That happens with ``caught_share[part]``, `early_days` before the part would have failed. It
    pays for a visit and the replacement, but no downtime. Each false alarm costs an inspection.
    """

    caught_share: np.ndarray
    early_days: float = 0.0
    false_alarms_per_year: float = 0.0
    inspection_cost: float = 0.0


def options_in_use(parts: Parts, terms: Terms) -> list[str]:
    """The names of the cost options that apply here, and that a `Policy` knows nothing of."""
    applies = {
        "discount_rate": terms.discount_rate > 0,
        "turbine_cost": terms.turbine_cost > 0,
        "crane_mobilisation": terms.crane_mobilisation > 0 and parts.needs_crane.any(),
        "weather": parts.delays is not None and (terms.price > 0 or terms.standby_cost > 0),
    }
    return [name for name, used in applies.items() if used]


def refuse_options(parts: Parts, terms: Terms) -> None:
    """Raise an `InputError` if `options_in_use` names any."""
    if options := options_in_use(parts, terms):
        raise InputError(
            f"Age limits in a Policy, and Monitoring, cannot take {' or '.join(options)}: use "
            "windmaint.planning.policy.search.find_rule, which takes every option"
        )


def simulate(
    parts: Parts,
    policy: Policy,
    terms: Terms,
    *,
    runs: int,
    seed: int,
    monitoring: Monitoring | None = None,
    skip: int = 0,
) -> Simulation:
    """Simulate `runs` lives of the parts, after the first `skip` runs of `seed`.

    Under one seed, a part's n-th lifetime in a run is the same whatever the policy, so the
    difference between two policies has far less noise than either cost.

    With discounting, weather, or set-ups for turbines or cranes, the policy must be a fixed
    schedule, with no `monitoring`; its draws are then its own.

    >>> import pandas as pd
    >>> pump = {"component": ["pump"], "shape": 1, "scale_days": 730}
    >>> parts = Parts.from_table(pd.DataFrame(pump).assign(part_cost=900, labour_cost=100))
    >>> policy = Policy.from_schedule(Schedule.empty(parts))
    >>> run = simulate(parts, policy, Terms(years=8, visit_cost=500), runs=10_000, seed=0)
    >>> round(run.mean, -2)
    6000.0
    """
    watched = monitoring is not None
    monitoring = monitoring or Monitoring(np.zeros(len(parts)))
    shapes = (
        policy.visit_limits.shape,
        policy.callout_limits.shape[1:],
        monitoring.caught_share.shape,
    )
    if shapes != ((len(policy.visit_days), len(parts)), (len(parts),), (len(parts),)):
        raise ValueError("the policy and the monitoring need one column for each part")
    if options_in_use(parts, terms) and not watched and not skip and _is_fixed(policy):
        years = policy.visit_days / DAYS_PER_YEAR
        made = policy.visit_days <= terms.days
        schedule = Schedule(np.minimum(years[made], terms.years), policy.visit_limits[made] == 0)
        return simulate_schedule(parts, schedule, terms, runs=runs, seed=seed)
    refuse_options(parts, terms)

    rng = np.random.default_rng(seed)
    costs, failures, caught, planned, draws = _run(
        rng.integers(2**64, size=skip + runs, dtype=np.uint64)[skip:],
        (parts.shape, parts.scale_days, parts.age_days),
        (parts.replacement_cost, parts.failure_cost(terms), terms.visit_cost),
        policy,
        monitoring.caught_share,
        float(monitoring.early_days),
        terms.days,
    )
    if monitoring.false_alarms_per_year:
        false_alarms = rng.poisson(monitoring.false_alarms_per_year * terms.years, runs)
        costs += false_alarms * monitoring.inspection_cost
    part_costs = failures * parts.failure_cost(terms) + caught * terms.visit_cost
    part_costs += (planned + caught) * parts.replacement_cost
    return Simulation(costs, part_costs / runs, failures / runs, draws)


def _is_fixed(policy: Policy) -> bool:
    """Whether the policy does the same whatever the ages."""
    at_visits = np.isin(policy.visit_limits, [0, np.inf]).all()
    return bool(at_visits and np.isinf(policy.callout_limits).all() and policy.idle_share == 1)


@compiled(nogil=True)
def _run(
    keys: np.ndarray,
    lives: tuple[np.ndarray, np.ndarray, np.ndarray],
    prices: tuple[np.ndarray, np.ndarray, float],
    policy: Policy,
    caught_share: np.ndarray,
    early_days: float,
    horizon: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, int]:
    shape, scale, start_age = lives
    replacement_cost, failure_cost, visit_cost = prices
    count = len(shape)
    root = 1 / shape
    worn = (start_age / scale) ** shape
    visit_days = policy.visit_days
    periods = len(policy.callout_limits)
    opportunistic = np.isfinite(policy.callout_limits).any()
    costs = np.zeros(len(keys))
    failures, caught, planned = np.zeros(count), np.zeros(count), np.zeros(count)
    born, due, warned = np.empty(count), np.empty(count), np.zeros(count, np.bool_)
    state = np.empty(count, np.uint64)

    def fit(part: int, now: float, age: float, hazard_so_far: float) -> None:
        """Start a life. It takes two numbers of the part's own stream: its length, its warning."""
        state[part] += np.uint64(2) * STRIDE
        hazard = hazard_so_far - np.log(uniform(state[part]))
        if root[part] == 0.5:  # The usual shapes are spared a power, which is most of the work.
            hazard = np.sqrt(hazard)
        elif root[part] != 1:
            hazard **= root[part]
        left = scale[part] * hazard - age
        seen = caught_share[part] > 0 and uniform(state[part] - STRIDE) < caught_share[part]
        warned[part] = seen and left > early_days
        born[part] = now - age
        due[part] = now + left - early_days if warned[part] else now + left

    for run in range(len(keys)):
        for part in range(count):
            state[part] = keys[run] + (np.uint64(part) << np.uint64(32)) * STRIDE
            fit(part, 0.0, start_age[part], worn[part])
        cost, visit = 0.0, 0
        while True:
            first, now = 0, due[0]
            for part in range(1, count):
                if due[part] < now:
                    first, now = part, due[part]
            worked = False
            while not worked and visit < len(visit_days) and visit_days[visit] <= min(now, horizon):
                day = visit_days[visit]
                for part in range(count):
                    if day - born[part] >= policy.visit_limits[visit, part]:
                        cost += replacement_cost[part]
                        worked = True
                        planned[part] += 1
                        fit(part, day, 0.0, 0.0)
                cost += visit_cost * (1.0 if worked else policy.idle_share)
                visit += 1
            if worked:  # the next failure may now be another part's
                continue
            if now >= horizon:
                break
            if warned[first]:
                cost += replacement_cost[first] + visit_cost
                caught[first] += 1
            else:
                cost += failure_cost[first]
                failures[first] += 1
            fit(first, now, 0.0, 0.0)
            if opportunistic:
                period = min(int(now / horizon * periods), periods - 1)
                for part in range(count):
                    if now - born[part] >= policy.callout_limits[period, part] and part != first:
                        cost += replacement_cost[part]
                        planned[part] += 1
                        fit(part, now, 0.0, 0.0)
        costs[run] = cost
    draws = len(keys) * count + int(failures.sum() + caught.sum() + planned.sum())
    return costs, failures, caught, planned, draws
