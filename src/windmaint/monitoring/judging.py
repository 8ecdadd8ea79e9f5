"""Judge one signal on every turbine: learn new normals, compare neighbours, run the CUSUM test."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windmaint.monitoring import neighbours
from windmaint.monitoring.cusum import Limits, accumulate, build_up, episodes, limits_for
from windmaint.monitoring.quality.temperatures import LEARNING_DAYS
from windmaint.monitoring.results import Alarm, MonitorSettings, Notice
from windmaint.monitoring.signals import DAY, TARGETS

_NEIGHBOURLY_SHARE = 0.8  # of the least allowance
_LEAST_COMPARED_DAYS = 20  # of training, to set the limits against neighbours
#: Alone, the allowance grows by this for each kelvin of air outside the range of training's days.
_EXTRAPOLATION = 0.3


def relearnt(days: pd.DataFrame, farm_k: np.ndarray) -> pd.DataFrame:
    """`days` measured from the normal of their regime, whose level is ``offset_k``.

    `farm_k` is what the neighbours show on each day, or NaN. While a new normal is being learnt,
    no day is judged.
    """
    regime, training = days.regime.to_numpy(), days.training.to_numpy()
    if not regime.any():
        return days.assign(offset_k=0.0)
    apart = days.level_k.to_numpy() - np.nan_to_num(farm_k)
    offset = np.zeros(len(days))
    # A repair during training leaves the model between two normals, and true to neither.
    for number in np.unique(regime if regime[training].any() else regime[regime > 0]):
        members = np.flatnonzero((regime == number) & ~np.isnan(apart))
        learning = members[: max(LEARNING_DAYS, training[members].sum())]
        if len(learning):
            offset[regime == number] = np.median(apart[learning])
            offset[learning[~training[learning]]] = np.nan
    sizes = ("excess_k", "unfamiliar_k", "level_k", "light_load_k", "heavy_load_k")
    moved = {name: days[name] - offset for name in sizes}
    return days.assign(**moved, expected_c=days.expected_c + offset, offset_k=offset)


class Comparison:
    """One signal's days on each turbine, side by side, unless each is to be judged `alone`."""

    def __init__(self, signal: str, turbines: Mapping[str, pd.DataFrame], alone: bool) -> None:
        self.signal = signal
        # Grease and fans make other parts wander for weeks, where a gearbox's oil holds it steady.
        self._spreads = 1 if signal in TARGETS else 2
        self.alone = alone or len(turbines) < neighbours.LEAST_TURBINES
        self._before_learning = self._references(turbines, "level_k")
        self.days = {name: self.relearnt(name, days) for name, days in turbines.items()}
        self._familiar = self._references(self.days, "excess_k")
        self._unfamiliar = self._references(self.days, "unfamiliar_k")

    def _references(self, turbines: Mapping[str, pd.DataFrame], column: str) -> pd.DataFrame:
        if self.alone:
            return pd.DataFrame(columns=list(turbines), dtype=float)
        return neighbours.references(_side_by_side(turbines, column))

    def relearnt(self, turbine: str, days: pd.DataFrame) -> pd.DataFrame:
        """A turbine's screened `days`, measured from the normal of their regime."""
        return relearnt(days, self._before_learning[turbine].reindex(days.index).to_numpy())

    def case(self, turbine: str, days: pd.DataFrame, settings: MonitorSettings) -> "Case":
        """A turbine's relearnt `days` beside its neighbours', with limits from training."""
        # The last day may still gain rows. It has served the neighbours, but has no verdict.
        days = days[days.judged.notna() | days.training]
        farm_k = self._familiar[turbine].reindex(days.index).to_numpy()
        unfamiliar_farm_k = self._unfamiliar[turbine].reindex(days.index).to_numpy()
        excess_k, training = days.excess_k.to_numpy(), days.training.to_numpy()
        apart_k = excess_k - farm_k
        compared = training & ~np.isnan(apart_k)
        enough = compared.sum() >= _LEAST_COMPARED_DAYS
        healthy_k = apart_k[compared] if enough else excess_k[training]
        least_k = settings.min_allowance_k
        return Case(
            days,
            farm_k,
            days.unfamiliar_k.to_numpy() - np.nan_to_num(unfamiliar_farm_k).clip(0),
            settings.unfamiliar_margin_k,
            limits_for(excess_k[training], least_k, self._spreads),
            limits_for(healthy_k, _NEIGHBOURLY_SHARE * least_k, self._spreads),
        )

    def notices(
        self, until: pd.Timestamp, last: pd.Timestamp, settings: MonitorSettings
    ) -> list[Notice]:
        """The rises that the neighbours excuse, judged as one turbine's would be alone."""
        if self.alone:
            return []
        shared_k = neighbours.shared(_side_by_side(self.days, "excess_k"))
        unfamiliar_k = neighbours.shared(_side_by_side(self.days, "unfamiliar_k"))
        over = shared_k.index + DAY
        healthy_k = shared_k[over <= until].dropna().to_numpy()
        limits = limits_for(np.append(healthy_k, 0), settings.min_allowance_k, self._spreads)
        counted_k = np.fmax(shared_k, _beyond(unfamiliar_k, settings.unfamiliar_margin_k))
        size_k = np.where(counted_k == shared_k, shared_k, unfamiliar_k)
        shares = (counted_k / settings.caution - limits.allowance_k) / limits.threshold_kelvin_days
        evidence = accumulate(np.where((over > until) & (over <= last), shares, np.nan))
        notices = []
        for start, end in episodes(evidence):
            excess_k = _rounded(np.median(size_k[build_up(evidence, start)[-3:]]))
            ongoing = end == len(over)
            finish = last if ongoing else over[end]
            notices.append(Notice(self.signal, over[start], finish, excess_k, ongoing))
        return notices


@dataclass(frozen=True, eq=False)
class Case:
    """One signal on one turbine. A day without `farm_k` is held to the limits for one `alone`."""

    days: pd.DataFrame
    farm_k: np.ndarray
    unfamiliar_k: np.ndarray
    margin_k: float
    alone: Limits
    compared: Limits

    def weigh(self, cautions: np.ndarray) -> dict[str, np.ndarray]:
        """Each day's ``size_k``, ``allowance_k`` and ``evidence``, a row for each threshold."""
        lonely, caution = np.isnan(self.farm_k), cautions[:, None]
        alone_k = self.alone.allowance_k + _EXTRAPOLATION * _strange_air_k(self.days)
        allowance_k = caution * np.where(lonely, alone_k, self.compared.allowance_k)
        threshold = caution * np.where(
            lonely, self.alone.threshold_kelvin_days, self.compared.threshold_kelvin_days
        )
        apart_k = self.days.excess_k.to_numpy() - np.nan_to_num(self.farm_k)
        beyond_k = self.unfamiliar_k - self.margin_k
        counts = beyond_k > np.fmax(apart_k, allowance_k)
        shares = (np.where(counts, beyond_k, apart_k) - allowance_k) / threshold
        shares[:, self.days.training.to_numpy()] = np.nan
        repaired = self.days.repaired.to_numpy()
        return {
            "size_k": np.where(counts, self.unfamiliar_k, apart_k),
            "allowance_k": allowance_k,
            "evidence": np.array([accumulate(row, repaired) for row in shares]),
        }

    def judged(self, caution: float) -> pd.DataFrame:
        """The days with ``neighbours_k`` and the columns of `weigh`."""
        weighed = {name: rows[0] for name, rows in self.weigh(np.array([caution])).items()}
        return self.days.assign(neighbours_k=self.farm_k, **weighed)


def alarms(days: pd.DataFrame, signal: str, last: pd.Timestamp) -> list[Alarm]:
    """The alarms in a signal's judged `days`, on a turbine whose `last` record is then."""
    evidence, found = days.evidence.to_numpy(), []
    for start, end in episodes(evidence):
        rising = days.iloc[build_up(evidence, start)]
        farm_k = rising.neighbours_k.fillna(0)
        light_k, heavy_k = (
            (rising[name] - farm_k).dropna().tail(3) for name in ("light_load_k", "heavy_load_k")
        )
        ongoing = end == len(days)
        alarm = Alarm(
            signal,
            start=days.judged.iloc[start],
            end=last if ongoing else days.judged.iloc[end],
            excess_k=_rounded(rising.size_k.tail(3).median()),
            ongoing=ongoing,
            since=rising.index[0],
            load_percent=_rounded(100 * rising.load.mean()),
            light_load_k=_rounded(light_k.median()) if len(light_k) else None,
            heavy_load_k=_rounded(heavy_k.median()) if len(heavy_k) else None,
        )
        found.append(alarm)
    return found


def _strange_air_k(days: pd.DataFrame) -> np.ndarray:
    air_c = days.ambient_c.to_numpy()
    coldest, warmest = np.nanquantile(air_c[days.training.to_numpy()], [0.02, 0.98])
    return np.fmax(np.maximum(coldest - air_c, air_c - warmest), 0)


def _side_by_side(turbines: Mapping[str, pd.DataFrame], column: str) -> pd.DataFrame:
    """A column for each turbine, without the days on which its sensor is in doubt."""
    columns = {name: days[column][~days.doubted.to_numpy()] for name, days in turbines.items()}
    return pd.concat(columns, axis=1, sort=True)


def _beyond(size_k: pd.Series, margin_k: float) -> pd.Series:
    return (size_k - margin_k).where(size_k > margin_k)


def _rounded(value: float) -> float:
    return round(float(value), 2)
