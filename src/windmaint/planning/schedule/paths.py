"""Each part's cheapest replacements as a shortest path through the candidate dates."""

from math import gcd
from typing import NamedTuple

import numpy as np

from windmaint import rounding
from windmaint.compiling import compiled
from windmaint.planning.model import Parts, Periods
from windmaint.planning.terms import Terms
from windmaint.reliability.renewal import expected_failures
from windmaint.reliability.weibull import DAYS_PER_YEAR


class Arcs(NamedTuple):
    """Expected costs on a grid of equal steps, without set-ups.

    ``first[part, k]`` runs from year 0 to a first replacement at date k, and ``never[part]`` from
    year 0 to the horizon. Once new, parts of one `component_type` are alike. From a replacement at
    date k, ``discount[k] * gap[type, k % seasons, d]`` runs to the next, d steps later, and
    ``last[type, k]`` to the horizon. An arc includes the replacement at which it ends.
    ``onward[type, k]`` is the cheapest way from date k to the horizon.
    """

    first: np.ndarray
    never: np.ndarray
    component_type: np.ndarray
    gap: np.ndarray
    last: np.ndarray
    onward: np.ndarray
    discount: np.ndarray

    def select(self, parts: np.ndarray) -> "Arcs":
        return self._replace(
            first=self.first[parts],
            never=self.never[parts],
            component_type=self.component_type[parts],
        )

    def rounded_down(self) -> "Arcs":
        """The arcs that the search takes, which are the same on every processor."""
        unplanned = self.first + self.onward[self.component_type]
        scale = float(np.minimum(self.never, unplanned.min(axis=1)).mean())
        first, never, gap, last = (
            rounding.down(costs, scale) for costs in (self.first, self.never, self.gap, self.last)
        )
        discount = rounding.to_bits(self.discount)
        discount = np.where(discount == 1, 1, discount * (1 - 2.0**-rounding.BITS))
        return Arcs(
            first, never, self.component_type, gap, last, _onward(gap, last, discount), discount
        )

    def cost(self, replace: np.ndarray) -> float:
        """The cost of all the parts, if they are renewed as ``replace[part, date]`` says."""
        part, date = replace.nonzero()
        opens, closes = np.diff(part, prepend=-1) > 0, np.diff(part, append=len(replace)) > 0
        component_type, start, end = self.component_type[part[~opens]], date[~closes], date[~opens]
        between = (
            self.discount[start] * self.gap[component_type, start % self.gap.shape[1], end - start]
        )
        return float(
            self.never[~replace.any(axis=1)].sum()
            + self.first[part[opens], date[opens]].sum()
            + between.sum()
            + self.last[self.component_type[part[closes]], date[closes]].sum()
        )


def distinct_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The position of one row of each value, and which of those each row equals."""
    numbers: dict[bytes, int] = {}
    which = np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in table], int)
    return np.unique(which, return_index=True)[1], which


def season_count(parts: Parts, step_months: int) -> int:
    """After how many steps the prices repeat."""
    return 1 if parts.delays is None else 12 // gcd(12, step_months)


def build_arcs(parts: Parts, terms: Terms, years: np.ndarray, step_months: int) -> Arcs:
    """The arcs between the dates `years`, which start at 0 and lie `step_months` apart."""
    periods = Periods.of(parts, terms, step_months)
    edge_days = periods.edges * DAYS_PER_YEAR
    edge_of_date = np.searchsorted(periods.edges, years)
    date_month = parts.month_at(years)
    discount = terms.discount(years)
    failure_cost = parts.failure_cost_by_month(terms)
    job_cost = parts.job_cost_by_month(terms)

    def failures_by(days: np.ndarray, *life: np.ndarray) -> np.ndarray:
        lives = np.column_stack(life)
        examples, which = distinct_rows(lives)
        return np.array([expected_failures(days, *row) for row in lives[examples]])[which]

    def cost_by_edge(failures: np.ndarray, prices: np.ndarray, months_later: int) -> np.ndarray:
        price = prices[:, (periods.month + months_later) % 12] * periods.discount
        costs = np.zeros_like(failures)
        np.cumsum(np.diff(failures) * price, axis=1, out=costs[:, 1:])
        return costs

    aged = failures_by(edge_days, parts.shape, parts.scale_days, parts.age_days)
    aged_cost = cost_by_edge(aged, failure_cost, 0)
    first = aged_cost[:, edge_of_date] + job_cost[:, date_month] * discount

    traits = np.column_stack([parts.shape, parts.scale_days, failure_cost, job_cost])
    examples, component_type = distinct_rows(traits)
    failure_cost, job_cost = failure_cost[examples], job_cost[examples]
    days = np.append(edge_days, (terms.years - years) * DAYS_PER_YEAR)
    new = failures_by(days, parts.shape[examples], parts.scale_days[examples])
    new, to_horizon = np.split(new, [len(edge_days)], axis=1)

    # Seen from any date, the periods are those seen from year 0, but for the last, cut short.
    whole_periods = len(periods.month) - 1 - edge_of_date
    final_price = failure_cost[:, periods.month[-1:]] * periods.discount[-1]
    last = np.ascontiguousarray((to_horizon - new[:, whole_periods]) * final_price)
    seasons = season_count(parts, step_months)
    gap = np.empty((len(examples), seasons, len(years)))
    for season in range(seasons):
        months_later = season * step_months
        new_cost = cost_by_edge(new, failure_cost, months_later)
        next_job = job_cost[:, (date_month + months_later) % 12] * discount
        gap[:, season] = new_cost[:, edge_of_date] + next_job
        in_season = slice(season, None, seasons)
        last[:, in_season] += new_cost[:, whole_periods[in_season]] * discount[in_season]

    never, onward = aged_cost[:, -1].copy(), _onward(gap, last, discount)
    return Arcs(np.ascontiguousarray(first), never, component_type, gap, last, onward, discount)


def _onward(gap: np.ndarray, last: np.ndarray, discount: np.ndarray) -> np.ndarray:
    onward, (_, seasons, dates) = last.copy(), gap.shape
    for date in reversed(range(dates - 1)):
        steps = discount[date] * gap[:, date % seasons, 1 : dates - date]
        onward[:, date] = np.minimum(last[:, date], (steps + onward[:, date + 1 :]).min(axis=1))
    return onward


def cheapest_paths(arcs: Arcs, usable: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each part's least cost and ``replace[part, date]``, on the dates that are `usable`."""
    multipliers = np.zeros(arcs.first.shape)
    multipliers[~np.broadcast_to(usable, multipliers.shape)] = np.inf
    costs, replace = np.empty(len(multipliers)), np.zeros(multipliers.shape, bool)
    reroute(arcs, multipliers, replace, costs)
    return costs, replace


@compiled(nogil=True)
def reroute(arcs: Arcs, multipliers: np.ndarray, replace: np.ndarray, costs: np.ndarray) -> None:
    """Overwrite `replace` and `costs` with the cheapest paths under ``multipliers[part, date]``.

    The path that `replace` holds on entry gives a ceiling. Most dates cannot beat it even if all
    later multipliers were zero, and are passed over.
    """
    first, never, component_types, gap, last, onward, discount = arcs
    parts, dates = first.shape
    season = np.empty(dates, np.int64)
    for date in range(dates):
        season[date] = date % gap.shape[1]
    arrive, reach, kept = np.empty(dates), np.empty(dates), np.empty(dates, np.int64)
    for part in range(parts):
        component_type = component_types[part]
        ceiling, previous = 0.0, -1
        for date in range(dates):
            arrive[date] = first[part, date]
        for date in range(dates):
            if replace[part, date]:
                replace[part, date] = False
                if previous < 0:
                    ceiling = first[part, date]
                else:
                    ceiling += (
                        discount[previous] * gap[component_type, season[previous], date - previous]
                    )
                ceiling += multipliers[part, date]
                previous = date
        ceiling += never[part] if previous < 0 else last[component_type, previous]
        ceiling *= 1 + 1e-12

        best, end, count = never[part], -1, 0
        for date in range(dates):
            here = arrive[date] + multipliers[part, date]
            if here + onward[component_type, date] > ceiling:
                continue
            kept[count], reach[count] = date, here
            if here + last[component_type, date] < best:
                best, end = here + last[component_type, date], count
            count += 1
            # This loop is most of the planner's time. Unsigned indices let it vectorise, and adding
            # zero keeps the compiler from using masked stores, which take twice as long.
            start, now, factor = np.uint64(date), season[date], discount[date]
            for ahead in range(np.uint64(dates - date)):
                through = here + factor * gap[component_type, now, ahead]
                arrive[start + ahead] = min(arrive[start + ahead], through) + 0.0
        costs[part] = best

        while end >= 0:
            date = kept[end]
            replace[part, date] = True
            best, previous = first[part, date], -1
            for earlier in range(end):
                then = kept[earlier]
                through = (
                    reach[earlier] + discount[then] * gap[component_type, season[then], date - then]
                )
                if through < best:
                    best, previous = through, earlier
            end = previous


@compiled(nogil=True)
def add_costs_with_one_more(
    arcs: Arcs,
    usable: np.ndarray,
    team: np.ndarray,
    weights: np.ndarray,
    candidates: np.ndarray,
    totals: np.ndarray,
) -> None:
    """Add to ``totals[team]`` its parts' weighted costs on the dates ``usable[team]``.

    There is a column for each of `candidates` added to those dates, and a last one for none.
    """
    first, never, component_types, gap, last, _, discount = arcs
    parts, dates = first.shape
    season = np.empty(dates, np.int64)
    for date in range(dates):
        season[date] = date % gap.shape[1]
    reach, onward, kept = np.empty(dates), np.empty(dates), np.empty(dates, np.int64)
    for part in range(parts):
        component_type, row = component_types[part], team[part]
        best, count = never[part], 0
        for date in range(dates):
            if usable[row, date]:
                arrive = first[part, date]
                for at in range(count):
                    then = kept[at]
                    step = discount[then] * gap[component_type, season[then], date - then]
                    arrive = min(arrive, reach[at] + step)
                kept[count], reach[count] = date, arrive
                count += 1
                best = min(best, arrive + last[component_type, date])
        for at in range(count - 1, -1, -1):
            date = kept[at]
            leave = last[component_type, date]
            for later in range(at + 1, count):
                step = discount[date] * gap[component_type, season[date], kept[later] - date]
                leave = min(leave, step + onward[later])
            onward[at] = leave
        for column in range(len(candidates)):
            date = candidates[column]
            arrive, leave = first[part, date], last[component_type, date]
            for at in range(count):
                other = kept[at]
                if other < date:
                    step = discount[other] * gap[component_type, season[other], date - other]
                    arrive = min(arrive, reach[at] + step)
                elif other > date:
                    step = discount[date] * gap[component_type, season[date], other - date]
                    leave = min(leave, step + onward[at])
            totals[row, column] += weights[part] * min(best, arrive + leave)
        totals[row, len(candidates)] += weights[part] * best
