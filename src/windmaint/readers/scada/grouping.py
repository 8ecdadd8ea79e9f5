"""Decide which parts are one turbine's, where files name it and where they do not."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from windmaint.monitoring.signals import GEARBOX
from windmaint.readers.names import name_key
from windmaint.readers.parser import signal_names
from windmaint.readers.parser.vocabulary import WEATHER
from windmaint.readers.scada import filenames, units
from windmaint.readers.scada.layout import listed
from windmaint.readers.scada.parts import Origin, Part

_TOUCHING = np.timedelta64(1, "h")  # Exports that follow each other may share their ends.
_FEWEST_SHARED_STAMPS = 2


@dataclass(frozen=True)
class Member:
    """A turbine's own `parts`, and the farm's `weather` with the signals to take from each."""

    name: str
    parts: list[Part]
    weather: list[tuple[Part, list[str]]]


def group(parts: Sequence[Part]) -> tuple[list[Member], list[str]]:
    """The turbines, sorted by name, and notes on what was assumed."""
    notes: list[str] = []
    weather = _farm_weather(parts)
    shared = {part.store for part in weather}
    parts = [part for part in parts if part.store not in shared]
    named = [part for part in parts if part.turbine]
    unnamed = [part for part in parts if not part.turbine]
    turbines = _by(
        [*named, *_name_after_files(unnamed, named, notes)], lambda part: name_key(part.turbine)
    )
    members = [
        Member(held[0].turbine, held, _weather_for(held, weather))
        for _, held in sorted(turbines.items())
    ]
    for origin, held in _by(weather, lambda part: str(part.origin)).items():
        stores = {part.store for part in held}
        taken = {
            name
            for m in members
            for part, names in m.weather
            if part.store in stores
            for name in names
        }
        if taken:
            notes.append(f"{origin}: its {listed(sorted(taken))} serves each turbine that has none")
        else:
            notes.append(f"{origin}: its weather is passed over, as no turbine lacks it")
    return members, notes


def _by(parts: Iterable[Part], key: Callable[[Part], str]) -> dict[str, list[Part]]:
    groups = defaultdict(list)
    for part in parts:
        groups[key(part)].append(part)
    return groups


def _farm_weather(parts: Sequence[Part]) -> list[Part]:
    """The parts of a mast: nothing but weather, under no turbine's name."""
    found = []
    owners = _by(parts, lambda part: name_key(part.turbine) or str(part.origin))
    for held in owners.values():
        name = held[0].turbine
        is_turbine = signal_names.TURBINE_NAME.search(name or _turbine_in_path(held[0].origin))
        in_wide_file = not name and any(p.turbine and p.origin == held[0].origin for p in parts)
        only_weather = all(set(part.signals) <= set(WEATHER) for part in held)
        if only_weather and (in_wide_file or not is_turbine):
            found += held
    return found if len(found) < len(parts) else []


def _weather_for(held: list[Part], weather: list[Part]) -> list[tuple[Part, list[str]]]:
    found = []
    for mast in weather:
        present = {name for part in held if _overlap(part, mast) for name in part.signals}
        lacking = [name for name in mast.signals if name not in present]
        if present and lacking:
            found.append((mast, lacking))
    origins = {part.origin for part in held}
    return [pair for pair in found if pair[0].origin in origins] or found


def _name_after_files(unnamed: list[Part], named: list[Part], notes: list[str]) -> list[Part]:
    """Files are one turbine's if their names say so, or if nothing in them says otherwise."""
    groups: list[tuple[str, list[Part]]] = []
    known = {name_key(part.turbine) for part in named}
    by_turbine = _by(unnamed, lambda part: signal_names.key(_turbine_in_path(part.origin)))
    anonymous = by_turbine.pop("", [])
    if _are_numbered_exports(list(by_turbine.values())):
        anonymous, by_turbine = unnamed, {}
    for held in by_turbine.values():
        name = _turbine_in_path(held[0].origin)
        labels = {_label(part) for part in held}
        if len(labels) == 1 and name_key(name) not in known and name in min(labels):
            name = labels.pop()
        groups += _divide(name, held, [_label, _label_in_folder])
    for said, held in _by_constants(anonymous).items():
        name = said or (_label(held[0]) if named or groups else "T1")
        if said:
            notes.append(f"{_short_name(held[0].origin)}: {said} is taken for the turbine's name")
        elif len(known) == 1 and not groups and _complement(named, held):
            name = named[0].turbine
        groups += _divide(name, held, [_label, _label_in_folder, _stem, _whole_path])
    names = [name_key(name) for name, _ in groups]
    renamed = []
    for name, held in groups:
        if names.count(name_key(name)) > 1:
            name = _whole_path(held[0])
        files = list(dict.fromkeys(_short_name(part.origin) for part in held))
        if len(files) > 1 and not by_turbine.get(
            signal_names.key(_turbine_in_path(held[0].origin))
        ):
            notes.append(
                f"{len(files)} files name no turbine and do not contradict each other "
                f"({listed(files, 3)}): read as one, {name}"
            )
        renamed += [replace(part, turbine=name) for part in held]
    return renamed


def _divide(
    name: str, parts: list[Part], keys: Sequence[Callable[[Part], str]]
) -> list[tuple[str, list[Part]]]:
    """One group, or if its parts contradict each other, smaller ones by each of `keys` in turn."""
    if not keys or not _any_clash(parts):
        return [(name, parts)]
    smaller = _by(parts, keys[0])
    # Where each turbine's signals lie in several files, those share a folder or a first word.
    for key in (_folder, _first_word):
        if not all(map(_is_complete, smaller.values())):
            coarser = _by(parts, key)
            if all(_is_complete(held) and not _any_clash(held) for held in coarser.values()):
                smaller = coarser
    if len(smaller) == 1:
        return _divide(name, parts, keys[1:])
    return [pair for label, held in smaller.items() for pair in _divide(label, held, keys[1:])]


def _is_complete(parts: list[Part]) -> bool:
    present = {name for part in parts for name in part.signals}
    return "power" in present and bool(present.intersection(GEARBOX))


def _by_constants(parts: list[Part]) -> dict[str, list[Part]]:
    """Files apart, if a column of theirs says one thing in some and another in others."""
    for header in parts[0].constants if parts else []:
        groups = defaultdict(list)
        for part in parts:
            groups[part.constants.get(header, "")].append(part)
        if len(groups) > 1 and "" not in groups:
            return groups
    return {"": parts} if parts else {}


def _are_numbered_exports(groups: list[list[Part]]) -> bool:
    """Whether codes such as RUN01 and RUN02 number exports, two of which share their readings."""
    firsts = [held[0] for held in groups]
    if any(signal_names.TURBINE_NAME.fullmatch(_turbine_in_path(part.origin)) for part in firsts):
        return False
    return any(
        _overlap(one, other) and one.signals == other.signals and not _clash(one, other)
        for one, other in pairwise(firsts)
    )


def _complement(named: list[Part], unnamed: list[Part]) -> bool:
    """Whether the unnamed parts have just signals that the named ones lack."""
    present = {name for part in named for name in part.signals}
    return not any(present.intersection(part.signals) for part in unnamed)


def _any_clash(parts: list[Part]) -> bool:
    return any(
        first.origin != second.origin and _overlap(first, second) and _clash(first, second)
        for first, second in combinations(parts, 2)
    )


def _overlap(first: Part, second: Part) -> bool:
    return bool(min(first.span[1], second.span[1]) - max(first.span[0], second.span[0]) > _TOUCHING)


def _clash(first: Part, second: Part) -> bool:
    """Whether two parts that overlap in time give different readings of one signal."""
    shared = [
        name for name in (*GEARBOX, "power") if name in first.signals and name in second.signals
    ]
    if not shared:
        return False
    if first.span == second.span and _label(first) != _label(second) and _is_named(first, second):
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


def _turbine_in_path(origin: Origin) -> str:
    for name in (origin.sheet, origin.path.name):
        if turbine := filenames.turbine_in_name(name):
            return turbine
    for folder in origin.path.parts[-2:-5:-1]:
        if signal_names.TURBINE_NAME.fullmatch(filenames.label(folder)):
            return filenames.label(folder)
    return ""


def _short_name(origin: Origin) -> str:
    return f"{origin.path.name} {origin.sheet}".strip()


def _stem(part: Part) -> str:
    return part.origin.sheet or filenames.stem(part.origin.path.name)


def _label(part: Part) -> str:
    return filenames.label(_stem(part)) or _folder(part) or _stem(part)


def _first_word(part: Part) -> str:
    return re.split(r"[\W_]", _label(part))[0]


def _folder(part: Part) -> str:
    """The nearest folder whose name is more than a date."""
    labels = map(filenames.label, reversed(part.origin.path.parent.parts))
    return next((label for label in labels if label and not label.isdigit()), "")


def _label_in_folder(part: Part) -> str:
    return f"{_folder(part)} {filenames.label(_stem(part))}".strip() or _stem(part)


def _whole_path(part: Part) -> str:
    return str(part.origin)
