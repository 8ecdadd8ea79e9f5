"""Column names as a reader would write them."""

_UNITS = {
    "usd_per_year": "USD a year",
    "per_year": "a year",
    "usd": "USD",
    "eur": "EUR",
    "k": "K",
    "c": "°C",
    "cm": "cm",
    "kw": "kW",
    "mwh": "MWh",
    "percent": "%",
    "seconds": "s",
    "hours": "hours",
    "days": "days",
    "months": "months",
    "years": "years",
}
_METHODS = {"ga", "pso", "mvo", "gmdh", "mlp", "vmd"}
_CAPITALS = _METHODS | {"rmse", "mae", "mape", "ci", "p10", "p50", "p90", "2k", "4k"}
#: Columns that the rule would get wrong.
_EXCEPTIONS = {
    "alarms_on_a": "Alarms on A",
    "alarms_on_b": "Alarms on B",
    "eur_per_hour": "Price (EUR an hour)",
    "per_year": "Rate (a year)",
    "turbine_years": "Turbine-years",
}


def heading(column: object) -> str:
    """A snake-case `column` in words, with its unit in brackets. Any other name stays as it is.

    >>> heading("planned_cost_usd"), heading("causal_rmse"), heading("GMDH-MVO")
    ('Planned cost (USD)', 'Causal RMSE', 'GMDH-MVO')
    """
    name, unit = str(column), ""
    if name != name.lower() or len(name) == 1:
        return name
    if name in _EXCEPTIONS:
        return _EXCEPTIONS[name]
    for ending, symbol in _UNITS.items():
        if name.endswith(f"_{ending}"):
            name, unit = name.removesuffix(f"_{ending}"), f" ({symbol})"
            break
    text = " ".join(word.upper() if word in _CAPITALS else word for word in name.split("_"))
    return text[:1].upper() + text[1:] + unit
