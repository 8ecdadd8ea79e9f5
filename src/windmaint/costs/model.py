"""Equations 4 to 14: the total cost, its bounds and its minimum."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator
from scipy.optimize import linprog

from windmaint.optimisers import Problem
from windmaint.validation import Frozen


class Range(Frozen):
    min: NonNegativeFloat
    max: NonNegativeFloat

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min > self.max:
            raise ValueError(f"min ({self.min:g}) must not exceed max ({self.max:g})")
        return self


class CostModel(Frozen):
    """The inputs. The defaults are the interpretation of the paper that yields its 90,628 EUR.

    That interpretation takes the price per kWh, and ties downtime to corrective work by a factor
    that is fitted, not printed. With `downtime_per_corrective_hour` None, downtime is a variable of
    its own, as printed. Money is in EUR.

    >>> CostModel(turbines=5).feasible_corrective_hours()
    (1.0, 6.0)
    """

    turbines: int = Field(3, ge=1, le=200)
    tasks_per_turbine: int = Field(12, ge=1, le=100)
    power_kw: NonNegativeFloat = 1650.0
    price_per_kwh: NonNegativeFloat = 0.83
    preventive_cost_per_hour: NonNegativeFloat = 85.0
    corrective_cost_per_hour: NonNegativeFloat = 1500.0
    penalty_per_hour: NonNegativeFloat = 20.0
    downtime_per_corrective_hour: PositiveFloat | None = 15.0
    preventive_hours: Range = Range(min=8, max=50)
    corrective_hours: Range = Range(min=1, max=6)
    extra_hours: Range = Range(min=1, max=20)
    downtime_hours: Range = Range(min=1, max=137)

    @model_validator(mode="after")
    def _feasible(self) -> Self:
        lowest, highest = self.feasible_corrective_hours()
        if lowest > highest:
            raise ValueError(
                "downtime_per_corrective_hour times corrective_hours never lies in downtime_hours"
            )
        return self

    def feasible_corrective_hours(self) -> tuple[float, float]:
        """The bounds on β, narrowed by those on the downtime that it causes."""
        hours = self.corrective_hours
        downtime = self.downtime_hours
        if (factor := self.downtime_per_corrective_hour) is None:
            return hours.min, hours.max
        return max(hours.min, downtime.min / factor), min(hours.max, downtime.max / factor)


@dataclass(frozen=True)
class Term:
    """One kind of variable in equation 9: how many there are, their bounds and their price."""

    symbol: str
    name: str
    count: int
    hours: Range
    cost_per_hour: float


def terms(model: CostModel) -> list[Term]:
    """Equations 4, 5, 6 and 8, which equation 9 adds up, with the bounds 11 to 14."""
    turbines = model.turbines
    tasks = turbines * model.tasks_per_turbine
    lost_per_hour = model.power_kw * model.price_per_kwh
    return [
        Term("alpha", "preventive", tasks, model.preventive_hours, model.preventive_cost_per_hour),
        Term(
            "beta", "corrective", turbines, model.corrective_hours, model.corrective_cost_per_hour
        ),
        Term("n", "penalty", 1, model.extra_hours, model.penalty_per_hour),
        Term("r", "lost production", turbines, model.downtime_hours, lost_per_hour),
    ]


def production_loss(
    task_hours: np.ndarray,
    task_power_loss_kw: np.ndarray,
    corrective_tasks: float,
    energy_per_corrective_task_kwh: float,
    price_per_kwh: float,
) -> float:
    """Equation 7. It is equation 8 when preventive work stops nothing, as in the case study."""
    lost_kwh = task_hours @ task_power_loss_kw + corrective_tasks * energy_per_corrective_task_kwh
    return float(lost_kwh * price_per_kwh)


@dataclass(frozen=True)
class Optimum:
    """The least cost in EUR, and the mean hours there of ``alpha``, ``beta``, ``n`` and ``r``.

    >>> solve(CostModel()).hours["alpha"]
    8.0
    """

    cost: float
    hours: dict[str, float]


def solve(model: CostModel) -> Optimum:
    r"""Minimise equation 10 exactly, as a linear programme.

    .. math:: C_T = \sum_j \alpha_j C^{PM} + \sum_k \beta_k C_{CMA} + n_e C_{pen}
              + \sum_i P_i r_i C_{el}

    >>> round(solve(CostModel()).cost, 2)
    90627.5
    """
    symbols, prices, lower, upper = _variables(model)
    link = {}
    if (factor := model.downtime_per_corrective_hour) is not None:
        rows = np.zeros((model.turbines, len(symbols)))
        rows[:, symbols == "beta"] = factor * np.eye(model.turbines)
        rows[:, symbols == "r"] = -np.eye(model.turbines)
        link = {"A_eq": rows, "b_eq": np.zeros(model.turbines)}
    solution = linprog(prices, bounds=np.column_stack([lower, upper]), **link)
    if not solution.success:
        raise RuntimeError(f"The linear programme failed: {solution.message}")
    hours = {term.symbol: float(solution.x[symbols == term.symbol].mean()) for term in terms(model)}
    return Optimum(float(solution.fun), hours)


def search_problem(model: CostModel) -> Problem:
    """Equation 10 for a heuristic. Downtime that follows from β is no variable of its own.

    The variables are hours, and the objective is in EUR.

    >>> problem = search_problem(CostModel())
    >>> len(problem.lower), problem.objective(problem.lower[None])
    (40, array([90627.5]))
    """
    symbols, prices, lower, upper = _variables(model)
    if (factor := model.downtime_per_corrective_hour) is not None:
        corrective = symbols == "beta"
        free = symbols != "r"
        prices[corrective] += factor * prices[~free]
        lower[corrective], upper[corrective] = model.feasible_corrective_hours()
        prices, lower, upper = prices[free], lower[free], upper[free]
    return Problem(lambda points: (points * prices).sum(axis=1), lower, upper)


def _variables(model: CostModel) -> list[np.ndarray]:
    """The symbol, price, lower bound and upper bound of every variable."""
    kinds = terms(model)
    rows = [(kind.symbol, kind.cost_per_hour, kind.hours.min, kind.hours.max) for kind in kinds]
    counts = [kind.count for kind in kinds]
    return [np.repeat(column, counts) for column in zip(*rows, strict=True)]
