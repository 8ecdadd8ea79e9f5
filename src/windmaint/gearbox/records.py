"""The records that the study runs on: a reader's file, or measured weather with simulated heat."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pandas as pd

from windmaint.compendium.project import project_path
from windmaint.gearbox import thermal
from windmaint.gearbox.parameters import Pump, Source
from windmaint.monitoring.signals import SIGNALS, TARGETS
from windmaint.parallel import derive_seed
from windmaint.readers import ReadOptions, Records, read_scada
from windmaint.readers.scada.cleaning import clean
from windmaint.validation import InputError

_EXTRACT = "data/gearbox/la_haute_borne.csv.gz"
_HOTTER_K = 3


def load(source: Source, seed: int, keep_interleaved: bool = False) -> list[Records]:
    """Each turbine's records. The reader blanks interleaved series, unless asked to keep them."""
    if source.file is None:
        return _simulated(source.pump, seed)
    options = ReadOptions(timezone=source.timezone, columns=source.columns)
    turbines, _, errors = read_scada([_path(source)], options, keep_interleaved=keep_interleaved)
    if errors:
        raise InputError(*errors.values())
    names = [records.turbine for records in turbines]
    studied = {source.turbine_a, source.turbine_b, *source.healthy}
    if absent := sorted(studied - set(names)):
        raise InputError(
            f"params.yaml: gearbox.field names {', '.join(absent)}, but the file holds "
            f"{', '.join(names)}: set turbine_a, turbine_b and healthy"
        )
    for records in turbines:
        empty = [name for name in SIGNALS if records.signals[name].isna().all()]
        if empty and records.turbine in studied:
            raise InputError(
                f"{records.turbine} has no {', '.join(empty)}, which the paper's method needs: "
                "name the columns under gearbox.field.columns"
            )
    return turbines


def fault_days(source: Source, signals: pd.DataFrame) -> tuple[pd.Index, str]:
    """The days of turbine A's fault, given its `signals`, and a label that says how we know.

    Real records come with no failure log, so we use a rule that is none of the monitors: a day
    counts if a gearbox temperature passes nearly every measurement of the training period by 3 K.
    """
    if source.file is None:
        days = pd.date_range(source.pump.fades_from, source.pump.repaired, tz="UTC")
        return days, "Simulated pump fault"
    temperatures = signals[list(TARGETS.values())]
    training = temperatures.index < source.until
    limits_c = temperatures[training].quantile(0.999) + _HOTTER_K
    hot = (temperatures[~training] > limits_c).any(axis=1)
    return hot.index[hot].floor("D").unique(), "Presumed fault: hotter than training"


def provenance(source: Source) -> pd.DataFrame:
    """The file that a run reads, its checksum and its credit."""
    path = _path(source)
    with path.open("rb") as file:
        checksum = hashlib.file_digest(file, "sha256").hexdigest()
    temperatures = "measured" if source.file else "simulated"
    facts = {"file": path.name, "sha256": checksum, "credit": source.credit}
    facts |= {"temperatures": temperatures, "train_until": str(source.train_until)}
    return pd.DataFrame(facts.items(), columns=["fact", "value"])


def _path(source: Source) -> Path:
    return project_path(source.file or _EXTRACT)


def _simulated(pump: Pump, seed: int) -> list[Records]:
    extract = pd.read_csv(project_path(_EXTRACT), parse_dates=["timestamp"], index_col="timestamp")
    fitted = json.loads(project_path("data/gearbox/thermal_model.json").read_bytes())
    turbines = []
    for name, rows in extract.groupby("turbine"):
        records = clean([Records(name, rows.drop(columns="turbine"), {"rows_read": len(rows)})])
        times = records.signals.index
        cooling = _cooling_left(times, pump) if name == "A" else np.ones(len(times))
        measured = records.signals.dropna(axis=1, how="all")
        noise_seed = derive_seed(seed, "thermal", name)
        records.signals = thermal.simulate(measured, cooling, fitted, noise_seed)
        turbines.append(records)
    return turbines


def _cooling_left(times: pd.Index, pump: Pump) -> np.ndarray:
    """The pump loses the same share of its flow each day."""
    start, end = pd.to_datetime([pump.fades_from, pump.repaired], utc=True)
    progress = np.asarray((times - start) / (end - start))
    return np.where(progress < 1, pump.cooling_left ** progress.clip(0, 1), 1.0)
