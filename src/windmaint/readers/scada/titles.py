"""What the lines above a table's header state: its turbine, time zone and unit of temperature."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from windmaint.readers.names import tidy_name
from windmaint.readers.options import is_zone
from windmaint.readers.parser import signal_names

_ZONE_WORDS = {"timezone", "zeitzone", "zonahoraria", "fuseauhoraire", "fusoorario", "tz"}
_OFFSET = re.compile(r"(?i)(?<![a-z])(?:utc|gmt)(?: ?([+-])(\d\d?)(?::?(\d\d))?)?(?![a-z])")
_UNIT = re.compile(r"(?i)(?:°|\bdeg(?:rees)? ?)([cf])\b|\b(celsius|fahrenheit|kelvin)\b")


@dataclass(frozen=True)
class Stated:
    """Each is empty if nothing states it."""

    turbine: str
    zone: str
    unit: str


def read(titles: Sequence[Sequence[str]], stamp_header: str) -> Stated:
    """The facts in the rows of `titles`. The stamps' header may state their zone too."""
    turbine = ""
    offset = _OFFSET.search(stamp_header)
    zone = offset[0] if offset else ""
    units = set()
    for row in titles:
        cells = [cell.strip() for cell in row if cell.strip()]
        line = " ".join(cells)
        pair = (
            cells if len(cells) == 2 and ":" not in cells[0] else re.split("[:=]", line, maxsplit=1)
        )
        if len(pair) == 2 and signal_names.is_turbine_header(pair[0]):
            turbine = tidy_name(pair[1])
        elif len(pair) == 2 and signal_names.key(pair[0]) in _ZONE_WORDS:
            zone = zone or pair[1].strip()
        units |= {signal_names.unit_named(found[1] or found[2]) for found in _UNIT.finditer(line)}
    return Stated(turbine, zone, units.pop() if len(units) == 1 else "")


def zone_named(text: str) -> str | None:
    """The time zone that `text` names, if it names one.

    >>> zone_named("UTC+01:00"), zone_named("Europe/Paris"), zone_named("local")
    ('UTC+01:00', 'Europe/Paris', None)
    """
    if offset := _OFFSET.fullmatch(text):
        sign, hours, minutes = offset.groups()
        if not sign:
            return "UTC"
        return f"UTC{sign}{hours:0>2}:{minutes or '00'}" if int(hours) < 15 else None
    return text if text and is_zone(text) else None
