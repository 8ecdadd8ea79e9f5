"""Every forecaster on the same rows, under each interpretation of what the paper leaves open."""

from itertools import product

import pandas as pd

from windmaint.compendium.cache import Tables
from windmaint.gearbox.forecast import MODELS, NO_MODES, PROPOSED, TUNERS, UNBOUNDED, scores
from windmaint.gearbox.method import Method, errors

CLIPPED, UNCLIPPED = "clipped", "unclipped"
INPUTS = {CLIPPED: True, UNCLIPPED: False}


def compare(method: Method, seed: int, reference: bool, unblanked: pd.DataFrame | None) -> Tables:
    """The test-period errors of each model and seed, with clipped inputs and without.

    With modes, the proposed model's alarms are counted too. At the `reference` bandwidth, the first
    seed is traced step by step, and each seed is also run on the `unblanked` rows, if given.
    """
    with_modes = method.design.decomposition != NO_MODES
    # The paper's MLP takes no modes, so no claim needs one at the other bandwidths.
    models = [model for model in MODELS if reference or model != "MLP"]
    marks = []
    blanking = []
    traces = {}
    tables = {}
    for model, run in product(models, range(method.settings.seeds)):
        forecaster = method.fit(model, seed, run)
        shown = with_modes and reference and run == 0
        for inputs, clipped in INPUTS.items():
            case = {"model": model, "run": run, "inputs": inputs}
            if not (with_modes and model == PROPOSED):
                error = errors(forecaster, method.test, clipped)
                marks.append(case | scores(method.test.target, method.test.target - error))
                continue
            trace = method.trace(forecaster, clipped, method.test)
            marks.append(case | _summary(trace))
            if shown:
                traces[model if clipped else UNBOUNDED] = trace
            if reference and unblanked is not None:
                blanking.append(case | _summary(method.trace(forecaster, clipped, unblanked)))
        if shown and model == PROPOSED:
            tables["traces"] = traces[model].reset_index()
            tables["unclipped_traces"] = traces[UNBOUNDED].reset_index()
            tables["links"] = forecaster.links(method.test.columns)
        elif shown and model in TUNERS:
            traces[model] = method.trace(forecaster, True, method.test)
    if traces:
        tables["counts"] = _monthly_counts(traces)
    if blanking:
        tables["unblanked"] = pd.DataFrame(blanking)
    return {"readings": pd.DataFrame(marks), **tables}


def _summary(trace: pd.DataFrame) -> dict[str, float]:
    return scores(trace.measured, trace.measured - trace.error) | {"alarms": trace.alarms.sum()}


def _monthly_counts(traces: dict[str, pd.DataFrame]) -> pd.DataFrame:
    flags = pd.concat(traces, names=["model"]).reset_index()
    flags["month"] = flags.timestamp.dt.tz_localize(None).dt.to_period("M")
    counts = flags.groupby(["model", "month"])[["warnings", "alarms"]].sum().reset_index()
    return counts.astype({"month": str})
