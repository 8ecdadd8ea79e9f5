"""From a component table, or a fit, to a farm's plan."""

import sys
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime

import numpy as np
import pandas as pd
from pydantic import ValidationError
from tqdm import tqdm

from windmaint.farm.lifetimes.result import FarmFit
from windmaint.farm.planning.checks import input_notes, plan_notes
from windmaint.farm.planning.options import Planning
from windmaint.farm.planning.result import DRAWS, FarmPlan
from windmaint.parallel import derive_seed
from windmaint.planning.model import Parts, Schedule, expected_cost
from windmaint.planning.policy.search import find_policy
from windmaint.planning.schedule import planner
from windmaint.planning.weather import Site
from windmaint.readers.options import ReadOptions, read_options
from windmaint.readers.tables.components import COMPONENTS, read_components
from windmaint.readers.tables.schedules import SCHEDULE, read_schedule
from windmaint.readers.tables.table import Table, TableSource, check_columns_used
from windmaint.readers.tables.weather import POWER_CURVE, WEATHER, read_power_curve, read_weather
from windmaint.validation import InputError, describe

MAX_PARTS = 100_000
COLUMNS = (*COMPONENTS, *SCHEDULE, *WEATHER, *POWER_CURVE)
# From so many parts × years on, even the first step takes seconds, so progress shows at once.
_LONG_WORK = 100_000


def plan(
    components: FarmFit | TableSource,
    *,
    years: float,
    visit_cost: float,
    turbine_cost: float = 0.0,
    crane_mobilisation: float = 0.0,
    discount_rate: float = 0.0,
    weather: TableSource | None = None,
    power_curve: TableSource | None = None,
    price: float | None = None,
    standby_cost: float = 0.0,
    step_months: int = 3,
    start: date | str | None = None,
    months: Sequence[int] = (),
    turbines: int | None = None,
    compare: TableSource | None = None,
    gap: float | None = None,
    policy: bool = False,
    policy_effort: float = 1.0,
    draws: int = DRAWS,
    seed: int = 0,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    options: ReadOptions | None = None,
) -> FarmPlan:
    """Find the cheapest schedule of replacements, with a proven lower bound.

    Parameters
    ----------
    components
        The result of `fit` with costs, or a DataFrame or file with the columns ``component``,
        ``shape``, ``scale_days``, ``part_cost`` and ``labour_cost``. docs/inputs.md lists the rest.
    years
        The horizon.
    visit_cost
        Of bringing a crew to the farm, planned or called out.
    turbine_cost
        For each turbine that a visit or a call-out works on.
    crane_mobilisation
        Once for a visit or a call-out, if any of its parts has a ``crane_cost``.
    discount_rate
        A cost paid t years from now counts (1 + rate)^-t.
    weather
        A year or more of ``timestamp``, ``wind_speed`` in m/s, and offshore ``wave_height`` in m.
        Jobs then wait for it, by their ``repair_hours``, ``lead_days``, ``max_wind`` and
        ``max_wave``. It needs `power_curve` and `price`.
    power_curve
        One turbine's ``power`` in kW at each ``wind_speed`` in m/s.
    price
        Of a lost MWh.
    standby_cost
        For each day that a job waits for the weather.
    step_months
        Between the dates on which a visit may fall.
    start
        The date of year 0, such as ``"2026-01-01"``.
    months
        The calendar months, 1 to 12, in which a visit may fall. They need `start`.
    turbines
        The number of alike turbines that a table without a ``turbine`` column describes.
    compare
        Your own schedule, of ``year`` or ``date``, ``component`` and optionally ``turbine``.
    gap
        Stop once the plan is proved to be within this share of the best, such as 0.01. Without
        it, one turbine is solved to the optimum, and a farm to within 0.1% if that is quick.
    policy
        Also find a rule for replacing worn parts while the crew or the crane is there anyway.
    policy_effort
        Scales the work of that search.
    draws
        Of plausible lifetimes, for the range of the saving.
    seed
        Of those draws, the budget's percentiles and the policy. The schedule needs none.
    columns
        Your header for one of our columns, such as ``{"shape": "beta"}``.
    decimal, date_order, encoding, sheet
        For files that can be read in more than one way: see `ReadOptions`.
    options
        The last five as one object, which other runs may share. The keywords override it.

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
    _check_weather_options(weather, power_curve, price, standby_cost)
    if not 10 <= draws <= 100_000:
        raise InputError(f"draws must lie between 10 and 100,000, not {draws}")
    if seed < 0:
        raise InputError(f"--seed must not be negative, as {seed} is")
    try:
        terms = Planning.model_validate(
            {
                "years": years,
                "visit_cost": visit_cost,
                "turbine_cost": turbine_cost,
                "crane_mobilisation": crane_mobilisation,
                "discount_rate": discount_rate,
                "price": price or 0.0,
                "standby_cost": standby_cost,
                "step_months": step_months,
                "start": start.date() if isinstance(start, datetime) else start,
                "months": () if months is None else months,
                "turbines": turbines,
                "gap": gap,
                "policy": policy,
                "policy_effort": policy_effort,
            }
        )
    except ValidationError as error:
        raise InputError(describe(error).removeprefix(": ")) from None
    reading = read_options(
        options,
        COLUMNS,
        columns=columns,
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
        sheet=sheet,
    )

    table = _component_table(components, reading)
    rows = _every_turbine(table, terms, has_weather=weather is not None)
    tables = [table]
    site = theirs = None
    if weather is not None and power_curve is not None:
        tables += [read_weather(weather, reading), read_power_curve(power_curve, reading)]
        site = _site(*tables[1:])
    if compare is not None:
        theirs = read_schedule(compare, rows, terms.years, reading, start=terms.start)
        tables.append(theirs)
    fitted = components if isinstance(components, FarmFit) else None
    check_columns_used(reading, tables[1:] if fitted else tables, shared=columns is None)
    notes = [note for note in fitted.notes if note.startswith("Warning: ")] if fitted else []
    notes += [note for table in tables for note in table.notes]
    notes += input_notes(rows, terms, site is not None, fitted.until if fitted else None)

    parts = Parts.from_table(rows, site, terms.start)
    with _progress_line(len(parts) * terms.years) as line:
        best = plan_parts(parts, terms, lambda bound, cost: _show_gap(line, bound, cost)).best
    compared_cost = None
    if theirs is not None:
        compared_cost = expected_cost(parts, Schedule.from_table(theirs.values, parts), terms)
    rule = None
    if terms.policy:
        rule = find_policy(
            parts,
            terms,
            best.schedule,
            terms.visit_years(),
            seed=derive_seed(seed, "policy"),
            effort=terms.policy_effort,
        )
    planned = FarmPlan(parts, terms, best, compared_cost, (), rule, rows, draws, seed)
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


def _check_weather_options(
    weather: TableSource | None,
    power_curve: TableSource | None,
    price: float | None,
    standby_cost: float,
) -> None:
    if weather is not None:
        needed = {"--power-curve": power_curve, "--price": price}
        if missing := [name for name, value in needed.items() if value is None]:
            raise InputError(f"--weather needs {' and '.join(missing)}, to price lost energy")
        return
    given = {
        "--power-curve": power_curve is not None,
        "--price": price,
        "--standby-cost": standby_cost,
    }
    if idle := [name for name, value in given.items() if value]:
        raise InputError(f"Without --weather, {' and '.join(idle)} would change nothing")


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
        raise InputError(f"{table.path} names {named} turbines; drop --turbines or that column")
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
            "count as no power; add a row at the cut-out speed"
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
