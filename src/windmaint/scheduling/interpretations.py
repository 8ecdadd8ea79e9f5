"""A stated grid of ways to read the paper, each priced against all of its published costs.

An *ordinary* option settles something that the paper leaves open, or states in two ways. Only
those bear on a verdict. A *departure* contradicts the printed model, and is tried only to look for
what would give the published numbers.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from windmaint.compendium.ledger import REFERENCE_SEED, tolerance_of
from windmaint.parallel import derive_seed
from windmaint.planning.model import Parts, Schedule
from windmaint.scheduling import paper, variants


class Option(NamedTuple):
    """One way to settle a `choice`, and where in the paper its `basis` or its conflict lies."""

    choice: str
    option: str
    ordinary: bool
    basis: str


#: The first option of each choice is the one behind the ledger's recomputed values.
OPTIONS = (
    Option("parts", "the 28 with costs", True, "Tables II and III"),
    Option("parts", "second pump and fan, yaw bearing", True, "Fig. 2 and Table A1"),
    Option("parts", "three of each blade and pitch part", False, "Equation 2 has N = 28"),
    Option("estimate", "expected cost", True, "Section III.B averages 100 lives"),
    Option("estimate", "least of 50 estimates", True, "Fig. 5: the best of one generation"),
    Option("estimate", "least of 20 million estimates", True, "100,000 generations of 200"),
    Option("threshold", "reliability at its age", True, "Section VI.B"),
    Option("threshold", "share of its life left", True, "Section III.B: remaining useful life"),
    Option("idle_checks", "charged", True, "Equation 3 charges each visit"),
    Option("idle_checks", "free", True, "Section VI.B does not say that a check is a visit"),
    Option("checks", "39", True, "Every six months, before year 20"),
    Option("checks", "38", True, "Section VI.B"),
    Option("planned_work", "charged", True, "Equation 3"),
    Option("planned_work", "labour only", False, "Equation 3 also has C and R"),
    Option("planned_work", "free", False, "Equation 3 has C, L and R"),
    Option("call_out", "charged", True, "Equation 2"),
    Option("call_out", "free", False, "Equation 2 has J"),
    Option("crane", "charged", True, "Equations 2 and 3"),
    Option("crane", "free", False, "Equations 2 and 3 have R"),
    Option("delay", "charged", True, "Equation 2"),
    Option("delay", "free", False, "Equation 2 has D"),
    Option("failures", "all", True, "Equation 2"),
    Option("failures", "first of each span", False, "Z in equation 2 counts every failure"),
)
CHOICES = list(dict.fromkeys(option.choice for option in OPTIONS))
#: The open choices that bear on the cost of a schedule, and on that of the checks.
SCHEDULE_CHOICES = ["parts", "estimate"]
CHECK_CHOICES = ["parts", "threshold", "idle_checks", "checks"]

_ESTIMATES = {
    "expected cost": 1,
    "least of 50 estimates": 50,
    "least of 20 million estimates": 20_000_000,
}
_PRICE_CHOICES = ["planned_work", "call_out", "crane", "delay"]
_CHECK_RUNS = 40_000


def options_table() -> pd.DataFrame:
    """The grid, with a row for each option."""
    table = pd.DataFrame(OPTIONS)
    kind = table.ordinary.map({True: "ordinary", False: "departure"})
    return table.assign(kind=kind)[["choice", "option", "kind", "basis"]]


def published_costs() -> pd.DataFrame:
    """Every distinct cost that the paper reports, as printed, by its column of `price_grid`.

    The groups weigh equally in an interpretation's distance, so that Table IV does not outvote the
    rest.
    """
    rows = [
        ("corrective_usd", "Model 1", "Model 1: corrective", "3.5e6"),
        ("checks_usd", "Model 2", "Model 2: checks", "2.4e6"),
        ("table_v_usd", "Table V", "Table V: the printed schedule", "1.032e6"),
        *(
            (f"least_with_{visits}_usd", "Table IV", f"Table IV: {visits} visits", cost)
            for visits, cost in paper.probes().items()
        ),
        ("random_start_usd", "Swarm", "Table A2: the swarm's random start", "2.01e6"),
        ("swarm_text_usd", "Swarm", "Section V: the swarm's best", "1.77e6"),
        ("swarm_table_usd", "Swarm", "Table A2: the swarm's best", "1.56e6"),
    ]
    table = pd.DataFrame(rows, columns=["column", "group", "number", "published"])
    return table.set_index("column")


def price_grid(departures: bool = True) -> pd.DataFrame:
    """A row for each interpretation: its options, and the costs in USD that it gives.

    The rows carry their `score`. No parameter enters, not even the seed.
    """
    schedules = pd.DataFrame(_schedule_rows(departures))
    return score(schedules.merge(pd.DataFrame(_check_rows(departures))))


def score(grid: pd.DataFrame) -> pd.DataFrame:
    """`grid` with the swarm's costs, each interpretation's count of `departures`, and its distance.

    `miss` is the root mean square of log(ours / published) over the groups, and `miss_by_number`
    over the single costs. `held` counts those that it meets within the ledger's tolerance.
    """
    grid = grid.copy()
    published = published_costs()
    target = published.published.astype(float)
    # A swarm may stop anywhere between its random start and the optimum.
    least = grid[f"least_with_{paper.BEST_VISITS}_usd"]
    for column in ("swarm_text_usd", "swarm_table_usd"):
        grid[column] = np.clip(target[column], least, grid.random_start_usd)
    costs = grid[target.index]
    squares = np.square(np.log(costs / target))
    departed = [grid[row.choice] == row.option for row in OPTIONS if not row.ordinary]
    return grid.assign(
        departures=np.sum(departed, axis=0),
        miss=np.sqrt(squares.T.groupby(published.group).mean().mean()),
        miss_by_number=np.sqrt(squares.mean(axis=1)),
        held=((costs - target).abs() <= published.published.map(tolerance_of)).sum(axis=1),
    )


def ordinary(grid: pd.DataFrame, choices: list[str]) -> pd.DataFrame:
    """The rows of `grid` that depart from nothing, one for each way to settle these `choices`."""
    return grid[grid.departures == 0].drop_duplicates(choices)


def nearest(grid: pd.DataFrame) -> pd.Series:
    """The row of `grid` with the least miss. It is fitted: the answers chose it."""
    return grid.iloc[int(grid.miss.argmin())]


def departures_of(reading: pd.Series) -> list[str]:
    """How a row of the grid contradicts the printed model, as "crane: free" and the like."""
    return [
        f"{row.choice.replace('_', ' ')}: {row.option}"
        for row in OPTIONS
        if not row.ordinary and reading[row.choice] == row.option
    ]


def residuals(grid: pd.DataFrame) -> pd.DataFrame:
    """Each published cost beside the range of the ordinary interpretations, and the nearest."""
    published = published_costs()
    target = published.published.astype(float)
    fitted = nearest(grid)[published.index].astype(float)
    costs = ordinary(grid, CHOICES)[published.index]
    return pd.DataFrame(
        {
            "number": published.number,
            "published_usd": target,
            "lowest_ordinary_usd": costs.min(),
            "highest_ordinary_usd": costs.max(),
            "fitted_usd": fitted,
            "fitted_miss_percent": 100 * (fitted / target - 1),
        }
    )


def _settings(choices: list[str], departures: bool) -> Iterator[dict[str, str]]:
    """Every way to settle these `choices`."""
    allowed = [row for row in OPTIONS if row.ordinary or departures]
    options = [[row.option for row in allowed if row.choice == choice] for choice in choices]
    for chosen in product(*options):
        yield dict(zip(choices, chosen, strict=True))


def _components(option: str) -> pd.DataFrame:
    """The components under one option of ``parts``. Copies keep their name."""
    table = paper.table("components")
    if option == "second pump and fan, yaw bearing":
        doubled = table[table.component.isin(["Lube pumps", "Gearbox cooling fan"])]
        # Table A1 gives the yaw bearing a life but no costs, so it costs only its call-outs.
        bearing = pd.DataFrame([{"component": "Yaw bearing", "shape": 3.5, "scale_days": 3650}])
        bearing = bearing.assign(part_cost=0, labour_cost=0, crane_cost=0, downtime_cost=0)
        return pd.concat([table, doubled, bearing], ignore_index=True)
    if option == "three of each blade and pitch part":
        tripled = table[table.component.str.match("Blade|Pitch")]
        return pd.concat([table, tripled, tripled], ignore_index=True)
    return table


def _price_lists(
    components: pd.DataFrame, departures: bool
) -> list[tuple[dict[str, str], variants.Prices]]:
    """Each way to settle the choices about prices, with the prices that it gives."""
    lists = []
    labour = components.labour_cost.to_numpy(float)
    for setting in _settings(_PRICE_CHOICES, departures):
        work = components.part_cost.to_numpy(float) + labour
        if setting["crane"] == "charged":
            work = work + components.crane_cost.to_numpy(float)
        failure = work
        if setting["call_out"] == "charged":
            failure = failure + paper.TERMS.visit_cost
        if setting["delay"] == "charged":
            failure = failure + components.downtime_cost.to_numpy(float)
        planned = {"charged": work, "labour only": labour, "free": np.zeros_like(work)}
        prices = variants.Prices(planned[setting["planned_work"]], failure, paper.TERMS.visit_cost)
        lists.append((setting, prices))
    return lists


def _table_v(components: pd.DataFrame) -> Schedule:
    """Table V on these `components`: each copy of a part is replaced with the others."""
    printed = paper.schedule()
    choices = pd.DataFrame(printed.replace, columns=paper.parts().component)
    replace = choices.reindex(columns=components.component, fill_value=False)
    return Schedule(printed.years, replace.to_numpy(bool))


def _schedule_rows(departures: bool) -> Iterator[dict[str, object]]:
    probes = paper.probes().index
    visit_counts = sorted({*range(1, 13), *probes})
    for model in _settings(["parts", "failures"], departures):
        components = _components(model["parts"])
        parts = Parts.from_table(components)
        spans = variants.Spans(parts, paper.TERMS.years, first_only=model["failures"] != "all")
        table_v = _table_v(components)
        for setting, prices in _price_lists(components, departures):
            printed = variants.schedule_cost(table_v, spans, prices)
            even = {
                count: variants.even_visits_cost(count, spans, prices) for count in visit_counts
            }
            means = {
                "corrective_usd": spans.mean(paper.TERMS.years) @ prices.failure,
                "random_start_usd": variants.random_schedule_cost(paper.BEST_VISITS, spans, prices),
            }
            for estimate, count in _ESTIMATES.items():
                draws = count, paper.REALISATIONS
                least = {visits: cost.least_estimate(*draws) for visits, cost in even.items()}
                yield {
                    **model,
                    **setting,
                    "estimate": estimate,
                    **means,
                    "table_v_usd": printed.least_estimate(*draws),
                    **{f"least_with_{visits}_usd": least[visits] for visits in probes},
                    "least_usd": min(least.values()),
                    "best_visits": min(least, key=least.__getitem__),
                }


def _check_rows(departures: bool) -> Iterator[dict[str, object]]:
    for model in _settings(["parts", "threshold", "checks"], departures):
        components = _components(model["parts"])
        checks = int(model["checks"])
        counts = variants.simulate_checks(
            Parts.from_table(components),
            np.arange(1, checks + 1) * paper.CHECK_MONTHS / 12,
            paper.TERMS.years,
            paper.CHECK_RELIABILITY,
            sees_remaining_life=model["threshold"] == "share of its life left",
            runs=_CHECK_RUNS,
            seed=derive_seed(REFERENCE_SEED, "readings"),
        )
        for (setting, prices), counting in product(
            _price_lists(components, departures), _settings(["failures", "idle_checks"], departures)
        ):
            failures = counts.failures if counting["failures"] == "all" else counts.first_failures
            visits = checks if counting["idle_checks"] == "charged" else counts.busy_checks
            work = failures @ prices.failure + counts.replacements @ prices.replacement
            yield {**model, **setting, **counting, "checks_usd": work + visits * prices.visit}
