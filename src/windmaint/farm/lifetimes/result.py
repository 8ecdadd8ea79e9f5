"""Fitted lifetimes, in the forms that an analyst reads and hands on."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

import pandas as pd

from windmaint.notes import Note, warnings_among
from windmaint.presentation import exports, pages
from windmaint.reliability.fitting import FEW_FAILURES, Lifetime
from windmaint.validation import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FITS_A_PAGE = 30
_MOST_ROWS_SHOWN = 60
_CAPTION = (
    "Each fitted curve, over the Kaplan-Meier estimate, which assumes no distribution. "
    "The two should agree."
)


@dataclass(frozen=True, eq=False)
class FarmFit:
    """What `fit` returns. It shows as a table in Jupyter, and `plan` takes it as it is.

    Attributes
    ----------
    fits
        Each component's `Lifetime`; `table` gives them as a DataFrame.
    lives
        A row for each life watched, from the age ``entry_days`` to ``exit_days``.
    components
        A row for each part in service, with its lifetime, age and costs. None without costs.
    notes
        All that was assumed or left out. Each is a string with a `level` and a `code`.
    until
        The last day of the records, on which the parts have their ages.
    """

    fits: dict[str, Lifetime]
    lives: pd.DataFrame
    components: pd.DataFrame | None
    notes: list[Note]
    until: date | None = None

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        fits = [{"component": name, **_as_json(fit)} for name, fit in self.fits.items()]
        return {"components": fits, "notes": list(self.notes)}

    def table(self) -> pd.DataFrame:
        """A row for each component: its shape and scale in days, with their 95% intervals."""
        return lifetime_table(self.fits)

    def summary(self) -> str:
        """The text that the command prints."""
        lines = ["Fitted lifetimes, with 95% intervals"]
        for name, fit in self.fits.items():
            facts = [fit.model]
            if fit.shape_ci:
                facts.append(f"shape {_shape(fit)}")
            facts += [f"scale {_scale(fit, ' days')}", f"failures {fit.failures}"]
            lines.append(f"  {name}: {', '.join(facts)}")
            if fit.note:
                lines.append(f"    {fit.note}")
        return exports.with_notes(lines, self.notes)

    def plot(self, page: int = 1) -> "Figure":
        """Each survival curve over its Kaplan-Meier estimate, 30 components to a `page`."""
        from windmaint.farm.lifetimes import plots

        if not 1 <= page <= self._pages:
            raise InputError(f"page must lie between 1 and {self._pages}")
        shown = list(self.fits.items())[(page - 1) * FITS_A_PAGE : page * FITS_A_PAGE]
        return plots.survival_curves(dict(shown), self.lives)

    def files(self) -> dict[str, bytes]:
        """The name and content of each file that ``--out`` writes."""
        tables = {"lifetimes": self.table()}
        if self.components is not None:
            tables["components"] = self.components
        files = exports.table_files(tables, "fit.xlsx")
        pictures = []
        for number in range(1, self._pages + 1):
            png = files[f"survival_{number}.png"] = exports.png(self.plot(number))
            pictures.append(pages.Picture(png, _CAPTION))
        files["report.html"] = pages.document("Lifetimes of components", self._blocks(pictures))
        return files

    def _repr_html_(self) -> str:
        return pages.fragment(self._blocks([]), _MOST_ROWS_SHOWN)

    def __repr__(self) -> str:
        return self.summary()

    @property
    def _pages(self) -> int:
        return -(-len(self.fits) // FITS_A_PAGE)

    def _blocks(self, pictures: list[pages.Picture]) -> list[pages.Block]:
        failures = sum(fit.failures for fit in self.fits.values())
        until = f", up to {self.until}" if self.until else ""
        blocks: list[pages.Block] = [
            f"Fitted to {failures:,} failures on {self.lives.turbine.nunique():,} turbines{until}. "
            "By the age called scale, 63% of parts have failed. A shape above 1 means that a part "
            "wears out, and only then can it pay to replace it early. Brackets hold 95% intervals."
        ]
        warnings = warnings_among(self.notes)
        if warnings:
            blocks.append(warnings)
        rows = [
            (name, fit.failures, _shape(fit), _scale(fit), wear(fit), fit.note)
            for name, fit in self.fits.items()
        ]
        headings = ["component", "failures", "shape", "scale_days", "wears_out", "note"]
        blocks += [pd.DataFrame(rows, columns=headings), *pictures]
        if others := [note for note in self.notes if note not in warnings]:
            blocks += [pages.Heading("Notes"), others]
        return blocks


def lifetime_table(fits: Mapping[str, Lifetime]) -> pd.DataFrame:
    """A row for each of the `fits`; an end of an interval that does not exist is NaN."""
    rows = []
    for name, fit in fits.items():
        shape_low, shape_high = fit.shape_ci or (None, None)
        rows.append(
            {
                "component": name,
                "model": fit.model,
                "failures": fit.failures,
                "shape": fit.shape,
                "shape_low": shape_low,
                "shape_high": shape_high,
                "scale_days": fit.scale_days,
                "scale_days_low": fit.scale_days_ci[0],
                "scale_days_high": fit.scale_days_ci[1],
                "note": fit.note,
            }
        )
    open_ended = ["shape_low", "shape_high", "scale_days_high"]
    return pd.DataFrame(rows).astype(dict.fromkeys(open_ended, float))


def wear(fit: Lifetime) -> str:
    """Whether the records show that a part wears out."""
    if not fit.shape_ci:
        return "cannot tell"
    if fit.shape_ci[0] > 1:
        return "yes" if fit.failures >= FEW_FAILURES else "likely"
    return "no" if fit.shape_ci[1] < 1 else "not shown"


def _as_json(fit: Lifetime) -> dict[str, Any]:
    return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(fit).items()}


def _shape(fit: Lifetime) -> str:
    if not fit.shape_ci:
        return "1, assumed"
    return f"{fit.shape:.2f} ({fit.shape_ci[0]:.2f} to {fit.shape_ci[1]:.2f})"


def _scale(fit: Lifetime, unit: str = "") -> str:
    shortest, longest = fit.scale_days_ci
    upper = f"to {longest:,.0f}" if longest else "or more"
    return f"{fit.scale_days:,.0f}{unit} ({shortest:,.0f} {upper})"
