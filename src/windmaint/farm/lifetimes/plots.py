"""Figures of a farm's fitted lifetimes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from statsmodels.duration.survfunc import SurvfuncRight

from windmaint.presentation import style
from windmaint.reliability.fitting import Lifetime
from windmaint.reliability.weibull import DAYS_PER_YEAR, survival

_SURELY_ORIGINAL = 0.8


def kaplan_meier(lives: pd.DataFrame) -> pd.Series:
    """Survival just after each age of failure, in days, among the parts on record at that age."""
    if not lives.failed.any():
        return pd.Series([], [], float)
    # A part that comes on record at the very age of a failure was not at risk of it.
    estimate = SurvfuncRight(lives.exit_days, lives.failed, entry=lives.entry_days + 1e-6)
    return pd.Series(estimate.surv_prob, estimate.surv_times)


def survival_curves(fits: Mapping[str, Lifetime], lives: pd.DataFrame) -> Figure:
    """A panel for each of the `fits`, over the Kaplan-Meier estimate from its `lives`."""
    columns = min(len(fits), 3)
    rows = -(-len(fits) // columns)
    figure, panels = style.new_figure(
        rows, columns, height_inches=1.1 + 2.1 * rows, sharey=True, squeeze=False
    )
    for axes, (name, fit) in zip(panels.flat, fits.items(), strict=False):
        _survival_panel(axes, fit, lives[lives.component == name])
        model = f"shape {fit.shape:.2f}" if fit.shape_ci else "constant rate assumed"
        axes.set_title(f"{style.literal(name[:32])}\nfailures {fit.failures}, {model}", size=9)
        axes.set(xlabel="Age (years)", ylim=(0, 1.03))
    for axes in panels.flat[len(fits) :]:
        axes.set_visible(False)
    for axes in panels[:, 0]:
        axes.set_ylabel("Share surviving")
    style.legend_below(figure, panels[0, 0])
    return figure


def _survival_panel(axes: Axes, fit: Lifetime, lives: pd.DataFrame) -> None:
    life = fit.shape, fit.scale_days
    # Kaplan-Meier needs each part's age, so those that may not be the original are left out.
    doubtful = lives.get("unseen", False) & (survival(lives.entry_days, *life) < _SURELY_ORIGINAL)
    aged = lives[~doubtful & lives.get("placed", True)]
    oldest = (aged if len(aged) else lives).exit_days.max()
    years, shares = np.empty(0), np.empty(0)
    if len(aged):
        youngest, steps = aged.entry_days.min(), kaplan_meier(aged)
        # The records say nothing of ages before the first entry, so there the fit stands in.
        shares = survival(youngest, *life) * np.r_[1, steps]
        shares = np.r_[shares, shares[-1]]
        years = np.r_[youngest, steps.index, oldest] / DAYS_PER_YEAR
    axes.step(years, shares, where="post", color="black", linewidth=1, label="Kaplan-Meier")
    days = np.linspace(0, oldest, 200)
    axes.plot(days / DAYS_PER_YEAR, survival(days, *life), label="Fitted")


def simulated_fits(estimates: pd.DataFrame, shape: float, scale_days: float) -> Figure:
    """The shape and scale that each ``method`` finds on simulated farms, and the true ones."""
    figure, axes = style.new_figure(height_inches=3.8)
    for (method, found), marker in zip(estimates.groupby("method"), "os", strict=False):
        axes.plot(found.scale_days, found["shape"], marker, alpha=0.8, label=method)
    axes.plot(scale_days, shape, "+", color="black", markersize=16, label="The truth")
    axes.set(xlabel="Fitted scale (days)", ylabel="Fitted shape")
    axes.set_title("Simulated farms whose records begin in mid-life")
    style.thousands(axes, "x")
    style.legend_below(figure, axes)
    return figure
