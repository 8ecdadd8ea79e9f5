"""The ``gearbox`` section of params.yaml. The defaults are the reference settings."""

from datetime import date
from typing import Self

import pandas as pd
from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from windmaint.monitoring.watch import MonitorSettings
from windmaint.optimisers import Budget
from windmaint.validation import Frozen


class Pump(Frozen):
    """Turbine A's simulated fault: cooling fades from `fades_from` until it is `repaired`."""

    fades_from: date = date(2015, 5, 1)
    repaired: date = date(2015, 9, 11)
    cooling_left: float = Field(0.1, ge=0, le=1)

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.fades_from >= self.repaired:
            raise ValueError("fades_from must be before repaired")
        return self


class Source(Frozen):
    """Which records the study runs on. Without a `file`, the temperatures are simulated."""

    file: str | None = None
    credit: str = "ENGIE, La Haute Borne open data (Etalab Open Licence 2.0)"
    timezone: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)
    train_until: date = date(2015, 1, 1)
    turbine_a: str = "A"
    turbine_b: str = "B"
    healthy: tuple[str, ...] = Field(("B",), min_length=1)
    pump: Pump = Pump()

    @property
    def until(self) -> pd.Timestamp:
        return pd.Timestamp(self.train_until, tz="UTC")

    @property
    def roles(self) -> dict[str, str]:
        """The turbines that stand for the paper's faulty A and healthy B."""
        return {"A": self.turbine_a, "B": self.turbine_b}

    @property
    def labels(self) -> dict[str, str]:
        """The variant and the stamp of this run's outputs."""
        if self.file:
            return {"variant": "field", "stamp": f"Real records: {self.credit}"}
        return {"stamp": "Measured weather and power, simulated temperatures"}


class Forecast(Frozen):
    """The paper's method. `alpha` is the reference bandwidth; `other_alphas` are tried too."""

    modes: int = Field(4, ge=1, le=12)
    alpha: PositiveFloat = 1000.0
    other_alphas: tuple[PositiveFloat, ...] = (100.0, 10000.0)
    window: int = Field(256, ge=16, le=4096)
    clustering: Budget = Budget(population=20, iterations=100)
    budget: Budget = Budget(population=10, iterations=10)
    field_effort: PositiveInt = 2
    tuning_rows: int = Field(2000, ge=100)
    training_rows: int = Field(8000, ge=100)
    seeds: PositiveInt = 3

    @property
    def alphas(self) -> list[float]:
        """Every bandwidth penalty to try, in rising order."""
        return sorted({self.alpha, *self.other_alphas})

    def for_source(self, source: Source) -> Self:
        """These settings, with `field_effort` times the iterations if the records are real."""
        if source.file is None:
            return self
        iterations = self.budget.iterations * self.field_effort
        return self.replace(budget=self.budget.replace(iterations=iterations), field_effort=1)


class Injections(Frozen):
    """The faults that test the methods. `most_false_alarms` is for each turbine-year."""

    sizes_k: tuple[PositiveFloat, ...] = Field((1, 2, 4, 8), min_length=1)
    days: int = Field(60, ge=5)
    starts: PositiveInt = 12
    most_false_alarms: float = Field(2.0, ge=0)


class Parameters(Frozen):
    source: Source = Source()
    field: Source = Source()
    forecast: Forecast = Forecast()
    monitor: MonitorSettings = MonitorSettings()
    injected: Injections = Injections()

    @model_validator(mode="after")
    def _source_is_bundled(self) -> Self:
        named = {self.source.turbine_a, self.source.turbine_b, *self.source.healthy}
        if self.source.file or named - {"A", "B"}:
            raise ValueError("source is the bundled turbines A and B; name your own under field")
        return self
