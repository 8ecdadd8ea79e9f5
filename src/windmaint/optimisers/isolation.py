"""Keep DEAP and pyswarms apart from the global state of the process that runs them.

Both draw from global generators. Seeding those is not enough, since other threads draw from them
too, as a Dask worker does when it sizes a result. So for the length of a run, the modules that
draw see a private generator in their place.
"""

import os
import random
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from types import SimpleNamespace
from typing import TypeVar
from unittest.mock import patch

import numpy as np

T = TypeVar("T")
_ONE_RUN_AT_A_TIME = threading.RLock()


@contextmanager
def isolated_deap(seed: int, population: Sequence[object]) -> Iterator[None]:
    """DEAP draws from `seed` in the block, and its tournaments take entrants from `population`."""
    generator = random.Random(int(seed))
    entrants = _endless_choices(population, generator)
    with (
        _ONE_RUN_AT_A_TIME,
        patch("deap.algorithms.random", generator),
        patch("deap.tools.selection.selRandom", lambda _, count: islice(entrants, count)),
    ):
        yield


def _endless_choices(options: Sequence[T], generator: random.Random) -> Iterator[T]:
    """What ``generator.choice`` would give, without its two calls. Tournaments make millions."""
    count = len(options)
    bits = count.bit_length()
    while True:
        index = generator.getrandbits(bits)
        if index < count:
            yield options[index]


@contextmanager
def isolated_pyswarms(seed: int) -> Iterator[None]:
    generator = np.random.RandomState(np.random.SeedSequence(seed).generate_state(4))
    numpy = SimpleNamespace(**vars(np) | {"random": generator})
    with (
        _ONE_RUN_AT_A_TIME,
        _logging_kept(),
        patch("pyswarms.backend.generators.np", numpy),
        patch("pyswarms.backend.operators.np", numpy),
    ):
        yield


@contextmanager
def _logging_kept() -> Iterator[None]:
    # On import and on construction, pyswarms writes report.log and replaces the root logger's
    # handlers, unless LOG_CFG names a configuration to use instead. patch.dict would empty the
    # whole environment for a moment, in view of other threads.
    before = os.environ.get("LOG_CFG")
    os.environ["LOG_CFG"] = str(Path(__file__).with_name("keep_logging.yaml"))
    try:
        yield
    finally:
        if before is None:
            del os.environ["LOG_CFG"]
        else:
            os.environ["LOG_CFG"] = before
