"""From one turbine's measurements to its daily summaries, which are all that the farm needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from windmaint.monitoring import normal_behaviour
from windmaint.monitoring.quality import model_inputs, temperatures
from windmaint.monitoring.quality.faults import from_days
from windmaint.monitoring.results import MonitorSettings, SensorFault
from windmaint.monitoring.signals import DAY, TARGETS, ByDay, by_slot
from windmaint.notes import Note, option
from windmaint.validation import InputError

INPUTS = ["power", "ambient_temp", "rotor_speed", "nacelle_temp", "wind_speed", "pitch"]
_LEAST_HOURS = 3  # of steady production, for a day to count
_GLITCH_K = 5.0  # No measurement counts as further than this from its day's median.


@dataclass(frozen=True, eq=False)
class Summary:
    """One turbine's `days` for each signal that has a model, among those that are `watched`."""

    watched: list[str]
    days: dict[str, pd.DataFrame]
    sensor_faults: list[SensorFault]
    warnings: list[Note]
    rows_used: int
    watched_days: int
    last_record: pd.Timestamp
    repairs: Mapping[str, Sequence[pd.Timestamp]] = field(default_factory=dict)


class Fitted:
    """One turbine's models, learnt before `until`, and each steady reading beside them.

    `signals` is indexed by time. The gearbox temperatures among its columns are watched, and so
    are the columns named in `watch`. Raises `InputError` if no temperature can be learnt.
    """

    def __init__(
        self,
        signals: pd.DataFrame,
        until: pd.Timestamp,
        settings: MonitorSettings,
        watch: Sequence[str] = (),
    ) -> None:
        columns = {name: column for name, column in TARGETS.items() if column in signals}
        columns |= {name: name for name in watch}
        if not columns or "power" not in signals or "ambient_temp" not in signals:
            raise InputError("the monitor needs power, ambient_temp and one temperature to watch")
        self.watched, self.until, self._settings = list(columns), until, settings
        self._times = signals.index.tz_convert("UTC")
        rows = signals.reindex(columns=[*INPUTS, *columns.values()]).astype(float)
        rows = rows.set_axis(self._times).set_axis([*INPUTS, *columns], axis=1)
        needed = rows.power.notna() & (rows.ambient_temp.notna() | rows.nacelle_temp.notna())
        self._rows_used = int((needed & rows[self.watched].notna().any(axis=1)).sum())
        rows = by_slot(rows)
        self._recorded = ByDay(rows.index).days
        self._require(int((self._recorded < until).sum()), "records", self.watched[0])

        air_as_read = rows.ambient_temp
        rows, self._input_faults = model_inputs.checked(rows, rows.index < until)
        rows = rows[rows.power.notna()]
        powered_days = rows.index[rows.index < until].floor("D").nunique()
        self._require(powered_days, "a measurement of power", self.watched[0])
        inputs = normal_behaviour.conditions(rows, rows.index < until)
        inputs = inputs[inputs.ambient.notna() | (inputs.index >= until)]
        training = inputs.index < until
        self._by_day, self._hours = ByDay(inputs.index), inputs.hours.to_numpy()
        self._load, self._air = inputs.load.to_numpy(), inputs.ambient.to_numpy()
        self._warnings: list[Note] = []
        self.measured = self._learnable(rows[self.watched].reindex(inputs.index))
        expected = normal_behaviour.expected(inputs, self.measured.to_numpy(), training)
        self.expected = pd.DataFrame(expected, inputs.index, self.measured.columns)
        # A doubted reading of the air may yet be true, and then the conditions are strange.
        air = inputs.ambient.fillna(air_as_read.reindex(inputs.index))
        self._familiar = normal_behaviour.familiar(inputs.assign(ambient=air), training)

    def _learnable(self, measured: pd.DataFrame) -> pd.DataFrame:
        trained = self._by_day.days + DAY <= self.until
        for signal in self.watched:
            hours = self._by_day.total(np.where(measured[signal].notna(), self._hours, 0))
            days = int((hours[trained] >= _LEAST_HOURS).sum())
            try:
                self._require(days, "steady production and working sensors", signal)
            except InputError as error:
                self._warnings.append(Note(str(error), "signal_not_fitted"))
                measured = measured.drop(columns=signal)
        if measured.columns.empty:
            raise InputError(self._warnings[0])
        return measured

    def _require(self, days: int, what: str, signal: str) -> None:
        if days < self._settings.min_training_days:
            raise InputError(
                f"too little training data for the {signal} temperature: {days} days before "
                f"{self.until:%Y-%m-%d} have {what}, and {self._settings.min_training_days} are "
                f"needed. Add earlier records, or move {option('train_until')} later"
            )

    def on_steady_rows(self, values: pd.Series) -> np.ndarray:
        """`values`, which are indexed by time, at the rows of `measured`; 0 where absent."""
        return by_slot(values).reindex(self.measured.index, fill_value=0).to_numpy()

    def days(self, signal: str, added_k: np.ndarray | float = 0.0) -> pd.DataFrame:
        """A row for each day with three hours of steady production, from that day's measurements.

        ``level_k`` is the mean of measured less expected. ``excess_k`` is that of the hours in
        familiar conditions, and ``unfamiliar_k`` that of the others. ``judged`` is when the day
        was known to be over, which is never for the last one. `added_k` is put on each measurement.
        """
        by_day, expected = self._by_day, self.expected[signal].to_numpy()
        measured = self.measured[signal].to_numpy() + added_k
        residual = measured - expected
        hours = np.where(np.isnan(residual), 0, self._hours)
        usable = by_day.total(hours) >= _LEAST_HOURS
        used = usable[by_day.day_of_reading] & (hours > 0)
        floor, median = by_day.quantiles(residual, 0.1, 0.5)
        centre = median[by_day.day_of_reading]
        calm = residual.clip(centre - _GLITCH_K, centre + _GLITCH_K)

        def mean(values: np.ndarray, rows: np.ndarray, least_hours: float = 1) -> np.ndarray:
            weights = np.where(rows, hours, 0)
            total = by_day.total(weights)
            return by_day.total(weights * values) / np.where(total >= least_hours, total, np.nan)

        jumps = np.full(len(residual), np.nan)
        jumps[used] = np.diff(residual[used], prepend=np.nan)
        drop, lower, upper, rise = by_day.quantiles(jumps, 0, 0.25, 0.75, 1)
        columns = {
            "excess_k": mean(calm, self._familiar, _LEAST_HOURS),
            "unfamiliar_k": mean(calm, ~self._familiar, _LEAST_HOURS),
            "level_k": mean(calm, used),
            "light_load_k": mean(calm, self._load < 0.5),
            "heavy_load_k": mean(calm, self._load >= 0.5),
            "load": mean(self._load, used),
            "measured_c": mean(measured, used),
            "ambient_c": by_day.mean(np.where(used, self._air, np.nan)),
            "floor_k": floor,
            "rise_k": rise,
            "drop_k": drop,
            "jitter_k": (upper - lower) / 2,
            "swing_k": by_day.deviation(np.where(used, measured, np.nan)),
            "expected_swing_k": by_day.deviation(np.where(used, expected, np.nan)),
        }
        days = by_day.days[usable]
        following = self._times.searchsorted(days + DAY)
        judged = self._times[following.clip(max=len(self._times) - 1)]
        timing = {
            "judged": judged.where(following < len(self._times)),
            "training": days + DAY <= self.until,
        }
        return pd.DataFrame({name: day[usable] for name, day in columns.items()} | timing, days)

    def summary(self, repairs: Mapping[str, Sequence[pd.Timestamp]] | None = None) -> Summary:
        """Every signal's screened days. `repairs` holds the days of logged work on each signal."""
        repairs, last = repairs or {}, self._times[-1]
        unscreened = {signal: self.days(signal) for signal in self.measured}
        changes = {signal: temperatures.marked_changes(days) for signal, days in unscreened.items()}
        screened, faults = {}, list(self._input_faults)
        for signal, days in unscreened.items():
            others = [changes[other] for other in changes if other != signal]
            screening = temperatures.screen(days, others, repairs.get(signal, ()))
            screened[signal] = with_screening(days, screening)
            for kind, flagged in screening.faults.items():
                faults += from_days(signal, kind, flagged, days.index, last)
        watched_days = int((self._recorded >= self.until.floor("D")).sum())
        return Summary(
            self.watched,
            screened,
            faults,
            list(self._warnings),
            self._rows_used,
            watched_days,
            last,
            repairs,
        )


def with_screening(days: pd.DataFrame, screening: temperatures.Screening) -> pd.DataFrame:
    """`days` with their `screening`, and without the columns that served only for it."""
    columns = {
        name: np.where(screening.withheld, np.nan, days[name])
        for name in ("excess_k", "unfamiliar_k", "level_k")
    }
    kept = ("light_load_k", "heavy_load_k", "load", "measured_c", "ambient_c", "judged", "training")
    columns |= {name: days[name].array for name in kept}
    columns["expected_c"] = days.measured_c.to_numpy() - days.level_k.to_numpy()
    for name in ("withheld", "doubted", "regime", "repaired", "sudden"):
        columns[name] = getattr(screening, name)
    return pd.DataFrame(columns, days.index)
