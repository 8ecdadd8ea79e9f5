"""A row of units under a header, as in exports of masts and in engineers' sheets."""

from collections.abc import Mapping, Sequence

from windmaint.readers.names import words
from windmaint.readers.tables.columns import Column


def with_units(
    headers: Sequence[str], row: Sequence[str], found: Mapping[int, Column]
) -> list[str] | None:
    """`headers` with the units that `row` holds, or None if it is a row of data.

    `found` gives our column at each position that is read.

    >>> with_units(["time", "wind"], ["", "[knots]"], {1: Column("wind_speed", "number")})
    ['time', 'wind (knots)']
    """
    cells = dict(enumerate(cell.strip("[]()-– ") for cell in row))
    units = {at: cells.get(at, "") for at, column in found.items() if column.kind == "number"}
    names = [cells.get(at) for at, column in found.items() if column.kind == "text"]
    has_digit = any(letter.isdigit() for at in found for letter in cells.get(at, ""))
    if has_digit or any(names) or not any(row[at].strip() for at in units if at < len(row)):
        return None
    joined = list(headers)
    for at, unit in units.items():
        # Under scale_days, "days" adds nothing.
        if unit and unit.casefold() not in words(headers[at]):
            joined[at] = f"{headers[at].strip()} ({unit})"
    return joined
