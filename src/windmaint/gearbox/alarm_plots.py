"""Figures of the alarms, of the injected faults, and of the spread over interpretations."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from windmaint.gearbox import injections, interpretations
from windmaint.gearbox.forecast import CAUSAL, PROPOSED, TUNERS, UNBOUNDED, WHOLE
from windmaint.monitoring.signals import TARGETS
from windmaint.presentation import style

RUNS = (WHOLE, CAUSAL)
DOTS = {
    "marker": ".",
    "linestyle": "none",
    "markersize": 2,
    "markeredgewidth": 0,
    "rasterized": True,
}
_METHOD_COLOURS = dict(
    zip(
        injections.METHODS,
        (style.ORANGE, style.PURPLE, style.GREEN, style.SKY, style.BLUE),
        strict=True,
    )
)
_MODEL_COLOURS = dict(
    zip((*TUNERS, UNBOUNDED), (style.GREEN, style.SKY, style.ORANGE, style.PURPLE), strict=True)
)


def distances(
    traces: pd.DataFrame,
    fault_days: pd.Index | None = None,
    fault_label: str = "Fault",
    unclipped: pd.DataFrame | None = None,
) -> Figure:
    """One turbine's distances and alarms, with its `fault_days` shaded.

    The alarms of the `unclipped` traces are marked along the top.
    """
    figure, panels = style.new_figure(2, 2, height_inches=5.4, sharex=True)
    for axes, (signal, run) in zip(panels.flat, product(TARGETS, RUNS), strict=True):
        trace = _one_case(traces, signal, run)
        axes.plot(trace.distance, label="Denoised distance", **DOTS)
        axes.axhline(trace.threshold.iloc[0], label="Threshold", **style.EXACT_LINE)
        axes.plot(trace.distance[trace.alarms], "v", color=style.RED, markersize=5, label="Alarm")
        title = f"{signal.capitalize()}, {run}. Alarms: {trace.alarms.sum()}"
        along_top = axes.get_xaxis_transform()
        if unclipped is not None:
            times = _one_case(unclipped, signal, run).query("alarms").index
            look = {"color": style.PURPLE, "markersize": 5, "transform": along_top}
            axes.plot(times, np.full(len(times), 0.97), "x", label="Alarm if unclipped", **look)
            title += f", or {len(times)} unclipped"
        if fault_days is not None and len(fault_days):
            days = pd.date_range(fault_days.min(), fault_days.max() + pd.Timedelta(days=1))
            axes.fill_between(
                days.tz_localize(None),
                days.isin(fault_days),
                step="post",
                transform=along_top,
                color=style.YELLOW,
                alpha=0.45,
                linewidth=0,
                label=fault_label,
            )
        axes.set(title=title, ylabel="Distance (deviations)")
        axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
        style.date_axis(axes)
    style.legend_below(figure, axes, markerscale=1.6, columnspacing=1)
    return figure


def _one_case(traces: pd.DataFrame, signal: str, run: str) -> pd.DataFrame:
    rows = traces[(traces.signal == signal) & (traces.decomposition == run)]
    return rows.set_index("timestamp").tz_localize(None)  # Naive times are far quicker to draw.


def monthly(counts: pd.DataFrame, what: str, published: pd.DataFrame | None = None) -> Figure:
    """`what` is "warnings" or "alarms". The `published` Table 3 gets a row of its own."""
    rows = {f"ours, {run}": counts[counts.decomposition == run] for run in RUNS}
    if published is not None:
        printed = published.assign(**{what: published[f"published_{what}"].astype(int)})
        rows = {"published, the paper's own turbine": printed, **rows}
    figure, panels = style.new_figure(len(rows), 2, height_inches=1 + 2 * len(rows))
    for row, (source, table) in zip(panels, rows.items(), strict=True):
        for axes, signal in zip(row, TARGETS, strict=True):
            _month_bars(axes, table[table.signal == signal], what)
            axes.set_title(f"{signal.capitalize()}: {source}")
        row[0].set_ylabel(f"{what.capitalize()} (count)")
    style.legend_below(figure, axes)
    return figure


def _month_bars(axes: Axes, counts: pd.DataFrame, what: str) -> None:
    months = pd.period_range(counts.month.min(), counts.month.max(), freq="M")
    wide = counts.pivot(index="month", columns="model", values=what).reindex(months.astype(str))
    models = [model for model in _MODEL_COLOURS if model in wide]
    width = 0.8 / len(models)
    places = np.arange(len(months))
    for number, model in enumerate(models):
        label = f"VMD-{PROPOSED}, unclipped" if model == UNBOUNDED else f"VMD-{model}"
        lefts = places - 0.4 + number * width
        axes.bar(lefts, wide[model], width, align="edge", color=_MODEL_COLOURS[model], label=label)
    for place in places[wide.isna().all(axis=1)]:
        axes.text(
            place,
            0.04,
            "no records",
            transform=axes.get_xaxis_transform(),
            rotation=90,
            ha="center",
            color=style.GREY,
            size=8,
        )
    if not counts[what].any():
        text = f"No {what} from any model in any month"
        axes.text(0.5, 0.75, text, ha="center", transform=axes.transAxes)
    labels = [
        month.strftime("%b\n%Y" if month.month == 1 or month == months[0] else "%b")
        for month in months
    ]
    every = len(months) // 14 + 1
    axes.set_xticks(places[::every], labels[::every], size=8)
    axes.set(xlim=(-0.6, len(months) - 0.4), ylim=(0, 1.05 * max(1, counts[what].max())))
    axes.yaxis.get_major_locator().set_params(integer=True, nbins=5)  # type: ignore[call-arg]
    axes.grid(axis="x", visible=False)


def trade_off(curves: pd.DataFrame, most_false_alarms: float) -> Figure:
    """Faults found, and how soon, against false alarms; on linear axes."""
    figure, panels = style.new_figure(2, 3, height_inches=5.6, sharex=True, sharey="row")
    for (top, bottom), kind in zip(panels.T, injections.KINDS, strict=True):
        for name, curve in curves[curves.kind == kind].groupby("method", sort=False):
            look = {"color": _METHOD_COLOURS[name], "markersize": 3.5, "clip_on": False}
            rates = curve.false_alarms_per_year
            top.plot(rates, 100 * curve.found_share, "o-", label=name, **look)
            bottom.plot(rates, curve.median_delay_days, "o-", **look)
        for axes in (top, bottom):
            axes.axvline(most_false_alarms, **style.EXACT_LINE)
        top.set(title=f"{kind.capitalize()} faults", ylim=(0, 100))
    panels[1, 1].set_xlabel("Most false alarms allowed (a turbine-year)")
    panels[0, 0].set_ylabel("Faults found (%)")
    panels[1, 0].set(ylabel="Median delay (days)", ylim=(0, None), xlim=(0, None))
    style.legend_below(figure, top)
    return figure


def by_size(summary: pd.DataFrame) -> Figure:
    """The share of faults found against their size, for each method and setting."""
    figure, panels = style.new_figure(1, 3, height_inches=3.8, sharey=True)
    for axes, kind in zip(panels, injections.KINDS, strict=True):
        settings = summary[summary.kind == kind].groupby(["method", "setting"], sort=False)
        for (name, setting), rows in settings:
            tuned = setting == injections.TUNED
            axes.plot(
                rows.size_k,
                100 * rows.found_share,
                "o-" if tuned else "s:",
                color=_METHOD_COLOURS[name],
                label=name if tuned else f"{name}, {setting}",
                clip_on=False,
            )
        axes.set(title=f"{kind.capitalize()} faults", xlabel="Size (K)", xticks=rows.size_k)
    panels[0].set(ylabel="Faults found (%)", ylim=(0, 100))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def spread(forecasts: pd.DataFrame, alarms: pd.DataFrame, published_rmse_k: float) -> Figure:
    """A row for each interpretation: its RMSE on A's bearing, its rankings and its alarms."""
    figure, (left, middle, right) = style.new_figure(1, 3, height_inches=5.6, sharey=True)
    errors = forecasts.query("turbine == 'A' and signal == 'bearing'").set_index(
        interpretations.READING
    )
    rows = pd.Series(range(len(errors)), errors.index)
    left.hlines(rows, errors.least_rmse_k, errors.most_rmse_k, color=style.BLUE)
    left.plot(errors.rmse_k, rows, "o", color=style.BLUE, label="Mean and range of seeds")
    left.axvline(errors.last_reading_rmse_k.iloc[0], label="Last measurement", **style.EXACT_LINE)
    left.axvline(published_rmse_k, label="Published", **style.PUBLISHED_LINE)
    left.set(title="Error on A's bearing", xlabel="RMSE (K, log scale)", xscale="log")
    _plain_log_ticks(left)

    won = interpretations.series_won(forecasts).loc[rows.index]
    looks = {
        "best_model": ("Best of Table 1", "o", style.ORANGE),
        "vmd_helps": ("VMD helps", "s", style.GREEN),
        "mvo_helps": ("MVO helps", "^", style.PURPLE),
    }
    for shift, (name, (label, marker, colour)) in zip((-0.2, 0, 0.2), looks.items(), strict=True):
        middle.plot(won[name], rows + shift, marker, color=colour, markersize=5, label=label)
    middle.axvline(4, label="Published: all four", **style.PUBLISHED_LINE)
    middle.set(title="Rankings by MAPE", xlabel="Series on which it holds (count)")
    middle.set(xticks=range(5), xlim=(-0.3, 4.3))

    seeds = alarms.set_index(interpretations.READING)
    places = rows.loc[seeds.index].to_numpy()
    look = {"markersize": 5, "alpha": 0.7}
    right.plot(seeds.alarms_on_a, places - 0.15, "v", color="black", label="Faulty A", **look)
    right.plot(seeds.alarms_on_b, places + 0.15, "o", color=style.SKY, label="Healthy B", **look)
    right.axvline(0, label="Published for B", **style.PUBLISHED_LINE)
    right.set_xscale("symlog", linthresh=2)
    most = max(seeds.alarms_on_a.max(), seeds.alarms_on_b.max(), 2)
    ticks = [tick for tick in (0, 1, 2, 5, 20, 100, 1000) if tick <= 2 * most]
    right.set_xticks(ticks, map(str, ticks))
    right.minorticks_off()
    right.set(title="Alarms of each seed", xlabel="Alarms (symlog: linear to 2)")
    right.set_xlim(-0.3, 2 * most)

    labels = [f"{modes.capitalize()}, α {alpha:g}, {inputs}" for modes, alpha, inputs in rows.index]
    left.set_yticks(rows, labels)
    left.invert_yaxis()
    for axes in (left, middle, right):
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12))
    return figure


def _plain_log_ticks(axes: Axes) -> None:
    low, high = axes.get_xlim()
    steps = (1, 2, 5) if high < 100 * low else (1,)
    ticks = [step * 10.0**power for power in range(-2, 4) for step in steps]
    ticks = [tick for tick in ticks if low <= tick <= high]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
