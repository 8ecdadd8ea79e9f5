"""The figures of the monitor's record on real farms."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from windmaint.fieldwork.scoring import LEAST_FOUND, MOST_UNEXPLAINED, Farm
from windmaint.monitoring import plots
from windmaint.presentation import style


def timelines(farm: Farm, signals: Sequence[str]) -> Figure:
    """A row for each of `signals` and a column for each turbine."""
    reports = farm.reports()
    figure, panels = style.new_figure(
        len(signals),
        len(reports),
        height_inches=1.3 + 1.7 * len(signals),
        sharex=True,
        sharey="row",
        squeeze=False,
    )
    for row, signal in zip(panels, signals, strict=True):
        row[0].set_ylabel("Daily residual (K)")
        for axes, (name, report) in zip(row, reports.items(), strict=True):
            plots.residuals(axes, name, report, signal)
    plots.legend(figure)
    return figure


def trade_off(curves: pd.DataFrame) -> Figure:
    """For each farm, false alarms and the share of 2 K drifts found, against the threshold."""
    farms = curves.farm.unique()
    figure, panels = style.new_figure(
        2, len(farms), height_inches=5.2, sharex=True, sharey="row", squeeze=False
    )
    measures = {"per_year": MOST_UNEXPLAINED, "found_2k_share": LEAST_FOUND[2]}
    for column, farm in zip(panels.T, farms, strict=True):
        column[0].set_title(farm)
        column[1].set_xlabel("Threshold multiplier")
        for axes, (measure, target) in zip(column, measures.items(), strict=True):
            for way, rows in curves[curves.farm == farm].groupby("judged", sort=False):
                label = "Alone" if way == "alone" else "Against neighbours"
                axes.plot(rows.caution, rows[measure], "o-", markersize=4, label=label)
            axes.axhline(target, label="Target", **style.EXACT_LINE)
            axes.axvline(1, color=style.GREY, linestyle=":", label="As set in params.yaml")
    panels[0, 0].set_ylabel("Unexplained alarms\na turbine-year")
    panels[1, 0].set_ylabel("Share of 2 K drifts\nfound in 60 days")
    style.legend_below(figure, panels[0, 0])
    return figure
