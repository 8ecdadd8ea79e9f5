"""Find the sheet and the header of a table, and where each of our columns stands."""

from collections.abc import Sequence
from pathlib import Path

from windmaint.notes import option
from windmaint.readers.files.sources import Source
from windmaint.readers.options import ReadOptions
from windmaint.readers.parser.header import Heading, find_headings, is_role_header
from windmaint.readers.parser.time_columns import clock_columns, date_columns
from windmaint.readers.tables.columns import Column, match
from windmaint.readers.tables.unit_row import with_units
from windmaint.validation import InputError

#: The position of each column, and the factor that turns its unit into ours.
Found = dict[str, tuple[int, float]]


def find_columns(
    path: Path,
    sources: Sequence[Source],
    columns: Sequence[Column],
    options: ReadOptions,
    series: bool,
) -> tuple[Heading, Found]:
    """The heading that names the most `columns`, with any row of units, and those columns."""
    required = {column.name for column in columns if column.required}

    def recognise(row: Sequence[str]) -> tuple[int, int]:
        found = match(row, columns, options.columns)
        times = series and "timestamp" not in found and any(map(is_role_header, row))
        return len(required.intersection(found)) + times, len(found) + times

    headings = find_headings(path, sources, options.sheet, recognise)
    complete = [h.source.sheet for h in headings if recognise(h.headers)[0] == len(required)]
    if len(complete) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(complete)} all fit; choose with {option('sheet')}"
        )
    heading = max(headings, key=lambda heading: recognise(heading.headers))
    heading, found = _with_unit_row(path, heading, columns, options)
    return heading, found | (_time_columns(heading, found, options) if series else {})


def _with_unit_row(
    path: Path, heading: Heading, columns: Sequence[Column], options: ReadOptions
) -> tuple[Heading, Found]:
    found = match(heading.headers, columns, options.columns)
    if heading.source.typed or not heading.sample:
        return heading, found
    by_position = {found[column.name][0]: column for column in columns if column.name in found}
    headers = with_units(heading.headers, heading.sample[0], by_position)
    if not headers:
        return heading, found
    heading = heading.extended(headers, 1)
    again = match(headers, columns, options.columns)
    for name, (position, _) in found.items():
        if name not in again:
            raise InputError(
                f"{path}, row {heading.last_row}: this looks like a row of units, and "
                f"{headers[position]} is in none that we know; convert it, and remove the row"
            )
    return heading, again


def _time_columns(heading: Heading, found: Found, options: ReadOptions) -> Found:
    """The date as ``timestamp`` (or its year, ``month`` and ``day``), ``time`` and ``minute``."""
    date = date_columns(heading, options.columns)
    if "timestamp" in found and len(date) < 3:
        date = [found["timestamp"][0]]
    if not date:
        return {}
    used = [*date, *(at for name, (at, _) in found.items() if name != "timestamp")]
    clock = clock_columns(heading, date[0], used, options.columns)
    dates = zip(("timestamp", "month", "day"), date, strict=False)
    times = zip(("time", "minute"), clock, strict=False)
    return {name: (at, 1.0) for name, at in (*dates, *times)}
