"""Run tasks on a Dask cluster, whose workers must run the same code as this process."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from windmaint import sources
from windmaint.validation import InputError

T = TypeVar("T")
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60
_OTHER_CODE = (
    "runs other windmaint code than this process. A process keeps the code that it first loaded, "
    "so after an edit or an update, restart the Dask workers, and the kernel if you are in "
    "Jupyter. On other machines, install this same code first"
)


def connect(address: str) -> Any:
    """A client of the scheduler at `address`, once its present workers have passed the check."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs the dask extra: pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None

    def loaded_code() -> str:
        # Nested, so that it travels by value to a worker that has no windmaint, or an old one.
        from importlib import import_module

        return import_module("windmaint.sources").CHECKSUM_AT_IMPORT

    try:
        with _failures_named(client, address):
            for worker, checksum in client.run(loaded_code, on_error="return").items():
                if checksum != sources.CHECKSUM_AT_IMPORT:
                    raise InputError(f"The worker {worker} {_OTHER_CODE}")
    except InputError:
        client.close()
        raise
    return client


def results(client: Any, function: Callable[..., T], tasks: list[tuple]) -> Iterator[T]:
    """The result of each task, in order."""
    address = getattr(client.scheduler, "address", "its address")
    with _failures_named(client, address):
        # Arguments travel inside the task, so the scheduler can rerun it if its worker is lost.
        futures = [client.submit(Task(function, task), pure=False) for task in tasks]
        for future in futures:
            while True:
                try:
                    yield future.result(timeout=_CONNECT_SECONDS)
                    break
                except TimeoutError:
                    _await_worker(client, address)


def _await_worker(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(f"The scheduler has no workers: run `dask worker {address}`") from None


@contextmanager
def _failures_named(client: Any, address: str) -> Iterator[None]:
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    try:
        yield
    except KilledWorker:
        raise InputError(
            "Dask's workers died each time that they ran one task. Give them more memory, or run "
            "without a scheduler"
        ) from None
    except Exception as error:
        if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
            raise
        raise InputError(
            f"The Dask scheduler at {address} was lost. Start it and its workers again, or run "
            "without a scheduler"
        ) from None


@lru_cache(maxsize=1)
def _limit_threads(modules_loaded: int) -> None:
    """For good: a worker's threads would undo each other's limits. An import may add a pool."""
    threadpool_limits(1)


class Task:
    """A call that Dask passes on unopened."""

    def __init__(self, function: Callable[..., Any], arguments: tuple) -> None:
        self.function, self.arguments = function, arguments
        self.checksum = sources.CHECKSUM_AT_IMPORT

    def __call__(self) -> Any:
        if self.checksum != sources.CHECKSUM_AT_IMPORT:  # It may have joined since we connected.
            raise InputError(f"A worker {_OTHER_CODE}")
        _limit_threads(len(sys.modules))
        token = sources.ON_CLUSTER.set(True)
        try:
            return self.function(*self.arguments)
        finally:
            sources.ON_CLUSTER.reset(token)
