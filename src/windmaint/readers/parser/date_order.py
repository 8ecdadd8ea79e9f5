"""Which of a date's three numbers is the day, the month and the year."""

from dataclasses import dataclass, field

import pandas as pd

from windmaint.notes import Note, option
from windmaint.readers.parser import stamps

#: The first and the last year in which a file's dates can be expected to lie.
Years = tuple[int, int]
_SPELT = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_STAMPS_A_DAY = 4  # from which on a file is a time series
_NEARLY_A_YEAR = pd.Timedelta(days=300)


@dataclass
class DateParser:
    """Parses the dates of one file, in the one order that fits all that it has `seen`.

    A `given` order is the user's. `series` says that the rows follow each other closely. Dotted
    dates begin with the day unless the file shows otherwise; a parser that is not `final` leaves
    that open, because other files may show it.

    >>> parser = DateParser(series=True)
    >>> times, _ = parser.parse(pd.Series(["24/03/15", "24/03/16"]))
    >>> str(times[0]), parser.assumed
    ('2024-03-15 00:00:00', 'year, month, day')
    """

    given: str | None = None
    years: Years | None = None
    from_1904: bool = False
    series: bool = False
    final: bool = True
    seen: set[str] = field(default_factory=set)
    assumed: str = ""  # the order that was chosen for dates with two-digit years

    def parse(self, text: pd.Series) -> tuple[pd.Series, pd.Series]:
        """Each wall-clock time, and its minutes east of UTC where it states them.

        Raises `AmbiguousError` at a date that can be read in more than one order.
        """
        fields = stamps.date_fields(text, self.from_1904)
        earlier = sorted(self.seen.difference(text)) if self.seen else []
        self.seen.update(text[fields["first"] < 100])
        known = pd.concat([fields, self._fields(earlier)]) if earlier else fields
        orders, settled = self._settle(known)
        short = _has_short_year(fields)
        if short.any() and len(orders) > 1:
            raise stamps.unclear_order(int(short.argmax()))
        if short.any() and not self.given:
            self.assumed = _SPELT[min(orders)]
        return stamps.dates(fields, orders, settled)

    def order(self) -> str | None:
        """The order that fits all the dates seen, if there is only one."""
        orders = self._settle(self._fields(sorted(self.seen)))[0] if self.seen else set()
        return min(orders) if len(orders) == 1 else None

    def notes(self) -> list[Note]:
        """What was assumed."""
        if not self.assumed:
            return []
        return [
            Note(
                f"dates with two-digit years are read as {self.assumed}; if that is wrong, give "
                f"{option('date_order')}",
                "assumed_date_order",
            )
        ]

    def _fields(self, texts: list[str]) -> pd.DataFrame:
        return stamps.date_fields(pd.Series(texts, dtype=str), self.from_1904)

    def _settle(self, fields: pd.DataFrame) -> tuple[set[str], bool]:
        """The orders that the dates allow, and whether that holds for every one of them."""
        short = fields[_has_short_year(fields)].reset_index(drop=True)
        # One option serves all the files of a run, and says nothing of a year in four digits.
        if self.given and (self.given != "ymd" or len(short)):
            return {self.given}, True
        proven = stamps.date_orders(fields[fields.third >= 100])
        if short.empty:
            return proven, False
        if not proven and fields["first"].between(32, 99).any():
            proven = {"ymd"}
        orders = proven or self._plausible_orders(short)
        return orders, len(orders) == 1

    def _plausible_orders(self, short: pd.DataFrame) -> set[str]:
        """17/08/11 may begin or end with its year, so rule out the orders that make no sense."""
        dotted = (short.mark == ".").all()
        parsed = {order: stamps.dates(short, {order}, True)[0] for order in _SPELT}
        most = max(dates.count() for dates in parsed.values())
        parsed = {order: dates for order, dates in parsed.items() if dates.count() == most}
        if {"dmy", "mdy"} <= set(parsed) and (dotted or parsed["dmy"].equals(parsed["mdy"])):
            del parsed["mdy"]
        if self.years:
            parsed = _within(parsed, self.years)
        times = next(iter(parsed.values()))
        if self.series or times.count() >= _STAMPS_A_DAY * times.dt.normalize().nunique():
            parsed = _closest_together(parsed)
        return {"dmy"} if dotted and self.final and "dmy" in parsed else set(parsed)


def _has_short_year(fields: pd.DataFrame) -> pd.Series:
    return (fields["first"] <= 31) & (fields.third < 100)


def _within(parsed: dict[str, pd.Series], years: Years) -> dict[str, pd.Series]:
    late_enough = {o: dates for o, dates in parsed.items() if dates.dt.year.min() >= years[0]}
    within = {o: dates for o, dates in late_enough.items() if dates.dt.year.max() <= years[1]}
    return within or late_enough or parsed


def _closest_together(parsed: dict[str, pd.Series]) -> dict[str, pd.Series]:
    """Read from the wrong end, the days of a time series become as many years."""
    spans = {order: dates.max() - dates.min() for order, dates in parsed.items()}
    year_last = {order: dates for order, dates in parsed.items() if order != "ymd"}
    if "ymd" not in parsed or not year_last:
        return parsed
    longer_by = spans["ymd"] - min(spans[order] for order in year_last)
    if longer_by > _NEARLY_A_YEAR:
        return year_last
    return {"ymd": parsed["ymd"]} if longer_by < -_NEARLY_A_YEAR else parsed
