"""An opportunistic age-replacement policy, of which a fixed schedule is a special case."""

from typing import NamedTuple, Self

import numpy as np

from windmaint.planning.model import ROUNDING, Schedule
from windmaint.planning.simulation.farm_arrays import FarmArrays
from windmaint.reliability.weibull import DAYS_PER_YEAR

#: The columns of the age limits: the crew is at this turbine, is at the farm, has a crane, is away.
AT_TURBINE, AT_FARM, WITH_CRANE, OWN_VISIT = range(4)
MONTHS_PER_DAY = 12 / DAYS_PER_YEAR


class OpportunisticPolicy(NamedTuple):
    """When to replace a working part. All times are in days, and infinity means never.

    Each component type has phases. In the one that runs up to ``until[type, phase]``, a part is due
    once its age reaches any of ``limits[type, phase]`` that applies; after the last, it never is.
    Nor is it due outside its season, the calendar months marked in ``months[type]``. Work on a
    turbine puts the crew at it, and work on a crane part brings the crane, so one job can make
    others due. With `by_part`, these tables have a row for each part; a single row serves all.

    Without a failure, the crew comes only on `dates`, and only if something is due. It comes for a
    part past its `OWN_VISIT` limit; on a date marked in `crew_planned`, unless it has been within
    `crew_gap`; and with a crane on one in `crane_planned`, unless one has been within `crane_gap`.
    It also comes for parts that have reached ``date_limits[date, part]``, and then replaces just
    those. A date on which nothing is replaced costs `idle_share` of a visit.

    >>> schedule = Schedule(np.array([2.0]), np.array([[True, False]]))
    >>> OpportunisticPolicy.from_schedule(schedule).date_limits
    array([[ 0., inf]])
    """

    limits: np.ndarray
    until: np.ndarray
    months: np.ndarray
    dates: np.ndarray
    crew_planned: np.ndarray
    crane_planned: np.ndarray
    crew_gap: float = 0.0
    crane_gap: float = 0.0
    date_limits: np.ndarray = np.empty((0, 0))
    idle_share: float = 0.0
    by_part: bool = False

    @classmethod
    def on_dates(cls, dates: np.ndarray, date_limits: np.ndarray, idle_share: float = 1.0) -> Self:
        """Replace working parts on these `dates` alone, and none when something fails."""
        never = np.full((1, 1, 4), np.inf), np.zeros((1, 1)), np.ones((1, 12), bool)
        unmarked = np.zeros(len(dates), bool)
        return cls(*never, dates, unmarked, unmarked, 0.0, 0.0, date_limits, idle_share)

    @classmethod
    def from_schedule(cls, schedule: Schedule) -> Self:
        """Replace what the schedule says, whatever its age."""
        return cls.on_dates(schedule.years * DAYS_PER_YEAR, np.where(schedule.replace, 0.0, np.inf))

    @classmethod
    def at_failures(cls, age_limits: np.ndarray, until: np.ndarray | None = None) -> Self:
        """Whenever a failure brings the crew, replace each part that has reached its age limit.

        `age_limits` has an entry for each part, or ``[part, phase]`` with each phase's end in
        `until`. No visit is planned.
        """
        by_phase = np.reshape(age_limits, (len(age_limits), -1))
        ends = np.broadcast_to(np.inf if until is None else until, by_phase.shape)
        limits = np.full((*by_phase.shape, 4), np.inf)
        limits[..., AT_TURBINE] = limits[..., AT_FARM] = by_phase
        no_dates = np.empty(0), np.empty(0, bool), np.empty(0, bool)
        return cls(limits, ends, np.ones((len(limits), 12), bool), *no_dates, by_part=True)

    def limits_by_epoch(self, farm: FarmArrays) -> tuple[np.ndarray, np.ndarray]:
        """The day on which each epoch of constant limits ends, and ``limits[epoch, type]``."""
        months = np.arange(1, 14 + farm.days * MONTHS_PER_DAY, dtype=int)
        turns = (self.months != np.roll(self.months, 1, axis=1)).any(axis=0)[months % 12]
        first_month = farm.start_month + ROUNDING
        changes = np.union1d(self.until, (months[turns] - first_month) / MONTHS_PER_DAY)
        changes = changes[(changes > 0) & (changes <= farm.days)]
        middles = (np.append(0, changes) + np.append(changes, farm.days + 1e-7)) / 2
        rows = len(self.limits)
        with_never = np.concatenate([self.limits, np.full((rows, 1, 4), np.inf)], axis=1)
        phase = (self.until <= middles[:, None, None]).sum(axis=2)
        limits = with_never[np.arange(rows), phase]
        limits[~self.months.T[(first_month + middles * MONTHS_PER_DAY).astype(int) % 12]] = np.inf
        limits = np.broadcast_to(limits, (len(middles), len(farm.shape), 4)).copy()
        # What is worth a visit of its own is worth doing at the farm, and so at the turbine.
        limits[..., AT_FARM] = np.minimum(limits[..., AT_FARM], limits[..., OWN_VISIT])
        limits[..., AT_TURBINE] = np.minimum(limits[..., AT_TURBINE], limits[..., AT_FARM])
        limits[:, ~farm.needs_crane, WITH_CRANE] = np.inf
        return np.append(changes, np.inf), limits
