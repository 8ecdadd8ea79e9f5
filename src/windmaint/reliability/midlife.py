r"""The first event on record, where the part in place may not be the original.

A turbine got a new part at the time 0, and a new one at each failure. Its records begin at
:math:`e`, and show no renewal until :math:`x`. The part was put in at 0, or at some :math:`u < e`:

.. math:: P(\text{none in } (e, x]) = R(x) + \int_0^e R(x - u)\,dM(u)

where :math:`R` is the Weibull survival and :math:`M` its renewal function. With the density in
place of :math:`R`, this is the density of a failure at :math:`x`.
"""

import numpy as np
from scipy import special

from windmaint.reliability.renewal import later_renewals

_STEPS = 256  # of the renewal function, up to the latest entry
_CELLS = 48  # of the integral over u
# Finer towards both ends, where a shape below 1 has infinite slopes.
_EDGES = (1 - np.cos(np.linspace(0, np.pi, _CELLS + 1))) / 2
_NEGLIGIBLE_HAZARD = 25.0  # No part gets older than this cumulative hazard.
_TINY = 1e-300


def log_first_event(
    entries: np.ndarray, exits: np.ndarray, failed: np.ndarray, shape: float
) -> np.ndarray:
    """The log of each density where `failed`, and of each chance elsewhere. Times are in scales.

    A constant failure rate has no memory, so the unseen years change nothing:

    >>> log_first_event(np.array([5.0]), np.array([7.0]), np.array([False]), shape=1).round(3)
    array([-2.])
    """
    edges, renewals, original = _last_renewal(entries, shape)
    ages = exits[:, None] - edges
    hazard = ages**shape
    least = hazard[:, -1]  # Taken out of the sum, which would otherwise underflow.
    survival = _mean_survival(hazard, least)
    rate = np.where(failed[:, None], np.diff(hazard) / np.minimum(np.diff(ages), -_TINY), 1.0)
    first = original * np.exp(least - exits**shape)
    first *= np.where(failed, shape * exits ** (shape - 1), 1.0)
    return np.log(first + (renewals * survival * rate).sum(axis=1) + _TINY) - least


def expected_age(entries: np.ndarray, exits: np.ndarray, shape: float) -> np.ndarray:
    """The mean age at `exits` of parts with no renewal since `entries`. Times are in scales."""
    edges, renewals, original = _last_renewal(entries, shape)
    ages = exits[:, None] - edges
    hazard = ages**shape
    weights = renewals * _mean_survival(hazard, hazard[:, -1])
    first = original * np.exp(hazard[:, -1] - exits**shape) + _TINY
    middles = (ages[:, 1:] + ages[:, :-1]) / 2
    return (first * exits + (weights * middles).sum(axis=1)) / (first + weights.sum(axis=1))


def _last_renewal(entries: np.ndarray, shape: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The cells of time before each entry, the renewals in each, and the original part's weight."""
    distinct, which = np.unique(entries, return_inverse=True)
    reach = np.minimum(distinct, _NEGLIGIBLE_HAZARD ** (1 / shape))
    edges = distinct[:, None] - reach[:, None] * (1 - _EDGES)
    times = np.linspace(0, distinct[-1], _STEPS + 1)
    later = np.interp(edges, times, later_renewals(times, shape))
    renewals = np.maximum(np.diff(later - np.expm1(-(edges**shape))), 0)
    # Some part is in place at the entry, so this is 1 but for the error of the grid.
    hazard = (distinct[:, None] - edges) ** shape
    total = np.exp(-(distinct**shape)) + (renewals * _mean_survival(hazard, hazard[:, -1])).sum(1)
    total = np.maximum(total, _TINY)
    return edges[which], (renewals / total[:, None])[which], 1 / total[which]


def _mean_survival(hazard: np.ndarray, least: np.ndarray) -> np.ndarray:
    """The survival averaged over each cell, times exp(`least`), for a hazard straight within it."""
    return np.exp(least[:, None] - hazard[:, 1:]) * special.exprel(-np.diff(-hazard))
