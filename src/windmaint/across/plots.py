"""Figures of the tournament of optimisers."""

import pandas as pd
from matplotlib.figure import Figure

from windmaint.across.problems import SOLVED_GAP
from windmaint.optimisers.ranks import mean_ranks, signed_rank_pairs
from windmaint.presentation import style

_COLOURS = {
    "GA": style.BLUE,
    "PSO": style.ORANGE,
    "MVO": style.GREEN,
    "ABC": style.PURPLE,
    "DE": style.SKY,
    "Random": style.GREY,
}


def critical_difference(gaps: pd.DataFrame) -> Figure:
    """Mean ranks in each family. A bar joins optimisers that the pairwise tests do not separate."""
    import scikit_posthocs

    families = gaps.groupby("family", sort=False)
    figure, panels = style.new_figure(
        len(families), height_inches=1.6 * len(families), squeeze=False
    )
    for axes, (family, scores) in zip(panels.flat, families, strict=True):
        scikit_posthocs.critical_difference_diagram(
            mean_ranks(scores),
            signed_rank_pairs(scores),
            ax=axes,
            color_palette=_COLOURS,
            label_fmt_left="{label} ({rank:.1f})  ",
            label_fmt_right="  ({rank:.1f}) {label}",
        )
        axes.set_title(
            f"{family}: mean rank of the final gap on {len(scores)} instances (1 is best)"
        )
        axes.set_xlim(0.2, len(scores.columns) + 0.8)
        axes.set_xticks(range(1, len(scores.columns) + 1))
        axes.grid(visible=False)
        for label in axes.texts:
            label.set_color("black")
    return figure


def anytime(history: pd.DataFrame, timed: bool) -> Figure:
    """Each family's median gap against evaluations, or against seconds if `timed`."""
    floor_percent = 100 * SOLVED_GAP
    figure, panels = style.new_figure(2, 2, height_inches=6.2)
    families = history.groupby("family", sort=False)
    for axes, (family, runs) in zip(panels.flat, families, strict=True):
        for name, of_optimiser in runs.groupby("optimiser", sort=False):
            curve = of_optimiser.groupby("evaluations")[["gap", "seconds"]].median()
            spent = curve.seconds if timed else curve.index
            percent = (100 * curve.gap).clip(lower=floor_percent)
            axes.plot(spent, percent, color=_COLOURS[name], label=name)
        proven = runs.optimum.notna().all()
        if proven:
            label = f"Solved: within {floor_percent:g}%"
            axes.axhline(floor_percent, label=label, **style.EXACT_LINE)
        if proven and timed:
            solver_seconds = runs.solver_seconds.median()
            axes.plot(solver_seconds, floor_percent, "k*", markersize=12, label="Exact solver ends")
        # A short budget would leave a logarithmic axis with a single tick.
        scale = "log" if runs.evaluations.max() > 20 * runs.evaluations.min() else "linear"
        axes.set(
            title=family,
            xscale=scale,
            yscale="log",
            xlabel=f"Measured time (s, {scale} scale)" if timed else f"Evaluations ({scale} scale)",
            ylabel=f"Gap to the {'optimum' if proven else 'best known'}\n(%, log scale)",
            ylim=(0.7 * floor_percent, 300),
        )
        axes.xaxis.set_major_formatter("{x:,g}")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", labelbottom=False)
    style.legend_below(figure, panels[0, 0])
    return figure
