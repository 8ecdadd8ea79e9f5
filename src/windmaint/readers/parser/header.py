"""Find a table's header under its titles, and join a header that takes several rows."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from statistics import median_low

import pyarrow as pa

from windmaint.readers.files.sources import HEADER_ROWS, Source, as_text
from windmaint.readers.parser import signal_names
from windmaint.readers.parser.vocabulary import ROLES

DATE = re.compile(
    r"(?i)\d{1,4}([-/.]) ?\d\d?\1 ?\d{2,4}|\d\d?[ .-]*[a-z]{3,9}[ .,-]+\d{2,4}\b"
    r"|\b[a-z]{3,9}\.? \d\d?,? \d{4}"
)
NUMBER = re.compile(r"\s*[-+−]?[\d.,' ]*\d([eE][-+]?\d+)?\s*")
_ROLE_WORDS = {signal_names.key(word) for listed in ROLES.values() for word in listed.split()}
_ZONE = re.compile(r"(?i)[\s_(\[]*(utc|gmt|local|cet|cest)([+-][\d:]+)?[)\]]?$")


@dataclass(frozen=True)
class Heading:
    """A table's `headers`, which end on row `last_row`, the `titles` above and some rows below."""

    source: Source
    headers: list[str]
    last_row: int
    titles: list[Sequence[str]]
    sample: list[Sequence[str]]
    score: int

    def cells(self, column: int) -> list[str]:
        """The sample's cells in that column, but for the empty ones."""
        found = (row[column].strip() for row in self.sample if column < len(row))
        return [cell for cell in found if cell]


def role_key(header: str) -> str:
    """A header as `ROLES` lists it: without a time zone, or a format in brackets."""
    return signal_names.key(_ZONE.sub("", re.sub(r"[(\[].*[)\]]", "", header).strip()))


def find_heading(sources: Sequence[Source], chosen: Mapping[str, str]) -> Heading | None:
    """The row that names the most columns, under whichever separator; None if all is blank."""
    if sources[0].typed:
        headers = list(sources[0].head[0][1])
        return Heading(sources[0], headers, 0, [], _typed_sample(sources[0]), len(headers))
    # The rows of data show the separator. Of two that do equally well, a comma is a decimal mark.
    widths = {source.separator: _usual_width(source) for source in sources}
    widest = max(
        widths, key=lambda mark: (mark != " " and widths[mark] > 1, widths[mark], mark != ",")
    )
    candidates = []
    for source in sources:
        filled = [at for at, (_, row) in enumerate(source.head) if any(map(str.strip, row))]
        for at in filled:
            row = source.head[at][1]
            if at == filled[0] or _is_wordy(row):
                score = _score(row, chosen)
                cells = sum(map(bool, row))
                wide_enough = len(row) >= widths[widest] and 2 * cells >= widths[widest]
                fits = source.separator == widest and wide_enough
                # A title's sentence can name a few columns too, so the shape counts first.
                merit = (fits and score > 1, score > 3, fits, score, cells)
                candidates.append((merit, score, source, at))
    if not candidates:
        return None
    _, score, source, at = max(candidates, key=lambda candidate: candidate[0])
    return _heading(source, at, score, chosen)


def _usual_width(source: Source) -> int:
    widths = [len(row) - (0 if row[-1] else 1) for _, row in source.head if any(row)]
    return median_low(widths[len(widths) // 2 :] or [0])


def _typed_sample(source: Source) -> list[Sequence[str]]:
    assert source.typed
    columns = []
    for stored in next(source.typed(list(range(len(source.head[0][1])))), []):
        first = stored[:HEADER_ROWS]
        columns.append([""] * len(first))
        with suppress(pa.ArrowException):  # Lists and the like have no text.
            columns[-1] = as_text(first).to_pylist()
    return list(zip(*columns, strict=True))


def _is_wordy(row: Sequence[str]) -> bool:
    """Whether a row may be part of a header. Turbines may go by numbers, after a stamp's header."""
    if len(row) < 2 or any(DATE.match(cell.strip()) for cell in row):
        return False
    return role_key(row[0]) in _ROLE_WORDS or not any(map(NUMBER.fullmatch, row))


def _score(row: Sequence[str], chosen: Mapping[str, str]) -> int:
    if len(row) < 2:
        return 0
    return sum(
        role_key(cell) in _ROLE_WORDS
        or signal_names.is_turbine_header(cell)
        or signal_names.meaning(cell, chosen) is not None
        for cell in row
    )


def _heading(source: Source, at: int, score: int, chosen: Mapping[str, str]) -> Heading:
    rows = [row for _, row in source.head]
    headers = [cell.strip().lstrip("# ") for cell in rows[at]]
    below = list(takewhile(_continues_header, rows[at + 1 : at + 4]))
    if at + 1 < len(rows) and not below and _numbers_turbines(rows[at + 1], headers):
        below = [rows[at + 1]]
    readings = [headers]
    if at > 0:
        readings.append(_stacked(rows[at - 1], headers, headers, chosen))
    readings += [_stacked(headers, row, headers, chosen) for row in below if not _has_units(row)]
    headers = max(readings, key=lambda reading: _series_named(reading, chosen))
    for row in below:
        # pandas names the stamps on a row of their own, under the names of the header's levels.
        if role_key(row[0]) in _ROLE_WORDS and not any(row[1:]):
            headers = [row[0].strip(), *headers[1:]]
    for row in filter(_has_units, below):
        units = [*map(signal_names.unit_named, row), *[""] * len(headers)]
        headers = [
            f"{header} ({unit})" if unit else header
            for header, unit in zip(headers, units, strict=False)
        ]
    last = at + len(below)
    return Heading(source, headers, source.head[last][0], rows[:at], rows[last + 1 :], score)


def _continues_header(row: Sequence[str]) -> bool:
    return _is_wordy(row) and not any(re.search(r"\d:\d\d", cell) for cell in row)


def _numbers_turbines(row: Sequence[str], headers: Sequence[str]) -> bool:
    """Whether a row without a stamp holds only whole numbers, under repeated or merged headers."""
    numbers = [cell for cell in row[1:] if cell.strip()]
    repeated = len(set(headers)) < len(headers)
    stamped = bool(row) and re.search(r"\d", row[0]) is not None
    return repeated and not stamped and bool(numbers) and all(map(str.isdigit, numbers))


def _has_units(row: Sequence[str]) -> bool:
    units = [cell for cell in row if signal_names.unit_named(cell)]
    letters = all(len(cell.strip()) <= 1 for cell in row[1:])  # as in turbines A, B and C
    return bool(units) and not (letters and len(units) < sum(map(bool, row[1:])))


def _stacked(
    upper: Sequence[str], lower: Sequence[str], main: Sequence[str], chosen: Mapping[str, str]
) -> list[str]:
    """Two rows as one. A merged cell above stands over the empty cells to its right."""
    joined = []
    spanning = ""
    for above, beneath, alone in zip_longest(upper, lower, main, fillvalue=""):
        spanning = above.strip() or spanning
        both = f"{spanning} {beneath}".strip()
        joined.append(both if signal_names.meaning(both, chosen) or not alone else alone)
    return joined


def _series_named(headers: Sequence[str], chosen: Mapping[str, str]) -> int:
    """How many series these headers name; none if they cannot tell two of them apart."""
    taken, runners_up = signal_names.assign(headers, chosen, one_turbine=False)
    repeated = {headers[at] for at in taken} & {headers[at] for at in runners_up}
    return 0 if repeated else len(taken)
