"""Schedules and simulations, arranged for reading."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from windmaint.planning import OpportunisticPolicy, Simulation
from windmaint.planning.model import Parts, Schedule
from windmaint.planning.simulation.farm_arrays import FarmArrays
from windmaint.planning.simulation.outcomes import margin
from windmaint.planning.simulation.policy import AT_TURBINE
from windmaint.planning.terms import Terms
from windmaint.reliability.weibull import DAYS_PER_YEAR
from windmaint.scheduling import paper


def visit_table(schedule: Schedule, parts: Parts, terms: Terms) -> pd.DataFrame:
    """Table V's layout, with each line priced by equation 3."""
    numbers = [" ".join(map(str, chosen.nonzero()[0] + 1)) for chosen in schedule.replace]
    cost = schedule.replace @ parts.replacement_cost + terms.visit_cost
    return pd.DataFrame({"year": schedule.years, "components": numbers, "planned_cost_usd": cost})


def summarise(simulations: Mapping[str, Simulation]) -> pd.DataFrame:
    """A row for each named simulation: its mean cost, margin and percentiles, and failures."""
    return pd.DataFrame(
        {
            "strategy": name,
            "mean_usd": simulation.mean,
            "margin_usd": simulation.margin,
            **{f"p{q}_usd": np.percentile(simulation.costs, q) for q in (10, 50, 90)},
            "failures": simulation.failures.sum(),
        }
        for name, simulation in simulations.items()
    )


def savings(
    simulations: Mapping[str, Simulation], pairs: Iterable[tuple[str, str]]
) -> pd.DataFrame:
    """What the first of each pair saves against the second in USD, on common random numbers."""
    rows = []
    for strategy, against in pairs:
        saved = simulations[against].costs - simulations[strategy].costs
        rows.append((strategy, against, saved.mean(), margin(saved)))
    return pd.DataFrame(rows, columns=["strategy", "against", "mean_usd", "margin_usd"])


def split_by_component(simulations: Mapping[str, Simulation], parts: Parts) -> pd.DataFrame:
    """Each component's mean cost; the last row is the rest, which is the planned visits."""
    columns = {
        name: np.append(run.part_costs, max(0, round(run.mean - run.part_costs.sum(), 2)))
        for name, run in simulations.items()
    }
    return pd.DataFrame({"component": [*parts.component, "Planned visits"], **columns})


def policy_phases(policy: OpportunisticPolicy, parts: Parts, terms: Terms) -> pd.DataFrame:
    """Each component's age limit at a call-out, until each year. An empty limit means never."""
    component_type = FarmArrays.of(parts, terms).component_type
    rows = []
    for component, own in zip(parts.component, component_type, strict=True):
        ends, first = np.unique(policy.until[own], return_index=True)
        limits = policy.limits[own, first, AT_TURBINE]
        rows += [(component, *row) for row in np.column_stack([ends, limits]) / DAYS_PER_YEAR]
    table = pd.DataFrame(rows, columns=["component", "until_year", "age_limit_years"])
    return table.round(9).replace(np.inf, np.nan)


def policy_from_phases(phases: pd.DataFrame) -> OpportunisticPolicy:
    """The policy that `policy_phases` wrote."""
    by_phase = phases.assign(phase=phases.groupby("component").cumcount())
    wide = by_phase.pivot(index="component", columns="phase").loc[phases.component.unique()]
    limits = wide.age_limit_years.fillna(np.inf).to_numpy() * DAYS_PER_YEAR
    until = wide.until_year.ffill(axis=1).to_numpy() * DAYS_PER_YEAR
    return OpportunisticPolicy.at_failures(limits, until)


def limits_by_period(phases: pd.DataFrame, terms: Terms, periods: int) -> pd.DataFrame:
    """Each part's age limit in years, in the middle of each of some equal `periods`."""
    edges = np.linspace(0, terms.years, periods + 1)
    limits = {}
    for start, end in pairwise(edges):
        in_force = phases[phases.until_year > (start + end) / 2].drop_duplicates("component")
        limits[f"{start:.3g}-{end:.3g}"] = in_force.set_index("component").age_limit_years
    return pd.DataFrame(limits, phases.component.unique()).reset_index(names="component")


def fibonacci_table(steps: pd.DataFrame, probes: pd.DataFrame) -> pd.DataFrame:
    """Table IV: a search's `steps` with the estimates of its `probes`, beside the published ones.

    As in the paper, iteration 0 prices the two ends.
    """
    ends = pd.DataFrame({"left": [probes.visits.min()], "right": [probes.visits.max()]})
    ours = pd.concat([ends, steps[["left", "right"]]], ignore_index=True)
    estimates = probes.set_index("visits").estimate_usd
    ours = ours.assign(left_usd=ours.left.map(estimates), right_usd=ours.right.map(estimates))
    printed = paper.table("table04_fibonacci").set_index("iteration")
    printed = printed.rename(columns={"left": "published_left", "right": "published_right"})
    return ours.join(printed.astype(float), how="outer").reset_index(names="iteration")


def swarm_table(histories: pd.DataFrame) -> pd.DataFrame:
    """Table A2: the first swarm of `histories`, at the published rows' shares of its length."""
    printed = paper.table("tableA2_pso")
    ours = histories[(histories.optimiser == "PSO") & (histories.run == 0)]
    ours = ours.assign(best_usd=ours.best_usd.cummin())[["generation", "best_usd", "mean_usd"]]
    rows = np.linspace(0, len(ours) - 1, len(printed)).astype(int)
    return ours.iloc[rows].reset_index(drop=True).join(printed.add_prefix("published_"))
