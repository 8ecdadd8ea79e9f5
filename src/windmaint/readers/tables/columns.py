"""Recognise columns, however their headers are spelt."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property, lru_cache
from math import isnan
from typing import Literal

from windmaint.readers.names import fold
from windmaint.readers.parser import signal_names, units
from windmaint.readers.parser.signal_names import is_turbine_header
from windmaint.readers.parser.units import CURRENCY_CODES

_UNITS = f"{CURRENCY_CODES}|{units.CURRENCY}|m/s|[km]?w|rpm|°c?|deg ?c?|degrees|c"
# A unit in brackets, or a currency after the name, does not change what a column is.
_UNIT = re.compile(rf"[(\[]\s*({_UNITS})\W*[)\]]|[\s_]({CURRENCY_CODES})$")


@dataclass(frozen=True)
class Column:
    """`aliases` are other headers for it, best first, and `scaled` those in another unit.

    A header that is nearly ours, or matches `unclear`, may be this column in an unknown unit. It is
    refused, or only noted if the column does not `insist`. A scale of NaN marks a header that names
    no unit, so that each cell must. Cells in ``days`` or ``hours`` may name any `unit` of time.
    Numbers of the `size` ``small`` never have a thousands mark, and ``large`` ones often do.
    A `signal` is also known by the headers and units of SCADA files.
    """

    name: str
    kind: Literal["text", "number", "date"]
    aliases: tuple[str, ...] = ()
    required: bool = True
    scaled: Mapping[str, float] = field(default_factory=dict)
    unclear: str = "(?!)"
    insist: bool = True
    unit: Literal["", "days", "hours", "money"] = ""
    size: Literal["", "small", "large"] = ""
    signal: bool = False

    def spellings(self) -> dict[str, float]:
        """Each normalised header, and the factor that turns its unit into ours."""
        return self._spellings

    @cached_property
    def _spellings(self) -> dict[str, float]:
        factors = dict.fromkeys([self.name, *self.aliases], 1.0) | dict(self.scaled)
        return {normalise(header): factor for header, factor in factors.items()}

    def takes(self, header: str) -> bool:
        """Whether `header` is one of its spellings."""
        return normalise(header) in self.spellings()


@lru_cache(maxsize=4096)
def normalise(header: str) -> str:
    """A header without its case, accents, spacing, and any unit that changes nothing."""
    text = fold(header).strip()
    return re.sub(r"[\W_]+", "", _UNIT.sub("", text)).replace("labor", "labour")


def match(
    headers: Sequence[str], columns: Sequence[Column], chosen: Mapping[str, str]
) -> dict[str, tuple[int, float]]:
    """The position and unit factor of each column found. The user's `chosen` headers come first."""
    exact = [header.strip() for header in headers]
    plain_keys = [normalise(header) for header in headers]
    found = {}
    for column in columns:
        keys, multiples = plain_keys, [1.0] * len(headers)
        if column.unit == "money":
            split = [units.split_multiple(header) for header in headers]
            keys = [normalise(stem) for stem, _ in split]
            multiples = [multiple for _, multiple in split]
        spellings = column.spellings()
        if column.name in chosen:
            header = chosen[column.name].strip()
            factor = spellings.get(normalise(header), 1.0)
            if isnan(factor):
                factor = 1.0  # The user vouches that it is in our unit.
            if header in exact:
                at = exact.index(header)
                found[column.name] = at, factor * multiples[at]
                continue
            # A mapping may be meant for another file of the run. But a signal must never fall
            # back on another sensor because its header was mistyped.
            strict = column.required and column.kind == "number"
            spellings = {normalise(header): factor} | ({} if strict else spellings)
        elsewhere = {header.strip() for name, header in chosen.items() if name != column.name}
        for key, factor in spellings.items():
            if key and key in keys:
                at = keys.index(key)
                if exact[at] in elsewhere and not column.required:
                    continue
                found[column.name] = at, factor * multiples[at]
                break
    for column in columns:
        if column.signal:
            found |= _signal(headers, column.name, found.get(column.name))
        elif column.name == "turbine" and column.required and column.name not in found:
            fitting = [at for at, header in enumerate(headers) if is_turbine_header(header)]
            found |= {column.name: (fitting[0], 1.0)} if len(fitting) == 1 else {}
    return found


def _signal(
    headers: Sequence[str], name: str, found: tuple[int, float] | None
) -> dict[str, tuple[int, float]]:
    """A signal's column with the unit that it states. A vendor's header counts if it is alone."""
    if found is None:
        taken, runners_up = signal_names.assign(headers, {}, one_turbine=True)
        fitting = [at for at, read in (taken | runners_up).items() if read.signal == name]
        if len(fitting) != 1:
            return {}
        found = fitting[0], 1.0
    at, factor = found
    return {name: (at, signal_names.unit_factor(headers[at], name) or factor)}


def lookalike(header: str, absent: Sequence[Column]) -> Column | None:
    """The absent column that `header` may be a misspelling of."""
    key = normalise(header)
    for column in absent:
        ours = [normalise(column.name), *map(normalise, list(column.scaled)[:12])]
        if re.fullmatch(column.unclear, key) or get_close_matches(key, ours, cutoff=0.85):
            return column
    return None
