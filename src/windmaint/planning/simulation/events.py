"""A farm that follows a rule, simulated event by event under any terms."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windmaint.compiling import compiled
from windmaint.planning.model import ROUNDING
from windmaint.planning.simulation.farm_arrays import Farm
from windmaint.planning.simulation.outcomes import Simulation
from windmaint.planning.simulation.random_numbers import STRIDE, uniform
from windmaint.reliability.weibull import DAYS_PER_YEAR

#: The columns of `Rule.limits`: the crew is at this turbine, is at the farm, has a crane, is away.
AT_TURBINE, AT_FARM, WITH_CRANE, ALONE = range(4)
# The trees hold the next day on which each of the other three limits is reached, or a part fails.
_FAILURE = AT_TURBINE
_PERIODS = 20
_MONTHS_PER_DAY = 12 / DAYS_PER_YEAR


class Rule(NamedTuple):
    """When to replace a working part. All times are in days, and infinity means never.

    Each kind of part has phases. In the one that runs up to ``until[kind, phase]``, a part is due
    once its age reaches any of ``limits[kind, phase]`` that applies; after the last, it never is.
    Nor is it outside its season, the calendar months marked in ``months[kind]``. Work on a turbine
    puts the crew at it, and work on a crane part brings the crane, so one job can make others due.

    Without a failure, the crew comes only on `dates`, and only if something is due. It comes for a
    part past its `ALONE` limit; on a date marked in `crew_planned`, unless it has been within
    `crew_gap`; and with a crane on one in `crane_planned`, unless one has been within `crane_gap`.
    """

    limits: np.ndarray
    until: np.ndarray
    months: np.ndarray
    dates: np.ndarray
    crew_planned: np.ndarray
    crane_planned: np.ndarray
    crew_gap: float = 0.0
    crane_gap: float = 0.0


@dataclass(frozen=True, eq=False)
class RuleSimulation(Simulation):
    """Also each run's `luck`, and the mean numbers of `planned_visits`, `call_outs` and `cranes`.

    Those are counted in equal periods of the horizon.

    Luck is the cost of the failures that happened, less that of the hazard that the parts were
    exposed to. Its mean is exactly zero, so taking it off a cost removes noise and adds no bias.
    """

    luck: np.ndarray
    planned_visits: np.ndarray
    call_outs: np.ndarray
    cranes: np.ndarray

    @property
    def steadied(self) -> np.ndarray:
        """Each run's cost without the part that its luck explains."""
        luck = self.luck - self.luck.mean()
        spread = (luck * luck).sum()
        slope = (luck * self.costs).sum() / spread if spread else 0.0
        return self.costs - np.clip(slope, 0, 1) * self.luck


def simulate_rule(farm: Farm, rule: Rule, *, runs: int, seed: int, skip: int = 0) -> RuleSimulation:
    """The discounted cost of `runs` lives of the farm, after the first `skip` runs of `seed`.

    Under one seed, a part's n-th lifetime in a run is the same whatever the rule, so the difference
    between two rules has far less noise than either cost.
    """
    kinds, phases, dates = len(farm.shape), rule.until.shape[-1], len(rule.dates)
    arrays = rule.limits, rule.until, rule.months, rule.crew_planned, rule.crane_planned
    shapes = [(kinds, phases, 4), (kinds, phases), (kinds, 12), (dates,), (dates,)]
    if [each.shape for each in arrays] != shapes:
        raise ValueError("the rule needs a row for each kind of part, and a mark for each date")
    if not np.all(rule.limits >= 1e-3) or np.any(np.diff(rule.dates, prepend=0) < 0):
        raise ValueError("age limits must be positive, and dates must increase from 0")
    # What is worth a visit of its own is worth doing at the farm, and so at the turbine.
    limits = rule.limits.astype(float)
    limits[..., AT_FARM] = np.minimum(limits[..., AT_FARM], limits[..., ALONE])
    limits[..., AT_TURBINE] = np.minimum(limits[..., AT_TURBINE], limits[..., AT_FARM])
    limits[~farm.needs_crane, :, WITH_CRANE] = np.inf
    rule = rule._replace(
        limits=limits, crew_gap=float(rule.crew_gap), crane_gap=float(rule.crane_gap)
    )
    # Any weight fixed in advance keeps luck's mean at zero; this one is near a failure's cost.
    wait = np.minimum(farm.scale_days, farm.days) / 2
    weight = farm.failure_cost.mean(axis=1) * np.exp(-farm.decay_per_day * wait)

    keys = np.random.default_rng(seed).integers(2**64, size=skip + runs, dtype=np.uint64)[skip:]
    by_run, by_part = np.zeros((2, runs)), np.zeros((2, len(farm.kind)))
    totals = _Totals(by_run[0], by_run[1], by_part[0], by_part[1], np.zeros((3, _PERIODS)))
    lives = _run(farm, rule, weight, keys, totals)
    place = np.argsort(farm.row)
    planned_visits, call_outs, cranes = totals.counts
    return RuleSimulation(
        costs=totals.costs,
        part_costs=totals.part_costs[place] / runs,
        failures=totals.failures[place] / runs,
        draws=lives,
        luck=totals.luck,
        planned_visits=planned_visits / runs,
        call_outs=call_outs / runs,
        cranes=cranes / runs,
    )


class _Totals(NamedTuple):
    """By run, by part, and the `counts` of planned visits, call-outs and cranes by period."""

    costs: np.ndarray
    luck: np.ndarray
    part_costs: np.ndarray
    failures: np.ndarray
    counts: np.ndarray


_PLANNED_VISITS, _CALL_OUTS, _CRANES = range(3)


@compiled(nogil=True)
def _run(farm: Farm, rule: Rule, weight: np.ndarray, keys: np.ndarray, totals: _Totals) -> int:
    """Add the runs to `totals`, and return the number of lifetimes drawn."""
    # One function with inner ones, because passing this many arrays costs more than the work.
    first_part, kind_of, needs_crane = farm.first_part, farm.kind, farm.needs_crane
    shape, scale = farm.shape, farm.scale_days
    limits = np.zeros((len(shape), 4))  # those in force
    costs, luck, part_costs, failures, counts = totals
    parts, turbines, phases = len(kind_of), len(first_part) - 1, rule.until.shape[1]
    born, due, stake = np.zeros(parts), np.zeros(parts), np.zeros(parts)
    worn, worn_at_start, endures = np.zeros(parts), np.zeros(parts), np.zeros(parts)
    for part in range(parts):
        kind = kind_of[part]
        worn_at_start[part] = min((farm.age_days[part] / scale[kind]) ** shape[kind], 1e12)
    state = np.zeros(parts, np.uint64)
    # A binary tree of minima over the turbines, so that an event costs log(turbines).
    leaves = 1
    while leaves < turbines:
        leaves *= 2
    tree = np.full((2 * leaves, 4), np.inf)
    last_visit_at = np.zeros(turbines, np.int64)
    first_month = farm.start_month + ROUNDING
    season_turns = np.zeros(12, np.bool_)
    for kind in range(len(shape)):
        for month in range(12):
            season_turns[month] |= rule.months[kind, month] != rule.months[kind, month - 1]

    def fit(part: int, now: float, age: float, hazard: float, discount: float) -> None:
        kind = kind_of[part]
        state[part] += STRIDE
        endures[part] = -np.log(uniform(state[part]))
        life = hazard + endures[part]
        if shape[kind] != 1:
            life **= 1 / shape[kind]
        born[part], worn[part] = now - age, hazard
        due[part] = now + max(scale[kind] * life - age, 0.0)
        stake[part] = weight[kind] * discount

    def settle(part: int, now: float, failed: bool, run: int) -> None:
        """Book the luck of a life that ends now."""
        kind = kind_of[part]
        if failed:
            luck[run] += stake[part] * (1 - endures[part])
        else:
            hazard = (now - born[part]) / scale[kind]
            if shape[kind] != 1:
                hazard **= shape[kind]
            luck[run] -= stake[part] * min(hazard - worn[part], endures[part])

    def refresh(turbine: int) -> None:
        fails, at_farm, with_crane, alone = np.inf, np.inf, np.inf, np.inf
        for part in range(first_part[turbine], first_part[turbine + 1]):
            kind = kind_of[part]
            fails = min(fails, due[part])
            at_farm = min(at_farm, born[part] + limits[kind, AT_FARM])
            with_crane = min(with_crane, born[part] + limits[kind, WITH_CRANE])
            alone = min(alone, born[part] + limits[kind, ALONE])
        node = leaves + turbine
        tree[node, _FAILURE], tree[node, AT_FARM] = fails, at_farm
        tree[node, WITH_CRANE], tree[node, ALONE] = with_crane, alone
        while node > 1:
            node //= 2
            for column in range(4):
                tree[node, column] = min(tree[2 * node, column], tree[2 * node + 1, column])

    def earliest(column: int) -> int:
        node = 1
        while node < leaves:
            node *= 2
            if tree[node + 1, column] < tree[node, column]:
                node += 1
        return node - leaves

    def enter_phases(now: float) -> float:
        """Put the limits of this day in force, and return the day on which one next changes."""
        month = int(first_month + now * _MONTHS_PER_DAY)
        change = np.inf
        for later in range(month + 12, month, -1):
            if season_turns[later % 12]:
                change = max((later - first_month) / _MONTHS_PER_DAY, now + 1e-9)
        for kind in range(len(shape)):
            phase = 0
            while phase < phases and rule.until[kind, phase] <= now:
                phase += 1
            in_force = phase < phases and rule.months[kind, month % 12]
            for column in range(4):
                limits[kind, column] = rule.limits[kind, phase, column] if in_force else np.inf
            if phase < phases:
                change = min(change, rule.until[kind, phase])
        for turbine in range(turbines):
            refresh(turbine)
        return change

    visit, lives = 0, len(keys) * parts
    for run in range(len(keys)):
        for part in range(parts):
            state[part] = keys[run] + (np.uint64(part) << np.uint64(32)) * STRIDE
            fit(part, 0.0, farm.age_days[part], worn_at_start[part], 1.0)
        date, change, last_crew, last_crane = 0, -np.inf, -np.inf, -np.inf
        while True:
            now = 0.0 if change < 0 else tree[1, _FAILURE]
            called_out = date == len(rule.dates) or now < rule.dates[date]
            if not called_out:
                now = rule.dates[date]
            if now >= farm.days:
                break
            if now >= change:
                change = enter_phases(now)
                continue
            crane_offered = False
            if not called_out:
                crew = rule.crew_planned[date] and now - last_crew >= rule.crew_gap
                crane = rule.crane_planned[date] and now - last_crane >= rule.crane_gap
                crane_offered = crane and tree[1, WITH_CRANE] <= now
                date += 1
                if not (crew or crane_offered or tree[1, ALONE] <= now):
                    continue

            visit += 1
            period = int(now / farm.days * _PERIODS)
            month = int(first_month + now * _MONTHS_PER_DAY) % 12
            discount = np.exp(-farm.decay_per_day * now)
            cost, crew_here, crane_here = 0.0, called_out, False
            turbine = failed = -1
            if called_out:
                turbine = earliest(_FAILURE)
                failed = first_part[turbine]
                while due[failed] != now:
                    failed += 1
                cost = farm.failure_cost[kind_of[failed], month]
                crane_here = needs_crane[kind_of[failed]]
                last_visit_at[turbine] = visit
                part_costs[failed] += cost * discount
                failures[failed] += 1
                counts[_CALL_OUTS, period] += 1
            while True:
                if turbine < 0:
                    column = AT_FARM
                    if tree[1, AT_FARM] > now and (crane_here or crane_offered):
                        column = WITH_CRANE
                    if tree[1, column] > now:
                        break
                    turbine = earliest(column)
                if not crew_here:
                    cost += farm.visit_cost
                    crew_here = True
                    counts[_PLANNED_VISITS, period] += 1
                if last_visit_at[turbine] != visit:
                    cost += farm.turbine_cost
                    last_visit_at[turbine] = visit
                for part in range(first_part[turbine], first_part[turbine + 1]):
                    kind = kind_of[part]
                    if part != failed:
                        limit = limits[kind, AT_TURBINE]
                        if crane_here or crane_offered:
                            limit = min(limit, limits[kind, WITH_CRANE])
                        if born[part] + limit > now:
                            continue
                        if needs_crane[kind] and not crane_here:
                            cost += farm.crane_mobilisation
                            crane_here = True
                        cost += farm.job_cost[kind, month]
                        part_costs[part] += farm.job_cost[kind, month] * discount
                    settle(part, now, part == failed, run)
                    fit(part, now, 0.0, 0.0, discount)
                    lives += 1
                refresh(turbine)
                turbine = failed = -1
            costs[run] += cost * discount
            if crew_here:
                last_crew = now
            if crane_here:
                last_crane = now
                counts[_CRANES, period] += 1
        for part in range(parts):
            settle(part, farm.days, False, run)
    return lives
