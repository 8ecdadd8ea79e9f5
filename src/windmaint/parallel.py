"""Seeds, and parallel work whose results do not depend on where it runs.

There are two back ends: joblib on this machine, and Dask on a cluster.
"""

import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, TypeVar

import joblib
import numpy as np
from pydantic import PositiveInt
from threadpoolctl import ThreadpoolController
from tqdm import tqdm

from windmaint import cluster
from windmaint.notes import for_this_caller
from windmaint.validation import Frozen

T = TypeVar("T")
_CLUSTER: ContextVar[Any] = ContextVar("cluster", default=None)


class Compute(Frozen):
    """The ``compute`` section of params.yaml: where work runs, never what it finds."""

    workers: PositiveInt | None = None
    scheduler: str | None = None


def derive_seed(seed: int, *labels: str | int) -> int:
    """An independent seed for the purpose that `labels` name."""
    key = [zlib.crc32(str(label).encode()) for label in labels]
    return int(np.random.SeedSequence(seed, spawn_key=key).generate_state(1)[0])


@contextmanager
def use_workers(compute: Compute) -> Iterator[None]:
    """Send every `parallel_map` in the block to these workers. Outside it, tasks run in turn."""
    client = cluster.connect(compute.scheduler) if compute.scheduler else None
    token = _CLUSTER.set(client)
    try:
        with joblib.parallel_config(n_jobs=compute.workers or -1):
            yield
    finally:
        _CLUSTER.reset(token)
        if client:
            client.close()


def parallel_map(function: Callable[..., T], tasks: Iterable[tuple], label: str) -> list[T]:
    """``[function(*task) for task in tasks]``, on the active workers, with a progress bar."""
    tasks = list(tasks)
    function = for_this_caller(function)
    if client := _CLUSTER.get():
        results = cluster.results(client, function, tasks)
    else:
        # One task is not worth starting a process for.
        pool = joblib.Parallel(n_jobs=1 if len(tasks) < 2 else None, return_as="generator")
        results = pool(joblib.delayed(_on_one_thread)(function, task) for task in tasks)
    # Short work shows no bar, least of all in a log.
    pace = {"mininterval": 1, "delay": 1 if sys.stderr.isatty() else 6}
    return list(tqdm(results, desc=label, total=len(tasks), disable=len(tasks) < 2, **pace))


@lru_cache(maxsize=1)
def _thread_pools(modules_loaded: int) -> ThreadpoolController:
    # Finding the libraries takes longer than a short task, and only an import can add one.
    return ThreadpoolController()


def _on_one_thread(function: Callable[..., T], task: tuple[Any, ...]) -> T:
    # Threaded linear algebra sums in an order that depends on the number of threads.
    with _thread_pools(len(sys.modules)).limit(limits=1):
        return function(*task)
