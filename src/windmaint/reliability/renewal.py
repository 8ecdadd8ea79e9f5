"""The renewal equation of a Weibull part that is renewed at each failure.

`expected_failures` is the accurate solver. `later_renewals` and `failures_following` give up some
accuracy to solve it for hundreds of shapes.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.interpolate import CubicSpline
from scipy.linalg import solve_triangular

from windmaint.reliability.weibull import MAX_SHAPE, MIN_SHAPE

# A tanh-sinh rule on (0, 1). It copes with the infinite slopes at both ends of a quantile function.
_STEPS = np.linspace(-2.8, 2.8, 41)
_NODES = special.expit(np.pi * np.sinh(_STEPS))
_WEIGHTS = _NODES * (1 - _NODES) * np.cosh(_STEPS)
_WEIGHTS /= _WEIGHTS.sum()


def expected_failures(
    days: ArrayLike, shape: float, scale_days: float, age_days: float = 0.0
) -> np.ndarray:
    r"""Failures expected in the next `days`, for a part that has survived to `age_days`.

    For a new part this is the renewal function :math:`M(t) = F(t) + \int_0^t M(t - x)\,dF(x)`.
    For an older one, the first life follows :math:`F` conditioned on that age.

    >>> expected_failures([1, 2], shape=2, scale_days=1).round(6)
    array([0.753691, 1.894039])
    """
    if not MIN_SHAPE <= shape <= MAX_SHAPE:
        raise ValueError(f"shape must lie between {MIN_SHAPE} and {MAX_SHAPE:g}, not {shape:g}")
    if scale_days <= 0 or age_days < 0 or np.any(np.less(days, 0)):
        raise ValueError("scale_days must be positive, and days and age_days not negative")
    time, age = np.asarray(days, float) / scale_days, age_days / scale_days
    if shape == 1:
        return time
    renewals = _renewal_function(float(shape))
    worn = age**shape
    # A steep shape leaves a young part all but unworn, yet its age still brings its failure nearer.
    if worn < 1e-14 and age < 1e-9:
        return renewals(time)
    # Written with log1p and expm1, so that a very old part loses no digits.
    first_fails = -np.expm1(-worn * np.expm1(shape * np.log1p(time / age)))
    hazard = -np.log1p(-first_fails[..., None] * _NODES)
    first_life = age * np.expm1(np.log1p(hazard / worn) / shape)
    return first_fails * (1 + renewals(np.maximum(time[..., None] - first_life, 0)) @ _WEIGHTS)


@lru_cache(maxsize=1024)
def _renewal_function(shape: float) -> Callable[[np.ndarray], np.ndarray]:
    """M at scale 1: solved on two grids, extrapolated to zero step, and a straight line beyond."""
    power = max(1.0, 2 / shape)
    settled = max(12.0, 0.4 * shape**2, 20 ** (1 / shape))
    intervals = 512 if shape > 6 else 128
    stretched = np.expm1(np.linspace(0, 3, 2 * intervals + 1)) / np.expm1(3)
    time = settled * stretched**power
    coarse = time[::2]
    values = (4 * _solve(time, shape)[::2] - _solve(coarse, shape)) / 3
    # F is known exactly, so only the failures after the first are interpolated.
    later = CubicSpline(coarse ** (1 / power), values + np.expm1(-(coarse**shape)))
    mean_life = special.gamma(1 + 1 / shape)

    def renewals(time: np.ndarray) -> np.ndarray:
        within = np.minimum(time, settled)
        first = -np.expm1(-(within**shape))
        return first + np.maximum(later(within ** (1 / power)), 0) + (time - within) / mean_life

    return renewals


def _solve(time: np.ndarray, shape: float) -> np.ndarray:
    r"""Solve :math:`\int_0^t (1 - F(t - s))\,dM(s) = F(t)` for M straight between nodes."""
    rows, columns = np.tril_indices(len(time), -1)
    survived = np.zeros((len(time), len(time)))  # the integral of 1 - F over each difference
    survived[rows, columns] = special.gammainc(1 / shape, (time[rows] - time[columns]) ** shape)
    weights = -np.diff(survived[1:], axis=1) * special.gamma(1 + 1 / shape)
    slopes = solve_triangular(weights, -np.expm1(-(time[1:] ** shape)), lower=True)
    return np.concatenate([[0], np.cumsum(slopes * np.diff(time))])


def later_renewals(times: np.ndarray, shape: float) -> np.ndarray:
    r"""M - F at even `times`, from :math:`\int_0^t R(t - s)\,dM(s) = F(t)`.

    A fit needs this at hundreds of shapes, which `expected_failures` is too exact for.
    """
    steps = len(times) - 1
    damping = 1e-5 ** (np.arange(steps) / steps)
    hazard = times**shape
    failed = -np.expm1(-hazard[1:])
    area = special.gamma(1 + 1 / shape) * special.gammainc(1 / shape, hazard)
    survived = np.diff(area) / times[1]
    # On an even grid the integral is a convolution. The damping stops it from wrapping round.
    left, kernel = np.fft.rfft([failed * damping, survived * damping], 2 * steps)
    rises = np.fft.irfft(left / kernel)[:steps] / damping
    # Rounding must not outweigh a tiny F, and the second failure is no likelier than F squared.
    ceiling = failed**2 / np.maximum(1 - failed, 1e-16)
    return np.concatenate([[0], np.clip(np.cumsum(rises) - failed, 0, ceiling)])


def failures_following(shape: np.ndarray, scale_months: np.ndarray, months: int) -> np.ndarray:
    """``[draw, d]``: the failures expected d months after the month of one, itself included."""
    # The survival curve's mean over each month keeps the mean life exact, however short it is.
    hazard = (np.arange(months + 1) / scale_months) ** shape
    mean_life = scale_months * special.gamma(1 + 1 / shape)
    outlives = np.diff(special.gammainc(1 / shape, hazard)) * mean_life
    fails_after = -np.diff(outlives)
    following = np.empty_like(outlives)
    following[:, 0] = 1 / outlives[:, 0]
    for month in range(1, months):
        earlier = following[:, month - 1 :: -1]
        following[:, month] = (fails_after[:, :month] * earlier).sum(axis=1) / outlives[:, 0]
    return following


def mean_square_failures(renewals: np.ndarray) -> np.ndarray:
    r""":math:`E[N(t)^2] = M(t) + 2 \int_0^t M(t - x)\,dM(x)`, from :math:`M` on an even grid."""
    midway = (renewals[1:] + renewals[:-1]) / 2
    integral = np.convolve(midway, np.diff(renewals))[: len(midway)]
    return renewals + 2 * np.append(0, integral)
