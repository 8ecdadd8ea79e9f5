"""Time, and the peak memory of a process with all its children."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

# The oracles of the tests are the yardsticks here.
sys.path.append(str(Path(__file__).parents[1] / "tests"))


@dataclass
class Usage:
    start_mb: float
    peak_mb: float
    seconds: float = 0.0


def memory_mb() -> float:
    """Resident memory. Libraries that processes share count once for each, so this errs high."""
    total, own = 0, psutil.Process()
    for process in [own, *own.children(recursive=True)]:
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


@contextmanager
def measured(every_seconds: float = 0.05) -> Iterator[Usage]:
    usage, done = Usage(now := memory_mb(), now), threading.Event()

    def sample() -> None:
        while not done.wait(every_seconds):
            usage.peak_mb = max(usage.peak_mb, memory_mb())

    threading.Thread(target=sample, daemon=True).start()
    started = time.perf_counter()
    try:
        yield usage
    finally:
        usage.seconds = time.perf_counter() - started
        usage.peak_mb = max(usage.peak_mb, memory_mb())
        done.set()


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["-"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
