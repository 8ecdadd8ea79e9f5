"""Put faults to the monitor without fitting its models again."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from windmaint.monitoring.cusum import episodes
from windmaint.monitoring.daily import Fitted, with_screening
from windmaint.monitoring.judging import Comparison
from windmaint.monitoring.quality import temperatures
from windmaint.monitoring.results import MonitorSettings, Report
from windmaint.monitoring.watch import judge_farm

#: For each turbine and signal, the days of logged work.
Repairs = Mapping[str, Mapping[str, Sequence[pd.Timestamp]]]


class Trial:
    """The monitor, fitted once to a farm: `turbines` maps each name to its signals.

    No model reads a watched temperature, so a fault adds to that one's residual and to nothing
    else.
    """

    def __init__(
        self,
        turbines: Mapping[str, pd.DataFrame],
        until: pd.Timestamp,
        settings: MonitorSettings,
        watch: Sequence[str] = (),
        repairs: Repairs | None = None,
    ) -> None:
        self.until, self.settings = until, settings
        self._fitted = {
            name: Fitted(signals, until, settings, watch) for name, signals in turbines.items()
        }
        self.summaries = {
            name: fitted.summary((repairs or {}).get(name)) for name, fitted in self._fitted.items()
        }
        self._changes = {
            name: {
                signal: temperatures.marked_changes(fitted.days(signal))
                for signal in fitted.measured
            }
            for name, fitted in self._fitted.items()
        }
        self._comparisons: dict[tuple[str, bool], Comparison] = {}

    def reports(self, alone: bool = False, caution: float = 1.0) -> dict[str, Report]:
        """Each turbine's report on the untouched records, with the limits times `caution`."""
        settings = self.settings.replace(caution=self.settings.caution * caution)
        return judge_farm(self.summaries, self.until, settings, alone)[0]

    def alarms(
        self,
        turbine: str,
        signal: str,
        added_k: pd.Series,
        cautions: Sequence[float] = (1.0,),
        alone: bool = False,
    ) -> list[pd.DatetimeIndex]:
        """When alarms start at each of `cautions`, with `added_k` kelvins on one temperature.

        `added_k` is indexed by the times of the measurements, and lies after training.
        """
        days = self.days_with(turbine, signal, added_k)
        return self.alarms_on(turbine, signal, days, cautions, alone)

    def alarms_on(
        self, turbine: str, signal: str, days: pd.DataFrame, cautions: Sequence[float], alone: bool
    ) -> list[pd.DatetimeIndex]:
        """The same from the result of `days_with`."""
        judged, cusum = self.evidence(turbine, signal, days, cautions, alone)
        return [judged[[start for start, _ in episodes(row)]] for row in cusum]

    def days_with(self, turbine: str, signal: str, added_k: pd.Series) -> pd.DataFrame:
        """A signal's screened days, with `added_k` kelvins on its measurements."""
        fitted = self._fitted[turbine]
        days = fitted.days(signal, fitted.on_steady_rows(added_k))
        others = [changes for name, changes in self._changes[turbine].items() if name != signal]
        repairs = self.summaries[turbine].repairs.get(signal, ())
        return with_screening(days, temperatures.screen(days, others, repairs))

    def evidence(
        self, turbine: str, signal: str, days: pd.DataFrame, cautions: Sequence[float], alone: bool
    ) -> tuple[pd.DatetimeIndex, np.ndarray]:
        """When each of the `days` was judged, and the CUSUM statistic, a row for each threshold."""
        if (signal, alone) not in self._comparisons:
            farm = {n: one.days[signal] for n, one in self.summaries.items() if signal in one.days}
            self._comparisons[signal, alone] = Comparison(signal, farm, alone)
        comparison = self._comparisons[signal, alone]
        case = comparison.case(turbine, comparison.relearnt(turbine, days), self.settings)
        evidence = case.weigh(self.settings.caution * np.array(cautions))["evidence"]
        return pd.DatetimeIndex(case.days.judged).rename(None), evidence
