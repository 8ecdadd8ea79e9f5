"""The changes that the search tries on a policy, and the rounding that makes it fit for a table."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from windmaint.planning.simulation.farm_arrays import FarmArrays
from windmaint.planning.simulation.policy import (
    AT_FARM,
    AT_TURBINE,
    OWN_VISIT,
    WITH_CRANE,
    OpportunisticPolicy,
)
from windmaint.reliability.weibull import DAYS_PER_YEAR

#: Changes a policy by a factor; the inverse factor changes it the other way.
Move = Callable[[OpportunisticPolicy, float], OpportunisticPolicy]
MONTH = DAYS_PER_YEAR / 12
_EVERYWHERE = [AT_TURBINE, AT_FARM, WITH_CRANE, OWN_VISIT]


def visit_patterns(
    farm: FarmArrays, policy: OpportunisticPolicy, crane: bool, scheduled: np.ndarray
) -> Iterator[OpportunisticPolicy]:
    """Planned visits, or planned cranes: none, the `scheduled` ones, or any after a long gap."""
    yield _with_visits(policy, crane, np.zeros_like(scheduled), 0)
    spacing = farm.days / (scheduled.sum() + 1) if scheduled.any() else farm.days / 3
    first = policy.dates[scheduled].min(initial=farm.days)
    for gap in (0, spacing / 2):
        yield _with_visits(policy, crane, scheduled, gap)
    if first < spacing / 2:
        # Only the visit that catches up with parts which are worn already.
        yield _with_visits(policy, crane, policy.dates == first, 0)
    for gap in spacing * np.array([1.3, 1, 0.7, 0.4]):
        window = (policy.dates >= min(gap, first)) & (policy.dates <= farm.days - 0.7 * gap)
        yield _with_visits(policy, crane, window, gap)


def visit_moves(farm: FarmArrays, crane: bool, scheduled: np.ndarray) -> list[Move]:
    """Change the gap, or move the first or the last planned date."""

    def change_gap(policy: OpportunisticPolicy, factor: float) -> OpportunisticPolicy:
        marked, gap = _visits(policy, crane)
        return _with_visits(policy, crane, marked, gap * factor)

    def move_end(policy: OpportunisticPolicy, factor: float, last: bool) -> OpportunisticPolicy:
        marked, gap = _visits(policy, crane)
        if not marked.any():
            return policy
        # Distances from this end of the horizon, so that both ends are handled alike.
        distance = farm.days - policy.dates if last else policy.dates
        edge = distance[marked].min()
        if factor > 1:
            return _with_visits(policy, crane, marked & (distance > edge * factor), gap)
        outside = distance < edge
        if np.all(scheduled[marked]):
            outside &= scheduled
        reach = min(edge * factor, distance[outside].max(initial=0))
        return _with_visits(policy, crane, marked | (outside & (distance >= reach)), gap)

    return [change_gap, partial(move_end, last=False), partial(move_end, last=True)]


def _visits(policy: OpportunisticPolicy, crane: bool) -> tuple[np.ndarray, float]:
    return (
        (policy.crane_planned, policy.crane_gap)
        if crane
        else (policy.crew_planned, policy.crew_gap)
    )


def _with_visits(
    policy: OpportunisticPolicy, crane: bool, marked: np.ndarray, gap: float
) -> OpportunisticPolicy:
    if crane:
        return policy._replace(crane_planned=marked, crane_gap=gap)
    return policy._replace(crew_planned=marked, crew_gap=gap)


def seasons(farm: FarmArrays, scheduled: np.ndarray) -> list[np.ndarray]:
    """Ever shorter seasons by type and month: the cheap months, and those that are `scheduled`."""
    least = farm.job_cost.min(axis=1, keepdims=True)
    found = [np.ones(farm.job_cost.shape, bool)]
    for premium in (1, 0.5, 0.25, 0.1, 0.03):
        months = (farm.job_cost <= least * (1 + premium)) | scheduled
        if not np.array_equal(months, found[-1]):
            found.append(months)
    return found


def _change_season(
    farm: FarmArrays, component_types: np.ndarray, policy: OpportunisticPolicy, factor: float
) -> OpportunisticPolicy:
    """Close the most expensive open month, or open the cheapest closed one."""
    cost, months = farm.job_cost[component_types], policy.months.copy()
    if factor > 1:
        highest = np.where(months[component_types], cost, 0).max(axis=1, keepdims=True)
        kept = months[component_types] & (cost < highest)
        months[component_types] = np.where(
            kept.any(axis=1, keepdims=True), kept, months[component_types]
        )
    else:
        months[component_types] |= cost <= np.where(months[component_types], np.inf, cost).min(
            axis=1, keepdims=True
        )
    return policy._replace(months=months)


def limit_moves(farm: FarmArrays, component_types: np.ndarray) -> list[Move]:
    """For these component types: scale or drop limits, move the stop, or change the season."""
    columns = [[OWN_VISIT]]
    if turbines_matter(farm):
        columns += [[AT_TURBINE], [AT_FARM]]
    if crane_matters(farm) and farm.needs_crane[component_types].any():
        columns += [[WITH_CRANE], [AT_TURBINE, AT_FARM]]
    return [
        partial(_scale, farm, component_types, _EVERYWHERE),
        partial(_stop_sooner, farm, component_types),
        partial(_change_season, farm, component_types),
        *(partial(_scale, farm, component_types, each) for each in columns),
        *(partial(_drop, component_types, each) for each in ([OWN_VISIT], _EVERYWHERE)),
    ]


def phase_moves(policy: OpportunisticPolicy, component_types: np.ndarray) -> list[Move]:
    """For these component types: scale the limits of each phase, if they have several."""
    phases = (np.diff(policy.until[component_types], prepend=0) > 0).sum(axis=1).max()
    columns = [_EVERYWHERE]
    if np.isfinite(policy.limits[component_types, :, OWN_VISIT]).any():
        columns.append([OWN_VISIT])
    return [
        partial(_scale_phase, component_types, phase, each)
        for phase in range(phases if phases > 1 else 0)
        for each in columns
    ]


def _scale(
    farm: FarmArrays,
    component_types: np.ndarray,
    columns: list[int],
    policy: OpportunisticPolicy,
    factor: float,
) -> OpportunisticPolicy:
    limits, until = policy.limits[component_types], policy.until[component_types]
    if factor < 1 and np.isinf(limits[..., columns]).all():
        # Try a limit where there was none: well above the others, or else late in life.
        others = np.where(np.isfinite(limits), limits, 0).max(axis=2, keepdims=True)
        late = (
            0.8
            * np.minimum(farm.scale_days, _oldest(farm) + 0.6 * farm.days)[component_types, None]
        )
        unused = until[:, -1:] == 0
        fresh = np.where(unused, late, np.inf)[..., None]
        limits[..., columns] = np.where(others > 0, others / factor**3, fresh)
        until = np.where(unused, np.maximum(farm.days - late / 2, farm.days / 2), until)
    limits[..., columns] *= factor
    return _with_rows(policy, component_types, limits, until)


def _scale_phase(
    component_types: np.ndarray,
    phase: int,
    columns: list[int],
    policy: OpportunisticPolicy,
    factor: float,
) -> OpportunisticPolicy:
    limits = policy.limits[component_types]
    limits[:, phase, columns] *= factor
    return _with_rows(policy, component_types, limits, policy.until[component_types])


def _stop_sooner(
    farm: FarmArrays, component_types: np.ndarray, policy: OpportunisticPolicy, factor: float
) -> OpportunisticPolicy:
    until = policy.until[component_types]
    stop = until[:, -1:]
    moved = farm.days - np.maximum(farm.days - stop, MONTH) * factor
    until = np.where(until == stop, moved, np.minimum(until, moved))
    return _with_rows(policy, component_types, policy.limits[component_types], until)


def _drop(
    component_types: np.ndarray, columns: list[int], policy: OpportunisticPolicy, _: float
) -> OpportunisticPolicy:
    limits = policy.limits[component_types]
    limits[..., columns] = np.inf
    return _with_rows(policy, component_types, limits, policy.until[component_types])


def _with_rows(
    policy: OpportunisticPolicy, component_types: np.ndarray, limits: np.ndarray, until: np.ndarray
) -> OpportunisticPolicy:
    policy = policy._replace(limits=policy.limits.copy(), until=policy.until.copy())
    policy.limits[component_types], policy.until[component_types] = limits, until
    return policy


def turbines_matter(farm: FarmArrays) -> bool:
    """Whether a crew at this turbine differs from one elsewhere on the farm."""
    return farm.turbine_cost > 0 and len(farm.first_part) > 2


def crane_matters(farm: FarmArrays) -> bool:
    """Whether a crew with a crane differs from one without."""
    return farm.crane_mobilisation > 0 and bool(farm.needs_crane.any())


def _oldest(farm: FarmArrays) -> np.ndarray:
    oldest = np.zeros(len(farm.shape))
    np.maximum.at(oldest, farm.component_type, farm.age_days)
    return oldest


def tidy(farm: FarmArrays, policy: OpportunisticPolicy) -> OpportunisticPolicy:
    """The policy as its table will print it, so that what is priced is what is printed."""
    until = np.minimum(_rounded(np.maximum(policy.until, 0)), farm.days)
    limits = _rounded(np.maximum(policy.limits, 0.01))
    limits[limits > (_oldest(farm)[:, None] + until)[..., None]] = np.inf
    limits[np.diff(until, prepend=0) == 0] = np.inf
    limits[farm.shape <= 1] = np.inf
    limits[..., AT_FARM] = np.minimum(limits[..., AT_FARM], limits[..., OWN_VISIT])
    limits[..., AT_TURBINE] = np.minimum(limits[..., AT_TURBINE], limits[..., AT_FARM])
    if not turbines_matter(farm):
        limits[..., AT_FARM] = limits[..., AT_TURBINE]
    limits[..., WITH_CRANE] = np.minimum(limits[..., WITH_CRANE], limits[..., AT_FARM])
    limits[~farm.needs_crane | (not crane_matters(farm)), :, WITH_CRANE] = np.inf
    if len(policy.dates) == 0:
        limits[..., OWN_VISIT] = np.inf
    stop = np.where(np.isfinite(limits).any(axis=2), until, 0).max(axis=1, keepdims=True)
    return policy._replace(
        limits=limits,
        until=np.minimum(until, stop),
        crew_gap=round(policy.crew_gap / MONTH) * MONTH if policy.crew_planned.any() else 0.0,
        crane_gap=round(policy.crane_gap / MONTH) * MONTH if policy.crane_planned.any() else 0.0,
    )


def _rounded(days: np.ndarray) -> np.ndarray:
    """To a tenth of a year, or to two digits if under a year."""
    years = days / DAYS_PER_YEAR
    digits = np.ceil(1 - np.log10(np.clip(years, 1e-9, 1)))
    return np.round(years * 10**digits) / 10**digits * DAYS_PER_YEAR
