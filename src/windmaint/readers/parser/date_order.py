"""Which of a date's three numbers is the day, the month and the year."""

import pandas as pd

from windmaint.readers.parser import values

#: The first and the last year in which a file's dates can be expected to lie.
Years = tuple[int, int]
_SPELT = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_STAMPS_A_DAY = 4  # from which on a file is a time series


def settle(fields: pd.DataFrame, given: str | None, years: Years | None) -> tuple[set[str], bool]:
    """The orders that a file's date `fields` allow, and whether that is settled for all of them."""
    short = fields[_short(fields)]
    # One option serves all the files of a run, and says nothing of a year in four digits.
    if given and (given != "ymd" or len(short)):
        return {given}, True
    proven = values.date_orders(fields[fields.third >= 100])
    if short.empty:
        return proven, False
    if not proven and fields["first"].between(32, 99).any():
        proven = {"ymd"}
    orders = proven or _fitting_orders(short, years)
    if len(orders) > 1:
        raise values.AmbiguousError(int(short.index[0]), values.UNCLEAR_ORDER)
    return orders, True


def assumed(fields: pd.DataFrame, orders: set[str]) -> str:
    """The order in which dates with two-digit years were read; empty if there are none."""
    return _SPELT[min(orders)] if _short(fields).any() else ""


def _short(fields: pd.DataFrame) -> pd.Series:
    return (fields["first"] <= 31) & (fields.third < 100)


def _fitting_orders(short: pd.DataFrame, years: Years | None) -> set[str]:
    """17/08/11 may begin or end with its year, so rule out the readings that make no sense."""
    dotted = (short.mark == ".").all()
    readings = {order: values.dates(short, {order}, True)[0] for order in _SPELT}
    most = max(reading.count() for reading in readings.values())
    readings = {order: dates for order, dates in readings.items() if dates.count() == most}
    if {"dmy", "mdy"} <= set(readings) and (dotted or readings["dmy"].equals(readings["mdy"])):
        del readings["mdy"]
    if years:
        seen = {order: dates.dt.year for order, dates in readings.items()}
        late_enough = [order for order in readings if seen[order].min() >= years[0]]
        within = [order for order in late_enough if seen[order].max() <= years[1]]
        readings = {order: readings[order] for order in within or late_enough or readings}
    stamps = next(iter(readings.values()))
    if stamps.count() >= _STAMPS_A_DAY * stamps.dt.normalize().nunique():
        # Read from the wrong end, the days of a time series become as many years.
        counts = {order: dates.dt.year.nunique() for order, dates in readings.items()}
        readings = {o: d for o, d in readings.items() if counts[o] <= min(counts.values()) + 1}
    if dotted and "dmy" in readings:
        return {"dmy"}
    return set(readings)
