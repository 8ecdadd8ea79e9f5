"""The one reader behind every table: find the header, then parse the wanted columns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from windmaint.presentation.prose import some
from windmaint.readers.files.sources import UNCALCULATED, Source, frame_source, open_sources
from windmaint.readers.names import find_names, name_key
from windmaint.readers.options import ReadOptions
from windmaint.readers.parser import values
from windmaint.readers.parser.date_order import Years
from windmaint.readers.tables.cells import CellError, Cells
from windmaint.readers.tables.columns import Column, lookalike, match, normalise
from windmaint.readers.tables.unit_row import with_units
from windmaint.validation import InputError

MAX_ROWS = 1_000_000
_ROWS_SAMPLED = 20_000  # of the columns that are not used
_TOTALS = {"total", "totals", "total:", "grand total", "sum", "summe", "gesamt", "totale"}

TableSource: TypeAlias = Path | str | pd.DataFrame


@dataclass(frozen=True)
class Place:
    """Where in its file a table stands, with the position of each of our columns."""

    sheet: str = ""
    header_row: int = 0
    positions: dict[str, int] = field(default_factory=dict)


@dataclass
class Table:
    """A file's `values`, indexed by its row numbers, and `notes` on all that was assumed.

    `unused` holds the distinct texts under each header that was not read.

    >>> table = Table(Path("site/log.csv"), pd.DataFrame())
    >>> table.note("2 cancelled orders are not used")
    >>> table.notes
    ['log.csv: 2 cancelled orders are not used']
    """

    path: Path
    values: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    _headers: dict[str, str] = field(default_factory=dict, repr=False)
    _cells: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)
    unused: dict[str, list[str]] = field(default_factory=dict, repr=False)
    columns: Sequence[Column] = field(default=(), repr=False)
    place: Place = field(default_factory=Place, repr=False)
    assumed_order: str = field(default="", repr=False)  # of dates with two-digit years

    @property
    def headers(self) -> dict[str, str]:
        """The header that was taken for each of our columns."""
        return self._headers

    def written(self, column: str) -> pd.Series:
        """A column's cells as they were typed, in every row of the file."""
        return self._cells[column].astype(str).str.strip()

    def note(self, text: str) -> None:
        """Record something that was assumed or skipped."""
        self.notes.append(f"{self.path.name}: {text}")

    def warn(self, text: str) -> None:
        """Record something that may make the answer wrong."""
        self.notes.append(f"Warning: {self.path.name}: {text}")

    def error(self, problem: str) -> InputError:
        """An error about the whole file."""
        return InputError(f"{self.path}: {problem}")

    def refuse(self, wrong: pd.Series, column: str, problem: str) -> None:
        """Raise at the first `wrong` row, naming the file, the row, the column and the cell."""
        if wrong.any():
            row = wrong.idxmax()
            cell = self._cells[column][row]
            place = f"{self.path}, row {row}, column {self._headers[column]}"
            raise InputError(f"{place}: {repr(cell[:60]) if cell else 'an empty cell'} {problem}")

    def require(self, needed: Iterable[str]) -> None:
        """Raise at a cell that cannot be read, or at an empty one in the `needed` columns."""
        for column in self.columns:
            if column.name in self._headers:
                empty = self.values[column.name].isna()
                typed = ~self.written(column.name).str.lower().isin(values.MISSING)
                if column.kind != "text":
                    self.refuse(empty & typed[empty.index], column.name, f"is not a {column.kind}")
                if column.name in needed:
                    self.refuse(empty, column.name, "needs a value")

    def require_rows(self) -> None:
        """Raise if there are none."""
        if self.values.empty:
            raise self.error("a header but no rows")


def read_table(
    path: TableSource,
    columns: Sequence[Column],
    options: ReadOptions | None,
    label: str = "the table",
    years: Years | None = None,
) -> Table:
    """Read a small table, in which every cell must make sense. `label` names a DataFrame."""
    table = open_table(path, columns, options, label, years)
    table.require([column.name for column in columns if column.required])
    return table


def open_table(
    path: TableSource,
    columns: Sequence[Column],
    options: ReadOptions | None,
    label: str,
    years: Years | None,
) -> Table:
    """As `read_table`, but a cell that makes no sense is NaN until `Table.require` is called."""
    options = options or ReadOptions()
    opened: AbstractContextManager[list[Source]]
    if isinstance(path, pd.DataFrame):
        table = Table(Path(label), pd.DataFrame(), columns=columns)
        opened = nullcontext([frame_source(path)])
    elif isinstance(path, str | Path):
        table = Table(Path(path), pd.DataFrame(), columns=columns)
        opened = open_sources(table.path, options.encoding, MAX_ROWS)
    else:
        raise InputError(f"{label} must be a path or a DataFrame, not {type(path).__name__}")
    with opened as sources:
        source, at, found = _find_header(table.path, sources, columns, options)
        header_row, headers = source.head[at]
        if joined := _header_with_units(source, at, found, columns):
            header_row, headers = source.head[at + 1][0], joined
            found = _match_again(table, header_row, headers, found, options)
        positions = {name: position for name, (position, _) in found.items()}
        table._headers = {name: headers[at].strip("# ") for name, at in positions.items()}
        table.place = Place(source.sheet, header_row, positions)
        _check_header(table, headers, options)
        if source.note:
            table.note(source.note)
        table.unused = _sample_unused(source, headers, table.place)
        table._cells = _collect(table, source, headers)
        stored = [name for name, at in positions.items() if _holds_floats(source, at)]
    factors = {name: factor for name, (_, factor) in found.items()}
    texts = {name: pd.Series(table._cells[name].cat.categories, dtype=str) for name in found}
    texts = {name: text.str.strip() for name, text in texts.items()}
    table.values = _parse(table, Cells(texts, factors, stored, source, options), years)
    return table


def check_columns_used(
    options: ReadOptions | None, tables: Iterable[Table | None], *, shared: bool = False
) -> None:
    """Raise if the user's header for a column is in none of the run's `tables` that could hold it.

    Options that are `shared` with other runs pass if the column was found under another header.
    """
    read = [table for table in tables if table]
    for name, header in options.columns.items() if options else ():
        fitting = [t for t in read if any(column.name == name for column in t.columns)]
        taken = {normalise(table.headers[name]) for table in fitting if name in table.headers}
        if fitting and normalise(header) not in taken and not (shared and taken):
            files = some(table.path.name for table in fitting)
            spare = some(dict.fromkeys(spare for table in fitting for spare in table.unused))
            hint = f"; the unused ones are {spare}" if spare else ""
            raise InputError(f"--column {name}={header}: no such header in {files}{hint}")


def match_names(table: Table, column: str, known: Iterable[str], where: str) -> pd.Series:
    """The column in the spelling of the `known` names; any other name is refused."""
    names = list(dict.fromkeys(known))
    written = table.values[column]
    matched = find_names(written, names)
    table.refuse(matched.isna() & written.notna(), column, f"is not in {where} ({some(names)})")
    pairs = pd.DataFrame({"written": written, "name": matched}).dropna().drop_duplicates()
    if respelt := [f"{a} as {b}" for a, b in pairs.to_numpy() if name_key(a) != name_key(b)]:
        table.note(f"read {some(respelt)}")
    return matched


def _find_header(
    path: Path, sources: list[Source], columns: Sequence[Column], options: ReadOptions
) -> tuple[Source, int, dict[str, tuple[int, float]]]:
    """The first row that names the most columns, under any separator or on any sheet."""
    sheets = [source.sheet for source in sources if source.sheet]
    if options.sheet and sheets:
        sources = [source for source in sources if source.sheet == options.sheet]
        if not sources:
            raise InputError(f"{path}: no sheet {options.sheet!r}; it has {', '.join(sheets)}")
    required, candidates = {column.name for column in columns if column.required}, []
    for source in sources:
        for at, (_, row) in enumerate(source.head):
            if any(map(str.strip, row)):
                found = match(row, columns, options.columns)
                candidates.append((source, at, found))
    if not candidates:
        raise InputError(f"{path}: the file is empty")
    complete = list(dict.fromkeys(s.sheet for s, _, found in candidates if required <= set(found)))
    if len(complete) > 1:
        raise InputError(f"{path}: the sheets {', '.join(complete)} all fit; choose with --sheet")
    # A sentence in a title can name columns too, so a space separates only as a last resort.
    return max(
        candidates,
        key=lambda c: (len(required & set(c[2])), c[0].separator != " ", len(c[2])),
    )


def _header_with_units(
    source: Source, at: int, found: Mapping[str, tuple[int, float]], columns: Sequence[Column]
) -> list[str] | None:
    if source.typed or at + 1 >= len(source.head):
        return None
    by_position = {found[column.name][0]: column for column in columns if column.name in found}
    return with_units(source.head[at][1], source.head[at + 1][1], by_position)


def _match_again(
    table: Table,
    row: int,
    headers: Sequence[str],
    found: Mapping[str, tuple[int, float]],
    options: ReadOptions,
) -> dict[str, tuple[int, float]]:
    """The columns under `headers` that have gained their units. None may be lost by that."""
    again = match(headers, table.columns, options.columns)
    for name, (position, _) in found.items():
        if name not in again:
            raise InputError(
                f"{table.path}, row {row}: this looks like a row of units, and {headers[position]} "
                "is in none that we know; convert it, and remove the row"
            )
    return again


def _check_header(table: Table, headers: Sequence[str], options: ReadOptions) -> None:
    number = table.place.header_row
    place = f"{table.path}, row {number}" if number else str(table.path)
    used = set(table.place.positions.values())
    others = [h.strip() for at, h in enumerate(headers) if at not in used and h.strip()]
    absent = [column for column in table.columns if column.name not in table.headers]
    for header in others:
        if any(header.casefold() == headers[at].strip().casefold() for at in used):
            raise InputError(f"{place}: the column {header} stands twice; keep one")
        if column := lookalike(header, absent):
            meant = " or ".join([column.name, *list(column.scaled)[:1]])
            question = f"is this {meant}? Rename it, or give --column {column.name}={header}"
            if column.insist:
                raise InputError(f"{place}, column {header}: {question}")
            table.warn(f"the column {header} is not used: {question}")
    if missing := [column.name for column in absent if column.required]:
        shown = ", ".join(header.strip()[:30] for header in headers[:12])
        more = " and more" if len(headers) > 12 else ""
        advice = f"Rename one, or give --column {missing[0]}=HEADER"
        if missing[0] in options.columns:
            advice = f"--column {missing[0]}={options.columns[missing[0]]} names none of them"
        raise InputError(
            f"{place}: no column for {', '.join(missing)} among {shown!r}{more}. {advice}"
        )
    renamed = [f"{h} for {name}" for name, h in table.headers.items() if _differs(h, name)]
    if renamed:
        table.note(f"took {', '.join(renamed)}")
    if others:
        table.note(f"columns not used: {', '.join(others)}")


def _differs(header: str, name: str) -> bool:
    return normalise(header) != normalise(name)


def _sample_unused(source: Source, headers: Sequence[str], place: Place) -> dict[str, list[str]]:
    spare = [at for at, h in enumerate(headers) if h.strip() and at not in place.positions.values()]
    rows = []
    if spare:
        with suppress(pa.ArrowException):  # Not every type of Parquet's can be shown as text.
            rows = [row for _, row in islice(source.body(place.header_row, spare), _ROWS_SAMPLED)]
    return {
        headers[at].strip(): sorted(
            {row[at].strip() for row in rows if at < len(row)} - {"", headers[at].strip()}
        )
        for at in spare
    }


def _collect(table: Table, source: Source, headers: Sequence[str]) -> pd.DataFrame:
    """The wanted cells as categories, so that each distinct text is stored and parsed once."""
    positions = table.place.positions
    width, skipped = len(headers), []
    pick = itemgetter(*positions.values(), 0)  # The spare cell makes a tuple of one column too.
    wanted_headers = pick(headers)
    named = max(at for at, header in enumerate(headers) if header.strip()) + 1

    def rows() -> Iterator[tuple]:
        for number, row in source.body(table.place.header_row, list(positions.values())):
            if not any(map(str.strip, row)):
                continue
            if (row[0].startswith("#") and not any(row[1:])) or row[0].lower() in _TOTALS:
                skipped.append(number)
                continue
            if len(row) < width:
                row = [*row, *[""] * (width - len(row))]
            elif source.separator and len(row) > width and any(map(str.strip, row[named:])):
                raise InputError(
                    f"{table.path}, row {number}: {len(row)} cells under {width} headers; put "
                    f"quotes round a value that holds {source.separator!r}"
                )
            if (cells := pick(row)) == wanted_headers:
                skipped.append(number)
            else:
                yield number, *cells[:-1]

    numbers: list[np.ndarray] = [np.empty(0, int)]
    chunks: dict[str, list] = {name: [] for name in positions}
    remaining = rows()
    while batch := list(islice(remaining, 50_000)):
        row_numbers, *texts = zip(*batch, strict=True)
        numbers.append(np.array(row_numbers))
        if sum(map(len, numbers)) > MAX_ROWS:
            raise InputError(f"{table.path}: more than the limit of {MAX_ROWS:,} rows")
        for name, text in zip(positions, texts, strict=True):
            chunks[name].append(pa.array(text, pa.string()).dictionary_encode())
    if skipped:
        table.note(
            f"{len(skipped)} rows of comments, totals or headers skipped, from row {skipped[0]}"
        )
    kind = pa.dictionary(pa.int32(), pa.string())
    frame = {name: pa.chunked_array(chunks.pop(name), kind).to_pandas() for name in positions}
    return pd.DataFrame(frame).set_axis(np.concatenate(numbers))


def _holds_floats(source: Source, position: int) -> bool:
    batch = next(source.typed([position]), None) if source.typed else None
    return batch is not None and pa.types.is_floating(batch[0].type)


def _parse(table: Table, cells: Cells, years: Years | None) -> pd.DataFrame:
    """The table's values, with NaN for each cell that cannot be read."""
    columns = [column for column in table.columns if column.name in cells.texts]
    typed = table._cells
    for column in columns:
        advice = "is a formula that was never calculated; open the workbook and save it"
        table.refuse(typed[column.name] == UNCALCULATED, column.name, advice)
    distinct = {c.name: cells.names(c.name) for c in columns if c.kind == "text"}
    try:
        distinct |= cells.numbers([column for column in columns if column.kind == "number"])
        distinct |= cells.dates([column for column in columns if column.kind == "date"], years)
    except CellError as error:
        table.refuse(typed[error.column].cat.codes == error.position, error.column, str(error))
    for note in cells.notes:
        table.note(note)
    table.assumed_order = cells.assumed_order
    parsed = {c.name: distinct[c.name].array.take(typed[c.name].cat.codes) for c in columns}
    return pd.DataFrame(parsed, index=typed.index)
