"""Our monitor beside EnergyFaultDetector, on the same real records and drifts.

    python -m venv peer && peer/bin/pip install energy-fault-detector==0.8.1 "pyarrow<19"
    python benchmarks/monitor_peer.py peer/bin/python

It needs the records that `make field` fetches. Each method is shown at its best setting, chosen
in hindsight on each farm, among those that raise no more false alarms than a limit.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from windmaint.fieldwork import drifts, scoring, sources
from windmaint.monitoring import MonitorSettings
from windmaint.monitoring.cusum import accumulate, episodes, limits_for
from windmaint.monitoring.evaluation.injection import moments
from windmaint.monitoring.signals import DAY, SIGNALS, TARGETS

EVERY_DAYS = 14
CRITICALITIES = (36, 72, 144, 288, 576, 999)
CAUTIONS = (0.2, 0.3, 0.4, *scoring.CAUTIONS, 3.0, 4.0)
OWN_RULE, OUR_RULE = "EnergyFaultDetector", "Its errors, with our sum of evidence"
#: Times one turbine in a process of its own, as the worker does for the peer.
_OURS = """
import json, sys, time, pandas as pd
from windmaint.monitoring import monitor
signals, started = pd.read_parquet(sys.argv[1]), time.process_time()
monitor(signals, "2017-01-01")
peak_kb = next(x for x in open("/proc/self/status") if x.startswith("VmHWM")).split()[1]
print(json.dumps({"cpu_seconds": time.process_time() - started, "peak_mb": int(peak_kb) / 1e3}))
"""
Case = tuple[str, pd.Timestamp, float]


def run_peer(
    python: str, signals: pd.DataFrame, cases: list[Case]
) -> tuple[pd.DataFrame, list[dict]]:
    """Its scores on the training rows (case -1), the later ones (0) and each drift; and usage."""
    # Like ours, it sees the rows in production. It would take standstill for an anomaly.
    rows = signals[SIGNALS][signals.power > 0.02 * signals.power.max()].dropna()
    tables = [rows[rows.index >= scoring.UNTIL].assign(case=0)]
    for number, (signal, start, size_k) in enumerate(cases, 1):
        added = drifts.drift(start, size_k)
        window = rows[start : added.index[-1]].assign(case=number)
        window[TARGETS[signal]] += added.reindex(window.index)
        tables.append(window)
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        rows[rows.index < scoring.UNTIL].to_parquet(folder / "train.parquet")
        pd.concat(tables).to_parquet(folder / "cases.parquet")
        signals[SIGNALS].to_parquet(folder / "all.parquet")
        worker = Path(__file__).resolve().with_name("monitor_peer_worker.py")
        threads = dict.fromkeys(["TF_NUM_INTRAOP_THREADS", "TF_NUM_INTEROP_THREADS"], "1")
        environment = os.environ | threads | {"PYTHONPATH": ""}
        command = [Path(python).absolute(), worker, folder]
        subprocess.run(command, check=True, cwd=folder, env=environment, stdout=sys.stderr)
        ours = subprocess.check_output([sys.executable, "-c", _OURS, folder / "all.parquet"])
        theirs = json.loads((folder / "usage.json").read_bytes())
        usage = [theirs | {"method": OWN_RULE}, json.loads(ours) | {"method": "Ours"}]
        return pd.read_parquet(folder / "scores.parquet"), usage


def raised(rows: pd.DataFrame, training: pd.DataFrame) -> Iterator[tuple[tuple, np.ndarray]]:
    """For each rule, setting and signal: the days from the end of training to each alarm."""

    def starts(times: pd.Index, evidence: np.ndarray) -> np.ndarray:
        return np.array([(times[at] - scoring.UNTIL) / DAY for at, _ in episodes(evidence)])

    for name, level in product(rows.filter(like="criticality"), CRITICALITIES):
        yield (
            (OWN_RULE, f"{name} at {level}", ""),
            starts(rows.index, rows[name].to_numpy() / level),
        )
    for signal, column in TARGETS.items():
        healthy, days = (daily(table[column]) for table in (training, rows))
        limits = limits_for(healthy.to_numpy(), MonitorSettings().min_allowance_k)
        for caution in CAUTIONS:
            shares = (days.to_numpy() / caution - limits.allowance_k) / limits.threshold_kelvin_days
            yield (
                (OUR_RULE, f"caution {caution}", signal),
                starts(days.index + DAY, accumulate(shares)),
            )


def daily(error_k: pd.Series) -> pd.Series:
    days = error_k.groupby(error_k.index.floor("D"))
    return days.mean()[days.count() >= 18]


def peer_record(scores: pd.DataFrame, cases: list[Case]) -> tuple[list[tuple], list[tuple]]:
    """Rows of false alarms, and of drifts found, for each method and setting."""
    by_case = dict(list(scores.groupby("case")))
    training, untouched = by_case[-1], by_case[0]
    anyway = dict(raised(untouched, training))
    false = [(method, setting, len(days)) for (method, setting, _), days in anyway.items()]
    found = []
    for number, (signal, start, size_k) in enumerate(cases, 1):
        rows = pd.concat([untouched[untouched.index < start], by_case[number]])
        for key, days in raised(rows, training):
            if key[2] in ("", signal):
                times = [
                    moments(scoring.UNTIL + pd.to_timedelta(own, "D"))
                    for own in (days, anyway[key])
                ]
                delay = drifts.CRITERION.delay(*times, moments(pd.Index([start]))[0])
                found.append((*key[:2], size_k, delay))
    return false, found


def compare(python: str, farm: scoring.Farm) -> tuple[pd.DataFrame, list[dict]]:
    """Each method's best setting without a false alarm, and with up to two a turbine-year."""
    ours = scoring.false_alarms(farm, "gearbox", CAUTIONS)
    false = [
        (f"Ours, {row.judged}", f"caution {row.caution}", row.alarms) for row in ours.itertuples()
    ]
    found = [
        (f"Ours, {row.judged}", f"caution {row.caution}", row.size_k, row.delay_days)
        for row in scoring.detections(farm, "gearbox", EVERY_DAYS, CAUTIONS).itertuples()
    ]
    usage = []
    for turbine in farm.healthy:
        cases = [
            (signal, start, size_k)
            for signal, size_k in product(TARGETS, scoring.SIZES_K)
            for start in drifts.starts(farm.trial, turbine, signal, EVERY_DAYS)
        ]
        scores, used = run_peer(python, farm.signals[turbine], cases)
        alarms, delays = peer_record(scores, cases)
        false += alarms
        found += delays
        usage += used
    keys = ["method", "setting"]
    counts = pd.DataFrame(false, columns=[*keys, "false_alarms"]).groupby(keys).sum()
    delays = pd.DataFrame(found, columns=[*keys, "size_k", "delay"])
    shares = delays.assign(found=delays.delay.notna()).pivot_table("found", keys, "size_k")
    table = counts.join(shares).assign(score=shares.sum(axis=1), drifts=delays.groupby(keys).size())
    ranked = table.reset_index().sort_values(["score", "false_alarms"], ascending=[False, True])
    years = ours.groupby("turbine").turbine_years.first().sum()
    best = [
        ranked[ranked.false_alarms <= most * years].groupby("method").head(1).assign(most=most)
        for most in (0, 2)
    ]
    return pd.concat(best).drop(columns="score").assign(farm=farm.name), usage


if __name__ == "__main__":
    results = [compare(sys.argv[1], scoring.load(f, MonitorSettings())) for f in sources.FARMS]
    print(pd.concat(table for table, _ in results).round(2).to_string(index=False))
    usage = pd.DataFrame(row for _, rows in results for row in rows).groupby("method")
    print(usage.agg({"cpu_seconds": "mean", "peak_mb": "max"}).round(2).to_string())
