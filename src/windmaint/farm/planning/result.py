"""A farm's plan, in the forms that an analyst reads and hands on."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from windmaint.farm.planning import policy_table
from windmaint.farm.planning.options import DRAWS, Planning
from windmaint.farm.planning.uncertainty import Spread, saving_spread
from windmaint.notes import Note, warnings_among
from windmaint.parallel import derive_seed
from windmaint.planning.accounts import Account
from windmaint.planning.model import Parts, Schedule
from windmaint.planning.policy.search import PricedPolicy
from windmaint.planning.schedule.planner import Plan
from windmaint.planning.simulation.budget import yearly_percentiles
from windmaint.planning.terms import Terms
from windmaint.presentation import exports, pages
from windmaint.presentation.prose import about, some
from windmaint.readers.tables.components import family
from windmaint.validation import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VISITS_SHOWN = 12
_MOST_ROWS_SHOWN = 40
_CAPTIONS = {
    "timeline": "The planned replacements. Plan again after each visit or failure: ages change.",
    "budget": "Each year's spending, not discounted. One year in five falls outside its bar.",
    "saving": "What the plan saves against running to failure, and what it spends to do so.",
}


@dataclass(frozen=True, eq=False)
class FarmPlan:
    """What `plan` returns. It shows as a short report in Jupyter.

    Its tables are `schedule`, `visits`, `by_year`, `sources`, `by_part`, `evidence` and `rules`.
    Costs are in the currency of the inputs, and discounted in all but `by_year`.

    Attributes
    ----------
    parts, terms
        What was planned, and under which options.
    best
        The schedule, with its ``expected_cost``, ``lower_bound``, ``gap`` and
        ``corrective_only_cost``.
    compared_cost
        That of your own schedule, if you gave one.
    notes
        All that was assumed or left out. Each is a string with a `level` and a `code`.
    policy
        The policy for the day that something fails, with its price, if you asked for one.
    components
        The component table as it was read, with a row for each part.
    draws, seed
        Of the lifetimes behind the range of the saving, and of all that is simulated.
    """

    parts: Parts
    terms: Planning
    best: Plan
    compared_cost: float | None = None
    notes: tuple[str, ...] = ()
    policy: PricedPolicy | None = None
    components: pd.DataFrame | None = None
    draws: int = DRAWS
    seed: int = 0

    @property
    def saving(self) -> float:
        """The expected saving against running every part to failure."""
        if not len(self.best.schedule.years):
            return 0.0
        return self.best.corrective_only_cost - self.best.expected_cost

    @cached_property
    def account(self) -> Account:
        """Where the plan's cost goes, with its ``availability`` and ``lost_mwh``."""
        return Account.of(self.parts, self.best.schedule, self.terms)

    @cached_property
    def corrective(self) -> Account:
        """The same for running every part to failure."""
        return Account.of(self.parts, Schedule.empty(self.parts), self.terms)

    @cached_property
    def spread(self) -> Spread | None:
        """The ``savings`` on plausible lifetimes and their 95% ``range``, if they were fitted."""
        if self.components is None:
            return None
        gains = self.corrective.failure_cost - self.account.failure_cost - self.account.planned_cost
        planned = self.parts, self.best.schedule, self.terms, self.saving, gains
        seed = derive_seed(self.seed, "lifetimes")
        return saving_spread(*planned, self.components, self.draws, seed)

    @cached_property
    def _percentiles(self) -> tuple[np.ndarray, np.ndarray]:
        seed = derive_seed(self.seed, "budget")
        return yearly_percentiles(self.parts, self.best.schedule, self.terms, seed=seed)

    def schedule(self) -> pd.DataFrame:
        """A row for each planned replacement; it can be read back as a SCHEDULE file."""
        return self._dated(self.best.schedule.to_table(self.parts))

    def visits(self) -> pd.DataFrame:
        """A row for each visit: its numbers of turbines and parts, its crane, and its work."""
        rows = []
        for year, chosen in zip(self.best.schedule.years, self.best.schedule.replace, strict=True):
            counts = pd.Series(self.parts.component[chosen]).astype(str).map(family)
            counts = counts.value_counts(sort=False)
            work = some(f"{name} x {n}" if n > 1 else name for name, n in counts.items())
            turbines = len(set(self.parts.turbine[chosen]))
            crane = "yes" if self.parts.needs_crane[chosen].any() else "no"
            rows.append((year, turbines, chosen.sum(), crane, work))
        return self._dated(
            pd.DataFrame(rows, columns=["year", "turbines", "parts", "crane", "work"])
        )

    def by_year(self) -> pd.DataFrame:
        """The schedule's budget, not discounted, with simulated 10th and 90th percentiles.

        The row of `year` 0 covers the first twelve months. Lifetimes are taken as known.
        """
        expected = self.account.by_year
        low, high = self._percentiles
        budget = {"year": range(len(expected)), "expected_cost": expected, "p10": low, "p90": high}
        return self._dated(pd.DataFrame(budget))

    def sources(self) -> pd.DataFrame:
        """Each source's cost when running to failure and under the plan, and so its saving."""
        costs = {"corrective_only_cost": self.corrective.sources, "plan_cost": self.account.sources}
        table = pd.DataFrame(costs).rename_axis("source").reset_index()
        return table.assign(saving=table.corrective_only_cost - table.plan_cost)

    def by_part(self) -> pd.DataFrame:
        """Each part's planned work and expected failures. Visits' set-ups are not shared out."""
        return pd.DataFrame(
            {
                "turbine": self.parts.turbine,
                "component": self.parts.component,
                "planned_replacements": self.best.schedule.replace.sum(axis=0),
                "planned_cost": self.account.planned_cost,
                "expected_failures": self.account.failures,
                "failure_cost": self.account.failure_cost,
            }
        )

    def evidence(self) -> pd.DataFrame:
        """For each fitted component in the plan: the failures behind it, and any ``doubt``.

        Its saving, from ``low`` to ``high``, is before the set-ups that it shares.
        """
        return self.spread.evidence.copy() if self.spread else pd.DataFrame()

    def rules(self) -> pd.DataFrame:
        """The policy's sheet: the ages, in years, from which to replace each working part."""
        if self.policy is None:
            raise InputError("There are no policies: plan with policy=True")
        return policy_table.table(self.policy)

    def plot(self, kind: Literal["timeline", "budget", "saving"] = "timeline") -> "Figure":
        """The planned replacements, the budget of each year, or the saving by its sources."""
        from windmaint.farm.planning import plots

        if kind == "timeline":
            return plots.timeline(self.schedule(), self.terms)
        if kind == "budget":
            return plots.budget(self.by_year(), self.corrective.by_year, self.terms)
        if kind == "saving":
            return plots.sources(self.sources(), self.spread.range if self.spread else None)
        raise InputError(f"kind must be one of {', '.join(_CAPTIONS)}, not {kind!r}")

    def figures(self) -> dict[str, float]:
        """The main numbers, under their names in the JSON."""
        figures = {
            "expected_cost": self.best.expected_cost,
            "lower_bound": self.best.lower_bound,
            "gap": self.best.gap,
            "corrective_only_cost": self.best.corrective_only_cost,
            "compared_cost": self.compared_cost,
            "availability": self.account.availability,
            "lost_mwh": self.account.lost_mwh,
        }
        return {name: value for name, value in figures.items() if value is not None}

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        visits = []
        for year, jobs in self.schedule().groupby("year"):
            when = {"year": float(year)}
            day = {"date": str(jobs.date.iloc[0])} if "date" in jobs else {}
            visits.append({**when, **day, "replace": _records(jobs[["turbine", "component"]])})
        saving: dict[str, Any] = {"expected": self.saving, "sources": _records(self.sources())}
        if self.spread:
            saving |= {"range": list(self.spread.range), "evidence": _records(self.evidence())}
        policy = (
            {"policy": policy_table.to_dict(self.policy, self.terms.start)} if self.policy else {}
        )
        return {
            **self.figures(),
            "visits": visits,
            "by_year": _records(self.by_year()),
            "saving": saving,
            **policy,
            "notes": list(self.notes),
        }

    def summary(self) -> str:
        """The text that the command prints."""
        lines = self._headline()
        if self.saving:
            lines.append("Saving against running to failure, by source")
            lines += [f"  {row.source}: {row.saving:+,.0f}" for row in self.sources().itertuples()]
        visits = self.visits()
        lines.append("Visits" if len(visits) else "No planned visit pays: run to failure.")
        for visit in visits.head(_VISITS_SHOWN).itertuples():
            day = f" ({visit.date})" if self.terms.start else ""
            lines.append(f"  Year {visit.year:.4g}{day}: {visit.work}")
        if (more := len(visits) - _VISITS_SHOWN) > 0:
            lines.append(f"  and {more} more; the JSON and the files list them all")
        if self.policy:
            lines += policy_table.lines(self.policy, self.terms.start)
        return exports.with_notes(lines, self.notes)

    def workbook(self) -> bytes:
        """Every table, as the bytes of an Excel file."""
        facts: dict[str, float] = {**self.figures(), "saving": self.saving}
        if self.spread:
            facts["saving_low"], facts["saving_high"] = self.spread.range
        if self.policy:
            facts |= {
                "policy_cost": self.policy.expected_cost,
                "policy_lower_bound": self.policy.lower_bound,
            }
        facts |= {name: getattr(self.terms, name) for name in Terms.model_fields}
        sheets = {
            "Summary": pd.DataFrame(facts.items(), columns=["quantity", "value"]),
            "Schedule": self.schedule(),
            "Parts": self.by_part(),
            "By year": self.by_year(),
            "Saving": self.sources(),
        }
        if self.spread:
            sheets["Evidence"] = self.evidence()
        if self.policy:
            sheets |= policy_table.sheets(self.policy, self.terms.start)
        sheets["Notes"] = pd.DataFrame({"note": self.notes})
        return exports.workbook(sheets)

    def files(self) -> dict[str, bytes]:
        """The name and content of each file that ``--out`` writes."""
        pngs = {kind: exports.png(self.plot(kind)) for kind in ("timeline", "budget", "saving")}
        pictures = {kind: pages.Picture(png, _CAPTIONS[kind]) for kind, png in pngs.items()}
        files = {"schedule.csv": exports.csv(self.schedule()), "plan.xlsx": self.workbook()}
        if self.policy:
            files["policy.csv"] = exports.csv(self.rules())
        files |= {f"{kind}.png": png for kind, png in pngs.items()}
        files["report.html"] = pages.document("Replacement plan", self._blocks(pictures))
        return files

    def with_notes(self, notes: list[Note]) -> "FarmPlan":
        """The same plan with these notes. It keeps the accounts, which are slow on a large farm."""
        noted = replace(self, notes=tuple(notes))
        for name, value in vars(self).items():
            vars(noted).setdefault(name, value)
        return noted

    def _repr_html_(self) -> str:
        return pages.fragment(self._blocks({}), _MOST_ROWS_SHOWN)

    def __repr__(self) -> str:
        return self.summary()

    def _dated(self, table: pd.DataFrame) -> pd.DataFrame:
        if self.terms.start:
            days = {year: self.terms.date_at(year) for year in table.year.unique()}
            table.insert(1, "date", table.year.map(days))
        return table

    def _headline(self) -> list[str]:
        best, terms = self.best, self.terms
        discounted = ""
        if terms.discount_rate:
            discounted = f", discounted at {100 * terms.discount_rate:g}% a year"
        lines = [
            f"Expected cost over {terms.years:g} years{discounted}: {best.expected_cost:,.0f}",
            f"No schedule on these dates costs less than {best.lower_bound:,.0f} "
            f"(gap {best.gap:.2%})",
        ]
        others = {
            "Running to failure": best.corrective_only_cost,
            "Your schedule": self.compared_cost,
        }
        for name, cost in others.items():
            if cost is not None:
                lines.append(
                    f"{name}: {cost:,.0f}; the plan saves {round(cost - best.expected_cost):,}"
                )
        if self.account.availability is not None:
            lines.append(
                f"Availability {self.account.availability:.2%}, with {self.account.lost_mwh:,.0f} "
                f"MWh lost; running to failure, {self.corrective.availability:.2%} and "
                f"{self.corrective.lost_mwh:,.0f} MWh"
            )
        return lines + self._doubts()

    def _doubts(self) -> list[str]:
        if self.spread is None:
            return (
                ["The lifetimes are taken as known, so the saving has no range"]
                if self.saving
                else []
            )
        lines = []
        if self.saving:
            low, high = self.spread.range
            lines.append(
                f"Given the uncertainty of the fits, the saving against running to failure ranges "
                f"from {about(low)} to {about(high)} (95%)"
            )
        evidence = self.spread.evidence
        lines += [
            f"Weak evidence: {row.component} x {row.replacements} ({row.doubt})"
            for row in evidence[evidence.doubt != ""].itertuples()
        ]
        if self.spread.unproven:
            names = some(self.spread.unproven)
            lines.append(f"Left to fail, since the records cannot show whether they wear: {names}")
        return lines

    def _blocks(self, pictures: dict[str, pages.Picture]) -> list[pages.Block]:
        def picture(kind: str) -> list[pages.Block]:
            return [pictures[kind]] if kind in pictures else []

        warnings = warnings_among(self.notes)
        blocks: list[pages.Block] = [self._headline() + warnings, pages.Heading("Visits")]
        if len(self.best.schedule.years):
            blocks += [self.visits(), *picture("timeline")]
            blocks += [pages.Heading("Saving"), self.sources(), *picture("saving")]
        else:
            blocks.append("No planned visit pays: run to failure.")
        if len(evidence := self.evidence()):
            blocks += [
                "Each component's saving before shared set-ups, with its 95% range:",
                evidence,
            ]
        blocks += [pages.Heading("Budget, not discounted"), self.by_year(), *picture("budget")]
        if self.policy:
            blocks += policy_table.blocks(self.policy, self.terms.start)
        if others := [note for note in self.notes if note not in warnings]:
            blocks += [pages.Heading("Notes"), others]
        return blocks


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    if "date" in table:
        table = table.assign(date=table.date.astype(str))
    return table.to_dict("records")
