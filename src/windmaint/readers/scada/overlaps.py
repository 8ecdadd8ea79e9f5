"""Whether two parts cover the same time, and whether they can then be of one turbine."""

from itertools import combinations

import numpy as np

from windmaint.monitoring.signals import GEARBOX
from windmaint.readers.scada import filenames, origins, units
from windmaint.readers.scada.parts import Part

_TOUCHING = np.timedelta64(1, "h")  # Exports that follow each other may share their ends.
_FEWEST_SHARED_STAMPS = 2


def any_clash(parts: list[Part]) -> bool:
    return any(
        first.origin != second.origin and overlap(first, second) and clash(first, second)
        for first, second in combinations(parts, 2)
    )


def overlap(first: Part, second: Part) -> bool:
    return bool(min(first.span[1], second.span[1]) - max(first.span[0], second.span[0]) > _TOUCHING)


def clash(first: Part, second: Part) -> bool:
    """Whether two parts that overlap in time give different measurements of one signal."""
    shared = [
        name for name in (*GEARBOX, "power") if name in first.signals and name in second.signals
    ]
    if not shared:
        return False
    if (
        first.span == second.span
        and origins.label(first) != origins.label(second)
        and _is_named(first, second)
    ):
        return True  # Alike as they may be, these are not two exports of one turbine.
    one, other = first.read(), second.read()
    _, in_one, in_other = np.intersect1d(one.wall, other.wall, return_indices=True)
    compared = 0
    for name in shared:
        left = _column(first, one.numbers[in_one], name)
        right = _column(second, other.numbers[in_other], name)
        both = np.isfinite(left + right)
        compared = max(compared, both.sum())
        # Exports may round differently.
        if both.any() and np.mean(np.abs(left - right)[both] > 0.51) > 0.1:
            return True
    return compared < _FEWEST_SHARED_STAMPS


def _column(part: Part, numbers: np.ndarray, name: str) -> np.ndarray:
    return units.convert(numbers[:, list(part.signals).index(name)], part.units.get(name, ""))


def _is_named(*parts: Part) -> bool:
    return all(filenames.label(part.origin.sheet or part.origin.path.name) for part in parts)
