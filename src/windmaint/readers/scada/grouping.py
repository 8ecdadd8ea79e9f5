"""Decide which parts are one turbine's, where files name it and where they do not."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from windmaint.monitoring.signals import GEARBOX
from windmaint.notes import Note
from windmaint.presentation.prose import some
from windmaint.readers.names import name_key
from windmaint.readers.parser import signal_names
from windmaint.readers.parser.vocabulary import WEATHER
from windmaint.readers.scada import origins
from windmaint.readers.scada.overlaps import any_clash, clash, overlap
from windmaint.readers.scada.parts import Part


@dataclass(frozen=True)
class Member:
    """A turbine's own `parts`, and the farm's `weather` with the signals to take from each."""

    name: str
    parts: list[Part]
    weather: list[tuple[Part, list[str]]]


@dataclass(frozen=True)
class _Group:
    """Parts that name no turbine, and are taken to be one's. `named_in_path` if their paths do."""

    name: str
    parts: list[Part]
    named_in_path: bool = False


def group(parts: Sequence[Part]) -> tuple[list[Member], list[Note]]:
    """The turbines, sorted by name, and notes on what was assumed."""
    # 1. A mast's weather belongs to no turbine, and a part that names its turbine is settled.
    weather = _farm_weather(parts)
    shared = {part.store for part in weather}
    named = [part for part in parts if part.turbine and part.store not in shared]
    unnamed = [part for part in parts if not part.turbine and part.store not in shared]
    # 2. The others take a name from their path, or else from a column that never changes.
    groups, rest = _group_by_path(unnamed, named)
    by_column, rest, notes = _group_by_constant_column(rest)
    groups += by_column
    # 3. What is left is one turbine's.
    if rest:
        groups.append(_Group(_name_for_rest(rest, named, groups), rest))
    # 4. A group whose files contradict each other holds several turbines.
    groups = _with_distinct_names([piece for held in groups for piece in _split_on_clash(held)])
    notes += [note for held in groups for note in _merged_files_note(held)]
    # 5. Each turbine gets its parts, and the weather that it lacks.
    named += [replace(part, turbine=held.name) for held in groups for part in held.parts]
    turbines = sorted(_by(named, lambda part: name_key(part.turbine)).items())
    members = [Member(held[0].turbine, held, _weather_for(held, weather)) for _, held in turbines]
    return members, notes + _weather_notes(weather, members)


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
        is_turbine = signal_names.TURBINE_NAME.search(
            name or origins.turbine_in_path(held[0].origin)
        )
        in_wide_file = not name and any(p.turbine and p.origin == held[0].origin for p in parts)
        only_weather = all(set(part.signals) <= set(WEATHER) for part in held)
        if only_weather and (in_wide_file or not is_turbine):
            found += held
    return found if len(found) < len(parts) else []


def _weather_for(held: list[Part], weather: list[Part]) -> list[tuple[Part, list[str]]]:
    found = []
    for mast in weather:
        present = {name for part in held if overlap(part, mast) for name in part.signals}
        lacking = [name for name in mast.signals if name not in present]
        if present and lacking:
            found.append((mast, lacking))
    origins = {part.origin for part in held}
    return [pair for pair in found if pair[0].origin in origins] or found


def _weather_notes(weather: list[Part], members: list[Member]) -> list[Note]:
    notes = []
    for origin, held in _by(weather, lambda part: str(part.origin)).items():
        stores = {part.store for part in held}
        used = [pair for member in members for pair in member.weather if pair[0].store in stores]
        if taken := sorted({name for _, names in used for name in names}):
            notes.append(
                Note(
                    f"{origin}: its {some(taken)} serves each turbine that has none",
                    "shared_weather",
                )
            )
        else:
            notes.append(
                Note(
                    f"{origin}: its weather is passed over, as no turbine lacks it",
                    "unused_weather",
                )
            )
    return notes


def _group_by_path(unnamed: list[Part], named: list[Part]) -> tuple[list[_Group], list[Part]]:
    """A group for each turbine that paths name, and the other parts."""
    by_turbine = _by(unnamed, lambda part: signal_names.key(origins.turbine_in_path(part.origin)))
    rest = by_turbine.pop("", [])
    if _are_numbered_exports(list(by_turbine.values())):
        return [], unnamed
    known = {name_key(part.turbine) for part in named}
    groups = []
    for held in by_turbine.values():
        name = origins.turbine_in_path(held[0].origin)
        labels = {origins.label(part) for part in held}
        if len(labels) == 1 and name_key(name) not in known and name in min(labels):
            name = labels.pop()  # The whole label, such as "North T1", says more.
        groups.append(_Group(name, held, named_in_path=True))
    return groups, rest


def _group_by_constant_column(parts: list[Part]) -> tuple[list[_Group], list[Part], list[Note]]:
    """Groups, if a column says one thing in some files and another in others; the rest; notes."""
    for header in parts[0].constants if parts else []:
        by_value = defaultdict(list)
        for part in parts:
            by_value[part.constants.get(header, "")].append(part)
        if len(by_value) > 1 and "" not in by_value:
            notes = [
                Note(
                    f"{origins.short_name(held[0].origin)}: {name} is taken for the turbine's name",
                    "assumed_turbine_name",
                )
                for name, held in by_value.items()
            ]
            return [_Group(name, held) for name, held in by_value.items()], [], notes
    return [], parts, []


def _name_for_rest(rest: list[Part], named: list[Part], groups: list[_Group]) -> str:
    one_turbine = len({name_key(part.turbine) for part in named}) == 1
    if one_turbine and not groups and _complement(named, rest):
        return named[0].turbine
    return origins.label(rest[0]) if named or groups else "T1"


def _split_on_clash(whole: _Group) -> list[_Group]:
    """Divide by ever more of the path, until no group contradicts itself."""
    keys = [origins.label, origins.label_in_folder]
    if not whole.named_in_path:
        keys += [origins.stem, origins.whole_path]
    groups = [whole]
    for key in keys:
        if not (clashing := [held for held in groups if any_clash(held.parts)]):
            break
        groups = [held for held in groups if held not in clashing]
        groups += [piece for held in clashing for piece in _divide(held, key)]
    return groups


def _divide(whole: _Group, key: Callable[[Part], str]) -> list[_Group]:
    pieces = _by(whole.parts, key)
    # Where each turbine's signals lie in several files, those share a folder or a first word.
    for coarser_key in (origins.folder, origins.first_word):
        if not all(map(_is_complete, pieces.values())):
            coarser = _by(whole.parts, coarser_key)
            if all(_is_complete(held) and not any_clash(held) for held in coarser.values()):
                pieces = coarser
    if len(pieces) == 1:
        return [whole]
    return [replace(whole, name=name, parts=held) for name, held in pieces.items()]


def _with_distinct_names(groups: list[_Group]) -> list[_Group]:
    counts = Counter(name_key(held.name) for held in groups)
    return [
        replace(held, name=origins.whole_path(held.parts[0]))
        if counts[name_key(held.name)] > 1
        else held
        for held in groups
    ]


def _merged_files_note(held: _Group) -> list[Note]:
    files = list(dict.fromkeys(origins.short_name(part.origin) for part in held.parts))
    if len(files) == 1 or held.named_in_path:
        return []
    return [
        Note(
            f"{len(files)} files name no turbine and do not contradict each other "
            f"({some(files, 3)}): read as one, {held.name}",
            "merged_files",
        )
    ]


def _is_complete(parts: list[Part]) -> bool:
    present = {name for part in parts for name in part.signals}
    return "power" in present and bool(present.intersection(GEARBOX))


def _are_numbered_exports(groups: list[list[Part]]) -> bool:
    """Whether codes such as RUN01 and RUN02 number exports, two of which share their values."""
    firsts = [held[0] for held in groups]
    if any(
        signal_names.TURBINE_NAME.fullmatch(origins.turbine_in_path(part.origin)) for part in firsts
    ):
        return False
    return any(
        overlap(one, other) and one.signals == other.signals and not clash(one, other)
        for one, other in pairwise(firsts)
    )


def _complement(named: list[Part], unnamed: list[Part]) -> bool:
    """Whether the unnamed parts have just signals that the named ones lack."""
    present = {name for part in named for name in part.signals}
    return not any(present.intersection(part.signals) for part in unnamed)
