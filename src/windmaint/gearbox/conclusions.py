"""What a run of the gearbox study shows: of the paper, and as findings of our own."""

import pandas as pd

from windmaint.compendium.findings import Finding
from windmaint.compendium.project import read_data
from windmaint.gearbox import interpretations
from windmaint.gearbox.comparison import CLIPPED
from windmaint.gearbox.findings import Run, nearest_size
from windmaint.gearbox.forecast import CAUSAL, PROPOSED, WHOLE
from windmaint.gearbox.injections import ALONE, BASELINE, OURS, PAPER, PAPER_UNCLIPPED, TUNED

_BEARING_OF_A = "turbine == 'A' and signal == 'bearing'"


def published_rmse_k() -> float:
    """The error that the paper's Table 1 gives its own model on turbine A's bearing."""
    printed = read_data("gearbox", "table01_forecasts").query(_BEARING_OF_A)
    return float(printed.set_index("model").published_rmse[PROPOSED])


def conclusion(run: Run) -> str:
    """Whether the paper's main conclusion stands on `run`, in a few sentences of Markdown."""
    won = interpretations.series_won(run.table("readings"))
    alarms = interpretations.typical_alarms(run.table("alarm_readings"))
    as_published = (alarms.alarms_on_a > 0) & (alarms.alarms_on_b == 0)
    verdict = "holds under some interpretations and not under others"
    if as_published.all():
        verdict = "holds under every interpretation"
    elif not as_published.any():
        verdict = "holds under none of our interpretations"
    ramps = _ramps(run)
    papers_share = ramps.found_share[[PAPER, PAPER_UNCLIPPED]].max()
    return (
        "The paper concludes that its method forecasts gearbox temperatures accurately, alarms "
        "on a faulty turbine, and stays silent on a healthy one. Its records are private, so "
        f"**we can neither confirm nor refute this. On {run.name} of other turbines, its result "
        f"on alarms {verdict}**: {as_published.sum()} of the {len(alarms)} that we tried give "
        f"alarms on the faulty turbine and none on the healthy one. {_data_leakage(run)} The paper "
        f"reports {published_rmse_k():.2f} K, and does not say which modes it used. Its model "
        f"leads Table 1 on all four series under {(won.best_model == 4).sum()} of {len(won)} "
        "interpretations. Under one limit on false alarms, its better variant finds "
        f"{papers_share:.0%} of slow {ramps.size_k.iloc[0]:g} K faults that we added, and a plain "
        f"CUSUM {ramps.found_share[BASELINE]:.0%}."
    )


def our_findings(run: Run) -> list[Finding]:
    """What `run` shows of data leakage, and of finding slow faults."""
    return [*_forecast_findings(run), *_detection_findings(run)]


def _bearing_rmse_k(run: Run) -> pd.Series:
    return run.table("all_models").query(_BEARING_OF_A).set_index(["model", "decomposition"]).rmse


def _data_leakage(run: Run) -> str:
    rmse_k = _bearing_rmse_k(run)
    return (
        f"VMD-GMDH-MVO forecasts the faulty turbine's bearing to {rmse_k[PROPOSED, WHOLE]:.2f} K "
        "(RMSE) with modes of the whole series, which leak future data, and to "
        f"{rmse_k[PROPOSED, CAUSAL]:.2f} K with causal modes; repeating the last measurement gives "
        f"{rmse_k['Last value', CAUSAL]:.2f} K."
    )


def _forecast_findings(run: Run) -> list[Finding]:
    table = run.table("readings")
    clipped = table[table.inputs == CLIPPED]
    whole = clipped[clipped.decomposition == WHOLE].query(_BEARING_OF_A)
    look_ahead = Finding(
        "gearbox.look_ahead",
        f"On {run.name}, Heydari's {_data_leakage(run)}",
        _bearing_rmse_k(run)[PROPOSED, WHOLE],
        whole.least_rmse_k.min(),
        whole.most_rmse_k.max(),
        "K, with data leakage",
        f"range over {len(whole)} values of α and all seeds",
        "The bandwidth penalty α, which the paper does not print.",
        headline=True,
    )
    causal = clipped[clipped.decomposition == CAUSAL]
    ratios = causal.rmse_k / causal.last_reading_rmse_k
    linear_ratios = causal.linear_rmse_k / causal.last_reading_rmse_k
    causal_error = Finding(
        "gearbox.causal_error",
        f"Run causally on {run.name}, VMD-GMDH-MVO has {ratios.mean():.2f} times the RMSE of "
        "repeating the last measurement, and a linear regression on the same inputs "
        f"{linear_ratios.mean():.2f} times.",
        ratios.mean(),
        ratios.min(),
        ratios.max(),
        "ratio of RMSEs",
        f"range over four series and {len(whole)} values of α",
        "Our choice of what the optimiser tunes, which the paper does not say.",
    )
    return [look_ahead, causal_error]


def _ramps(run: Run) -> pd.DataFrame:
    """Each method on the ramps nearest to 4 K, under the common limit on false alarms."""
    summary = run.table("detection_summary")
    ramps = summary[(summary.kind == "ramp") & (summary.setting == TUNED)]
    return nearest_size(ramps).set_index("method")


def _detection_findings(run: Run) -> list[Finding]:
    ramps = _ramps(run)
    shares = ramps.found_share
    seasons = run.table("detection_by_season").set_index("method")
    point = run.table("operating_points").iloc[0]
    ours = ALONE if ALONE in shares else OURS
    papers = shares[[PAPER, PAPER_UNCLIPPED]].idxmax()
    faults = f"{ramps.size_k.iloc[0]:g} K ramps added to {run.name}"
    limit = f"at most {point.limit_per_year:g} false alarms a turbine-year"

    def finding(name: str, method: str, statement: str, headline: bool) -> Finding:
        by_season = 100 * seasons.loc[method].dropna()
        value = 100 * shares[method]
        return Finding(
            f"gearbox.{name}",
            statement,
            value,
            min(by_season.min(), value),
            max(by_season.max(), value),
            "% of ramps found",
            "range over the seasons in which they start",
            "That a real fault adds smoothly to one temperature. The limit on false alarms is set "
            f"on only {point.years:.1f} turbine-years.",
            headline,
        )

    return [
        finding(
            "ramps_found",
            ours,
            f"With the same inputs and {limit}, our monitor finds {shares[ours]:.0%} of the "
            f"{faults}, a plain CUSUM {shares[BASELINE]:.0%}, and Heydari's method "
            f"{shares[papers]:.0%}. Ours was designed with these records in view.",
            headline=True,
        ),
        finding(
            "ramps_found_by_paper",
            papers,
            f"Run causally with {limit}, Heydari's method finds {shares[PAPER]:.0%} of the "
            f"{faults} if its inputs are clipped to their training range, and "
            f"{shares[PAPER_UNCLIPPED]:.0%} if not.",
            headline=False,
        ),
    ]
