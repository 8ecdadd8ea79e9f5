"""The paper's double integrals by nested ``quad``: the oracle and yardstick for `cycles`."""

import math
from collections.abc import Callable

from scipy.integrate import quad

from windmaint.blades.model import Costs, Crack


def nested_cost_per_month(crack: Crack, costs: Costs, interval: float) -> float:
    """Equations 17 to 37 for linear growth and normal distributions, in scalar arithmetic."""
    length, growth, noise = crack.failure_length_cm, crack.growth_rate, crack.sensor_error_cm.scale
    if (crack.exponent, growth.name, crack.sensor_error_cm.name) != (1, "norm", "norm"):
        raise ValueError("only the paper's case is written out")
    positive, root_two_pi = float(growth.scipy.sf(0)), math.sqrt(2 * math.pi)

    def over_error(life: float, low: float, high: float, timed: bool = False) -> float:
        """The chance that the alarm falls between two times, or its mean time if it does."""
        spread = noise * life / length
        low, high = max(low, life - 9 * spread), min(high, life + 9 * spread)

        def density(alarm: float) -> float:
            return math.exp(-0.5 * ((alarm - life) / spread) ** 2) * (alarm if timed else 1)

        return quad(density, low, high)[0] / (spread * root_two_pi) if low < high else 0.0

    def over_rate(failed: bool, value: Callable[[float], float]) -> float:
        """The outer integral, over the growth rate, because the life has no finite mean."""
        critical, edge = length / interval, 9 * noise / interval
        low, high = (critical, growth.loc + 9 * growth.scale) if failed else (0, critical)

        def integrand(rate: float) -> float:
            return math.exp(-0.5 * ((rate - growth.loc) / growth.scale) ** 2) * value(length / rate)

        kinks = [at for at in (critical - edge, critical + edge, growth.loc) if low < at < high]
        total = quad(integrand, low, high, points=kinks or None)[0] if low < high else 0.0
        return total / (growth.scale * root_two_pi * positive)

    def sounds(life: float) -> float:
        return over_error(life, -math.inf, interval)

    def silent(life: float) -> float:
        return over_error(life, interval, math.inf)

    true_positive = over_rate(False, silent)
    unrevealed = over_rate(True, lambda life: (interval - life) * silent(life))
    cost = (
        costs.corrective * over_rate(True, sounds)
        + costs.unrevealed_per_month * unrevealed
        + costs.after_alarm * over_rate(False, sounds)
        + costs.preventive * true_positive
    )
    months = (
        over_rate(True, lambda life: life * sounds(life))
        + unrevealed
        + over_rate(False, lambda life: over_error(life, 0, interval, timed=True))
        + interval * true_positive
    )
    return cost / months
