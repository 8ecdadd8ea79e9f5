"""Exact confidence intervals of a rate."""


def poisson_interval(count: int, exposure: float) -> tuple[float, float]:
    """The exact 95% interval of a rate (Garwood 1936), after `count` events in this `exposure`.

    >>> [round(limit, 2) for limit in poisson_interval(0, 1)]
    [0.0, 3.69]
    """
    from statsmodels.stats.rates import confint_poisson  # slow to import

    low, high = confint_poisson(count, exposure, method="exact-c")
    return float(low) if count else 0.0, float(high)
