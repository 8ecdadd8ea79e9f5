"""Round the inputs of a search, so that it takes the same path on every processor.

Processors agree on +, -, ×, / and square roots. They differ in the last digits of exponentials,
logarithms, powers and matrix products, and a long search magnifies any difference. Rounding away
those digits leaves two processors with different inputs only if a value lies on a rounding
boundary: for a noise of 1e-15, about once in 1e7 values.
"""

import numpy as np
from numpy.typing import ArrayLike

#: Binary digits kept, which is about eight decimal ones.
BITS = 26
# Round numbers are common inputs, so the boundaries are moved off them.
_OFFSET = 0.1


def to_bits(values: ArrayLike, bits: int = BITS) -> np.ndarray:
    """Each value with only so many significant binary digits.

    >>> bool(to_bits(0.1 + 0.2) == to_bits(0.3))
    True
    """
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(np.ldexp(fraction, bits)), exponent - bits)


def to_digits(value: float, digits: int = 8) -> float:
    """`value` with only so many significant decimal digits.

    >>> to_digits(1_870_514, 3)
    1870000.0
    """
    return float(f"{value:.{digits}g}")


def down(values: ArrayLike, scale: float, bits: int = BITS) -> np.ndarray:
    """Values that are not negative, rounded down to steps of about `scale` × 2^-`bits`.

    A lower bound that is computed from costs rounded down is still a lower bound.

    >>> down([1000.3, 0.0], scale=1000, bits=10)
    array([1000.,    0.])
    """
    step = np.ldexp(1.0, int(np.frexp(scale * (1 + _OFFSET))[1]) - bits - 1)
    return np.maximum(np.floor(np.divide(values, step) - _OFFSET), 0) * step
