"""Runs of rows that a check has flagged, as a table."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd

STRETCH_COLUMNS = ["signal", "kind", "start", "end", "rows", "blanked"]


def stretch_table(tables: Iterable[pd.DataFrame] = ()) -> pd.DataFrame:
    """Several tables of stretches as one, in order of time."""
    filled = [table for table in tables if len(table)]
    if filled:
        return pd.concat(filled).sort_values("start", kind="stable", ignore_index=True)
    return _no_stretches().copy()


@cache
def _no_stretches() -> pd.DataFrame:
    time = "datetime64[s, UTC]"
    kinds = dict(zip(STRETCH_COLUMNS, ("str", "str", time, time, "int64", "bool"), strict=True))
    return pd.DataFrame({name: pd.array([], dtype=kind) for name, kind in kinds.items()})


def stretches(
    times: pd.Index, marked: np.ndarray, signal: str, kind: str, blanked: bool = True
) -> list[pd.DataFrame]:
    """A table of each run of `marked` rows, in a list that is empty if there is none."""
    if not marked.any():
        return []
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    starts, stops = edges[::2], edges[1::2]
    cells = (signal, kind, times[starts], times[stops - 1], stops - starts, blanked)
    return [pd.DataFrame(dict(zip(STRETCH_COLUMNS, cells, strict=True)))]
