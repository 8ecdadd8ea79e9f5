"""What `plan` is told: ``farm.planning`` in params.yaml."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import Field, field_validator, model_validator

from windmaint.planning.model import Terms, grid_years
from windmaint.validation import Day


class Planning(Terms):
    """The fields are keywords of `plan`, which describes them. Its tables are given as paths."""

    step_months: int = Field(3, ge=1, le=1200)
    start: Day | None = None
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()
    turbines: int | None = Field(None, ge=1)
    compare: str | None = None
    weather: str | None = None
    power_curve: str | None = None
    gap: float | None = None
    policy: bool = False
    policy_effort: float = Field(1.0, gt=0, le=100)

    @field_validator("discount_rate", "gap", mode="before")
    @classmethod
    def _is_a_share(cls, share: object) -> object:
        if isinstance(share, int | float) and not 0 <= share < 1:
            raise ValueError("must be a share from 0 to below 1, such as 0.05 for 5%")
        return share

    @model_validator(mode="after")
    def _months_need_a_date(self) -> Self:
        if self.months and not self.start:
            raise ValueError("months need a start date")
        return self

    def keywords(self, locate: Callable[[str], Path]) -> dict[str, Any]:
        """The keywords for `plan`, with each path passed through `locate`."""
        paths = {"compare": self.compare, "weather": self.weather, "power_curve": self.power_curve}
        return dict(self) | {name: locate(path) for name, path in paths.items() if path}

    def date_at(self, year: float) -> date:
        """The day that lies `year` years, in whole calendar months, after `start`."""
        return (pd.Timestamp(self.start) + pd.DateOffset(months=round(12 * year))).date()

    def visit_years(self) -> np.ndarray:
        """The dates of the grid on which a visit may fall, in years."""
        years = grid_years(self, self.step_months)
        if not self.months:
            return years
        return years[[self.date_at(year).month in self.months for year in years]]
