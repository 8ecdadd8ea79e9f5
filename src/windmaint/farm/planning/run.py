"""From a component table, or a fit, to a farm's plan."""

import sys
from collections.abc import Callable

import numpy as np
import pandas as pd
from tqdm import tqdm

from windmaint.farm.lifetimes.result import FarmFit
from windmaint.farm.options import takes
from windmaint.farm.planning.checks import input_notes, plan_notes
from windmaint.farm.planning.options import Planning, PlanOptions
from windmaint.farm.planning.result import FarmPlan
from windmaint.notes import option, warnings_among
from windmaint.parallel import derive_seed
from windmaint.planning.model import Parts, Schedule, expected_cost
from windmaint.planning.policy.search import find_policy
from windmaint.planning.schedule import planner
from windmaint.planning.weather import Site
from windmaint.readers.options import ReadOptions
from windmaint.readers.tables.components import COMPONENTS, read_components
from windmaint.readers.tables.schedules import SCHEDULE, read_schedule
from windmaint.readers.tables.table import Table, TableSource, check_columns_used
from windmaint.readers.tables.weather import POWER_CURVE, WEATHER, read_power_curve, read_weather
from windmaint.validation import InputError

MAX_PARTS = 100_000
COLUMNS = (*COMPONENTS, *SCHEDULE, *WEATHER, *POWER_CURVE)
# From so many parts × years on, even the first step takes seconds, so progress shows at once.
_LONG_WORK = 100_000


@takes(PlanOptions)
def plan(options: PlanOptions) -> FarmPlan:
    """Find the cheapest schedule of replacements, with a proven lower bound.

    Each table is a path or a DataFrame. `components` may also be the result of `fit` with costs.

    Returns
    -------
    FarmPlan
        The schedule and its costs, in the currency of the inputs, and notes on what was assumed.

    Raises
    ------
    InputError
        If an input is wrong, unclear or too large. The message names the cause.

    Examples
    --------
    >>> pump = {"component": "Pump", "shape": 3, "scale_days": 2000, "downtime_cost": 20_000}
    >>> table = pd.DataFrame([pump]).assign(part_cost=900, labour_cost=100)
    >>> plan(table, years=8, visit_cost=1000).schedule().year.tolist()
    [2.0, 4.0, 6.0]
    """
    terms, reading = options.terms(), options.reading(COLUMNS)
    components, weather, seed = options.components, options.weather, options.seed
    table = _component_table(components, reading)
    rows = _every_turbine(table, terms, has_weather=weather is not None)
    tables = [table]
    site = theirs = None
    if weather is not None:
        tables += [read_weather(weather, reading), read_power_curve(options.power_curve, reading)]
        site = _site(*tables[1:])
    if options.compare is not None:
        theirs = read_schedule(options.compare, rows, terms.years, reading, start=terms.start)
        tables.append(theirs)
    fitted = components if isinstance(components, FarmFit) else None
    check_columns_used(
        reading, tables[1:] if fitted else tables, shared=not options.given("columns")
    )
    notes = warnings_among(fitted.notes) if fitted else []
    notes += [note for table in tables for note in table.notes]
    notes += input_notes(rows, terms, site is not None, fitted.until if fitted else None)

    parts = Parts.from_table(rows, site, terms.start)
    with _progress_line(len(parts) * terms.years) as line:
        best = plan_parts(parts, terms, lambda bound, cost: _show_gap(line, bound, cost)).best
    compared_cost = None
    if theirs is not None:
        compared_cost = expected_cost(parts, Schedule.from_table(theirs.values, parts), terms)
    priced = None
    if terms.policy:
        priced = find_policy(
            parts,
            terms,
            best.schedule,
            terms.visit_years(),
            seed=derive_seed(seed, "policy"),
            effort=terms.policy_effort,
        )
    planned = FarmPlan(parts, terms, best, compared_cost, (), priced, rows, options.draws, seed)
    return planned.with_notes([*notes, *plan_notes(planned)])


def plan_parts(
    parts: Parts, terms: Planning, progress: Callable[[float, float], None] | None = None
) -> FarmPlan:
    """The schedule alone, for parts that are already read and checked."""
    steps = np.rint(terms.visit_years() * 12 / terms.step_months).astype(int).tolist()
    if not steps:
        raise InputError(
            f"No date {terms.step_months} months apart from {terms.start} falls in the chosen "
            "months; move the start, or use a step of 1 month"
        )
    best = planner.plan(
        parts,
        terms,
        step_months=terms.step_months,
        allowed_steps=steps,
        target_gap=terms.gap,
        progress=progress,
    )
    return FarmPlan(parts, terms, best)


def _component_table(components: FarmFit | TableSource, options: ReadOptions) -> Table:
    if not isinstance(components, FarmFit):
        return read_components(components, options)
    if components.components is None:
        raise InputError("These lifetimes have no costs: call fit with costs=...")
    # The table is our own, so the options for the user's files do not apply to it.
    return read_components(components.components)


def _every_turbine(table: Table, terms: Planning, has_weather: bool) -> pd.DataFrame:
    """A table that names no turbine describes alike ones, T1 onwards."""
    rows = table.values
    named = rows.turbine.nunique() if "turbine" in rows else 0
    if named and terms.turbines not in (None, named):
        raise InputError(
            f"{table.path} names {named} turbines; drop {option('turbines')} or that column"
        )
    copies = 1 if named else terms.turbines or 1
    if (count := len(rows) * copies) > MAX_PARTS:
        raise InputError(f"{count:,} parts exceed the limit of {MAX_PARTS:,}")
    planner.check_size(count, terms, terms.step_months, has_weather or terms.discount_rate > 0)
    if named:
        return rows
    names = [f"T{number + 1}" for number in range(copies)]
    return pd.DataFrame({"turbine": names}).merge(rows, how="cross")


def _site(weather: Table, power_curve: Table) -> Site:
    site = Site.from_tables(weather.values, power_curve.values)
    last = power_curve.values.iloc[-1]
    beyond = (site.wind_speed > last.wind_speed).mean()
    if last.power > 0 and last.wind_speed < 20 and beyond > 0.002:
        power_curve.warn(
            f"the curve ends at {last.wind_speed:g} m/s, so the {beyond:.1%} of hours above that "
            "count as no power; add a row at the cut-out speed",
            "short_power_curve",
        )
    return site


def _progress_line(part_years: float) -> tqdm:
    """Short work shows nothing, least of all in a log."""
    delay = 1 if sys.stderr.isatty() else 4
    return tqdm(
        desc="Pricing each part's choices",
        bar_format="{desc} [{elapsed}]",
        delay=0 if part_years >= _LONG_WORK else delay,
        mininterval=1,
        miniters=1,
    )


def _show_gap(line: tqdm, bound: float, cost: float) -> None:
    gap = 1 - bound / cost if cost else 0.0
    line.set_description_str(f"Planning: {cost:,.0f}, gap {gap:.3%}", refresh=False)
    line.update()
