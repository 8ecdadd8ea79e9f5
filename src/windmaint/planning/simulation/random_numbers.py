"""Random numbers inside compiled loops, each a function of a counter alone."""

import numpy as np

from windmaint.compiling import compiled


@compiled()
def random_bits(state: np.uint64) -> np.uint64:
    """SplitMix64's output function: 64 bits that depend on `state` alone."""
    bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@compiled()
def uniform(state: np.uint64) -> float:
    """The `random_bits` of `state` as a number in (0, 1)."""
    return (np.int64(random_bits(state) >> np.uint64(12)) + 0.5) * 2.0**-52


STRIDE = np.uint64(0x9E3779B97F4A7C15)  # SplitMix64 adds this to its state for each number.
