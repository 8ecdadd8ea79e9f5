"""The paper's first phase: cluster the operating states, then flag each cluster's outliers."""

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from windmaint.optimisers import BeeColony, Budget, Problem
from windmaint.rounding import to_bits

STATE = ["wind_speed", "power", "rotor_speed", "pitch"]
_MOST_CLUSTERS, _SAMPLE_ROWS = 8, 1000
_LEAST_SHARE = 0.02  # The index rewards a cluster of a few stray points, which filters nothing.


def davies_bouldin(points: np.ndarray, labels: np.ndarray) -> float:
    """Equations 8 to 11, with q = 1 and t = 2."""
    members = labels == np.unique(labels)[:, None]
    weights = members / members.sum(axis=1, keepdims=True)
    centres = weights @ points
    scatter = (weights * cdist(centres, points)).sum(axis=1)
    apart = cdist(centres, centres) + np.diag(np.full(len(centres), np.inf))
    return float((np.add.outer(scatter, scatter) / apart).max(axis=1).mean())


def cluster_filter(signals: pd.DataFrame, budget: Budget, seed: int) -> pd.DataFrame:
    """The complete rows' state, ``cluster`` and ``outlier`` flag. Bees choose how many clusters."""
    state = signals[STATE].dropna()
    points = ((state - state.mean()) / (state.std() + 1e-12)).to_numpy()
    sample = np.random.default_rng(seed).permutation(points)[:_SAMPLE_ROWS]

    def assign(genes: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Each candidate centre has a switch, and the first two are always on."""
        candidates = genes.reshape(_MOST_CLUSTERS, -1)
        active = (candidates[:, 0] > 0.5) | (np.arange(_MOST_CLUSTERS) < 2)
        return cdist(rows, candidates[active, 1:]).argmin(axis=1)

    def index(genes: np.ndarray) -> float:
        sizes = np.unique(labels := assign(genes, sample), return_counts=True)[1]
        fit = len(sizes) > 1 and sizes.min() >= _LEAST_SHARE * len(sample)
        return float(to_bits(davies_bouldin(sample, labels))) if fit else 1e3

    low, high = np.quantile(sample, [0.005, 0.995], axis=0)
    bounds = (np.tile(np.r_[switch, end], _MOST_CLUSTERS) for switch, end in [(0, low), (1, high)])
    problem = Problem(lambda rows: np.array([index(genes) for genes in rows]), *bounds)
    best = BeeColony(modification_rate=0.2).minimise(problem, budget, seed).best_point
    labels = np.unique(assign(best, points), return_inverse=True)[1]
    outlier = np.zeros(len(points), bool)
    for label in range(labels.max() + 1):
        distance = mahalanobis(points[labels == label])
        outlier[labels == label] = np.abs(distance - distance.mean()) > 3 * distance.std()
    return state.assign(cluster=labels + 1, outlier=outlier)


def mahalanobis(points: np.ndarray) -> np.ndarray:
    """Equation 22: each point's distance from the mean of all."""
    centred = points - points.mean(axis=0)
    inverse = np.linalg.pinv(centred.T @ centred / max(len(points) - 1, 1))
    return np.sqrt(np.abs((centred @ inverse * centred).sum(axis=1)))
