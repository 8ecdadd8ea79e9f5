"""Peaks and profile-likelihood intervals of a likelihood in two parameters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize, minimize_scalar

Point = tuple[float, float]
_SAME_PEAK = 0.05
_WINDOW = 0.4  # searched on each side of the last best value
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Surface:
    """A `log_likelihood` of two parameters, each within its `limits`."""

    log_likelihood: Callable[[float, float], float]
    limits: tuple[Point, Point]

    def peaks(self, starts: Iterable[Point]) -> list[Point]:
        """The distinct peaks that climbs from `starts` reach, the highest first."""
        found: list[Point] = []
        for start in starts:
            if not any(np.allclose(start, peak, 0, _SAME_PEAK) for peak in found):
                found.append(self._climb(start))
        found.sort(key=lambda peak: -self.log_likelihood(*peak))
        return [
            peak
            for at, peak in enumerate(found)
            if not any(np.allclose(peak, higher, 0, _SAME_PEAK) for higher in found[:at])
        ]

    def _climb(self, start: Point) -> Point:
        # The first steps lead inwards, since one beyond a limit would be cut to nothing.
        inwards = np.where(np.array(start) < np.mean(self.limits, axis=1), 0.1, -0.1)
        simplex = start + np.vstack([[0, 0], np.diag(inwards)])
        result = minimize(
            lambda point: -self.log_likelihood(*point),
            start,
            method="Nelder-Mead",
            bounds=self.limits,
            options={"initial_simplex": simplex, "xatol": _TOLERANCE, "fatol": _TOLERANCE},
        )
        return float(result.x[0]), float(result.x[1])

    def reach(self, peak: Point, axis: int, direction: int, cutoff: float, step: float) -> Point:
        """Follow the ridge from `peak` along one `axis` until it sinks to `cutoff`, or to a limit.

        `direction` is 1 or -1, and `step` a guess at the distance. Returns the point reached.
        """
        top, ridge = self.log_likelihood(*peak), {peak[axis]: peak[1 - axis]}

        @cache
        def margin(value: float) -> float:
            """Nearly straight in `value`, which lets the root be found in few steps."""
            if value == peak[axis]:
                return float(np.sqrt(top - cutoff))
            nearest = min(ridge, key=lambda known: abs(known - value))
            ridge[value], height = self._across(axis, value, ridge[nearest])
            return float(np.sqrt(top - cutoff) - np.sqrt(max(top - height, 0)))

        inside = peak[axis]
        while True:
            end = float(np.clip(inside + direction * step, *self.limits[axis]))
            if margin(end) < 0:
                end = brentq(margin, inside, end, xtol=_TOLERANCE)
                margin(end)
                break
            if end in self.limits[axis]:
                break
            inside, step = end, 1.5 * step
        return (end, ridge[end]) if axis == 0 else (ridge[end], end)

    def _across(self, axis: int, value: float, guess: float) -> Point:
        """The best value of the other parameter near `guess`, and the height there."""

        def depth(other: float) -> float:
            return -self.log_likelihood(*((value, other) if axis == 0 else (other, value)))

        lowest, highest = self.limits[1 - axis]
        window = _WINDOW
        while True:
            low, high = max(guess - window, lowest), min(guess + window, highest)
            best = minimize_scalar(
                depth, bounds=(low, high), method="bounded", options={"xatol": 5 * _TOLERANCE}
            )
            open_edges = {low, high} - {lowest, highest}
            if not any(abs(best.x - edge) < window / 50 for edge in open_edges):
                return float(best.x), -float(best.fun)
            guess, window = best.x, 2 * window
