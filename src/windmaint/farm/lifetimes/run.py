"""From a work-order log and a fleet list to fitted lifetimes, and each part's present age."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pandas as pd
from pydantic import ValidationError

from windmaint.farm.lifetimes import positions
from windmaint.farm.lifetimes.checks import Coverage, doubts
from windmaint.farm.lifetimes.lives import find_lives, find_repairs, fit_lives, watched
from windmaint.farm.lifetimes.options import Fitting
from windmaint.farm.lifetimes.result import FarmFit, lifetime_table
from windmaint.presentation.prose import some
from windmaint.readers.names import name_key
from windmaint.readers.options import ReadOptions, read_options
from windmaint.readers.tables.components import COMPONENTS, UNCERTAINTY, read_components
from windmaint.readers.tables.fleets import FLEET, read_fleet
from windmaint.readers.tables.logs import LOG, Log, log_sources, read_log
from windmaint.readers.tables.table import TableSource, check_columns_used, match_names
from windmaint.reliability.fitting import Lifetime
from windmaint.reliability.midlife import expected_age
from windmaint.validation import InputError, describe

_PART = ["turbine", "component", "position"]


def fit(
    log: TableSource | Sequence[TableSource],
    fleet: TableSource,
    until: date | str,
    costs: TableSource | None = None,
    *,
    merge_days: int = 0,
    kinds: Mapping[str, str] | None = None,
    statuses: Mapping[str, str] | None = None,
    same: Mapping[str, str] | None = None,
    assume_original: bool = False,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    options: ReadOptions | None = None,
) -> FarmFit:
    """Fit a Weibull lifetime to each component of a work-order log.

    Parameters
    ----------
    log
        A DataFrame, a file, a folder, or a list of them, with the columns ``turbine``,
        ``component`` and ``date``, and optionally ``kind``, ``status`` and ``position``.
    fleet
        Every turbine and when it was ``commissioned``; optionally ``records_from`` and
        ``decommissioned``.
    until
        The last day of the records, such as ``"2025-12-31"``.
    costs
        Each component's costs and ``quantity``. With them, the result can be given to `plan`.
    merge_days
        Entries for one part that are this many days apart, or fewer, are one repair.
    kinds
        The site's own work types, each as ``"failure"``, ``"preventive"`` or ``"ignore"``.
    statuses
        The site's own statuses, each as ``"done"`` or ``"ignore"``.
    same
        Other names of a component, such as ``{"GBX": "Gearbox"}``.
    assume_original
        Where records begin after commissioning, take the part in place for the original one.
    columns
        Your header for one of our columns, such as ``{"kind": "Art"}``.
    decimal, date_order, encoding, sheet
        For files that can be read in more than one way: see `ReadOptions`.
    options
        The last five as one object, which other runs may share. The keywords override it.

    Returns
    -------
    FarmFit
        The lifetimes with 95% intervals, in days, and notes on all that was assumed.

    Raises
    ------
    InputError
        If an input is wrong or unclear. The message names the row, and the way out.

    Examples
    --------
    >>> fleet = pd.DataFrame({"turbine": ["A", "B", "C", "D"], "commissioned": "2015-01-01"})
    >>> log = pd.DataFrame({"turbine": ["A", "B", "C"], "component": "Pump", "kind": "CM"})
    >>> log["date"] = ["2018-03-01", "2019-08-15", "2020-06-30"]
    >>> pump = fit(log, fleet=fleet, until="2020-12-31").fits["Pump"]
    >>> pump.failures, round(pump.shape, 1), round(pump.scale_days)
    (3, 4.4, 2019)
    """
    try:
        settings = Fitting.model_validate(
            {
                "until": until.isoformat()[:10] if isinstance(until, datetime) else until,
                "merge_days": merge_days,
                "kinds": kinds,
                "statuses": statuses,
                "same": same,
                "assume_original": assume_original,
            }
        )
    except ValidationError as error:
        raise InputError(describe(error)) from None
    reading = read_options(
        options,
        (*LOG, *FLEET, *COMPONENTS),
        columns=columns,
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
        sheet=sheet,
    )
    return _fit(log, fleet, costs, settings, reading, shared_options=columns is None)


def _fit(
    log_source: TableSource | Sequence[TableSource],
    fleet_source: TableSource,
    costs_source: TableSource | None,
    settings: Fitting,
    options: ReadOptions,
    shared_options: bool,
) -> FarmFit:
    """Every turbine is taken to hold each component that the log or the costs name."""
    last_day = pd.Timestamp(settings.until)
    fleet_table = read_fleet(fleet_source, options, until=last_day)
    sources, notes = log_sources(log_source)
    meanings = {"kinds": settings.kinds, "statuses": settings.statuses}
    logs = [read_log(one, fleet_table.values, last_day, options, **meanings) for one in sources]
    tables = [fleet_table, *logs]
    if len(orders := {table.assumed_order for table in tables} - {""}) > 1:
        raise InputError(
            f"Dates with two-digit years read as {' in one file, and as '.join(sorted(orders))} in "
            "another; give --date-order, or write the years in four digits"
        )
    costs = None
    if costs_source is not None:
        tables.append(priced := read_components(costs_source, options, lifetimes=False))
        costs = priced.values
        if "turbine" in costs:
            turbines = fleet_table.values.turbine
            costs["turbine"] = match_names(priced, "turbine", turbines, "the fleet list")
    check_columns_used(options, tables, shared=shared_options)
    notes += [note for table in tables for note in table.notes]
    notes += _idle_words(logs, [*settings.kinds, *settings.statuses])

    fleet = _on_record(fleet_table.values, settings, notes)
    log = _one_log(logs, costs, settings, notes)
    parts, log = positions.place_entries(log, fleet.turbine, costs, notes)
    repairs = find_repairs(log, parts, settings.merge_days, notes)
    all_lives = find_lives(parts, fleet, repairs, settings.assume_original)
    lives = watched(all_lives)
    if lives.empty:
        raise fleet_table.error(f"no turbine has a day of records before {settings.until}")

    days = pd.DatetimeIndex([day for table in logs for day in table.days])
    notes += Coverage(fleet, log, days).warnings(parts, repairs)
    fits = {name: _judged(name, group, notes) for name, group in lives.groupby("component")}
    components = None
    if costs is not None:
        running = fleet.turbine[~(fleet.decommissioned <= last_day)]
        present = all_lives[all_lives.turbine.isin(running)].drop_duplicates(_PART, keep="last")
        components = _component_table(present, fits, costs, notes)
    return FarmFit(fits, lives, components, notes, settings.until)


def _idle_words(logs: list[Log], given: list[str]) -> list[str]:
    seen = {
        name_key(word)
        for log in logs
        for column in {"kind", "status"} & set(log.headers)
        for word in log.written(column).unique()
    }
    if idle := [word for word in given if name_key(word) not in seen]:
        return [
            f"Warning: no entry has the kind or status {some(idle)}; check the spelling, or name "
            "the column with --column kind=HEADER"
        ]
    return []


def _on_record(fleet: pd.DataFrame, settings: Fitting, notes: list[str]) -> pd.DataFrame:
    """The turbines that ran by the last day, with ``records_until``, the end of their records."""
    last_day = pd.Timestamp(settings.until)
    if len(later := fleet.turbine[fleet.commissioned > last_day]):
        notes.append(f"commissioned after {settings.until}, so left out: {some(later)}")
    fleet = fleet[fleet.commissioned <= last_day].sort_values("turbine")
    if fleet.empty:
        raise InputError(f"No turbine was commissioned by --until {settings.until}")
    if len(gone := fleet.turbine[fleet.decommissioned <= last_day]):
        notes.append(f"decommissioned, so evidence until then, but not planned for: {some(gone)}")
    if len(going := fleet.turbine[fleet.decommissioned > last_day]):
        notes.append(f"a plan does not know that these will be decommissioned: {some(going)}")
    if len(truncated := fleet.turbine[fleet.records_from > fleet.commissioned]):
        treatment = (
            "each first life is left-truncated, and allows for failures before then, though not "
            "for planned renewals"
        )
        if settings.assume_original:
            treatment = "each part is assumed to be the original, and its life is left-truncated"
        notes.append(
            f"the records of {some(truncated)} begin after commissioning. Unless the log shows an "
            f"earlier replacement, {treatment}"
        )
    return fleet.assign(records_until=fleet.decommissioned.fillna(last_day).clip(upper=last_day))


def _one_log(
    logs: list[Log], costs: pd.DataFrame | None, settings: Fitting, notes: list[str]
) -> pd.DataFrame:
    """All the renewals, each with its ``place`` in the files and one spelling of its component."""
    log = pd.concat(
        [
            table.values.assign(place=[f"{table.path}, row {row}" for row in table.values.index])
            for table in logs
        ],
        ignore_index=True,
    )
    priced = [] if costs is None else list(costs.component.unique())
    if log.empty and not priced:
        left_out = "".join(f". {note}" for note in notes if "are not used" in note)
        raise InputError(
            f"The log has no renewals up to {settings.until}, so it names no component; give "
            f"--costs{left_out}"
        )
    return log.assign(
        component=positions.spell_components(log.component, priced, settings.same, notes)
    )


def _judged(component: str, lives: pd.DataFrame, notes: list[str]) -> Lifetime:
    """The fit, with any doubts both beside it and among the notes."""
    lifetime = fit_lives(lives)
    found = doubts(lifetime, lives)
    notes += [f"Warning: {component}: {doubt}" for doubt in found]
    return replace(lifetime, note="; ".join(filter(None, [lifetime.note, *found])))


def _component_table(
    present: pd.DataFrame, fits: dict[str, Lifetime], costs: pd.DataFrame, notes: list[str]
) -> pd.DataFrame:
    """A row for each part in service: its lifetime, age and costs, then the fit's uncertainty."""
    lifetimes = lifetime_table(fits).assign(pivot_days=[fit.pivot_days for fit in fits.values()])
    lifetimes["scale_days"] = lifetimes.scale_days.clip(1)
    parts = present[_PART].assign(age_days=_ages(present, fits, notes)).merge(lifetimes)
    costs = costs.assign(position=positions.cost_positions(costs))
    costs = costs.drop(columns="quantity", errors="ignore")
    for_all = costs[costs.position == ""].drop(columns="position")
    table = pd.concat([parts.merge(for_all), parts.merge(costs[costs.position != ""])])
    unpriced = parts[~parts.set_index(_PART).index.isin(table.set_index(_PART).index)]
    if len(unpriced):
        notes.append(
            f"Warning: {len(unpriced)} parts have no costs, so are not in the component table: "
            f"{some(unpriced.component.unique())}"
        )
    names = _PART if any(table.position) else _PART[:2]
    carried = costs.columns.difference(_PART, sort=False)
    order = [*names, "shape", "scale_days", "age_days", *carried, *(c.name for c in UNCERTAINTY)]
    return table[order].astype({"pivot_days": float}).sort_values(names, ignore_index=True)


def _ages(present: pd.DataFrame, fits: dict[str, Lifetime], notes: list[str]) -> pd.Series:
    """In days. A part with no renewal on record gets its mean age, given the fit."""
    ages = present.exit_days.astype(float)
    for component, unseen in present[present.unseen & (ages > 0)].groupby("component"):
        lifetime = fits[component]
        exits = unseen.exit_days.to_numpy() / lifetime.scale_days
        entries = np.minimum(unseen.entry_days.to_numpy() / lifetime.scale_days, exits)
        mean_ages = expected_age(entries, exits, lifetime.shape) * lifetime.scale_days
        ages[unseen.index] = mean_ages.round()
    if estimated := (ages < 0.99 * present.exit_days).sum():
        notes.append(
            f"{estimated} parts may have been renewed before the records begin; their age_days is "
            "the mean that the fit gives"
        )
    return ages
