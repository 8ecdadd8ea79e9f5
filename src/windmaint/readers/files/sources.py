"""Open a CSV, xlsx or Parquet file, packed or not and whatever its name says, as rows of text."""

import codecs
import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, cast

import pandas as pd
import pyarrow as pa

from windmaint.notes import option
from windmaint.readers.files.finding import archived, find_files, on_disk, open_bytes
from windmaint.validation import InputError

if TYPE_CHECKING:
    from openpyxl import Workbook

MAX_BYTES = 4 * 2**30  # of a file, once unpacked
MAX_WORKBOOK_BYTES = 2**30
MAX_LINE_BYTES = 2**22
HEADER_ROWS = 100  # searched for the header
_DAMAGED = (OSError, EOFError, zlib.error, zipfile.BadZipFile, pa.ArrowException, SyntaxError)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BATCH_CELLS = 2**22  # held at once, when a file is read in batches
UNCALCULATED = "<formula with no saved value>"

Rows = Iterator[tuple[int, Sequence[str]]]


@dataclass(frozen=True)
class Source:
    """One way to read a file: a sheet, or a separator. `head` holds its first numbered rows.

    ``body(after, columns)`` yields the rows after that number; it may leave other columns empty.
    Two quicker ways in may exist: `text`, the decoded file, and ``typed(columns)``, which yields
    batches of those columns in the types that they were stored in.
    """

    head: list[tuple[int, Sequence[str]]]
    body: Callable[[int, list[int]], Rows]
    sheet: str = ""
    separator: str = ""
    note: str = ""
    from_1904: bool = False
    text: IO[str] | None = None
    typed: Callable[[list[int]], Iterator[list[pa.Array]]] | None = None


def list_files(paths: Iterable[Path | str]) -> list[Path]:
    """Each file once. A folder or a ZIP file stands for all the tables in it."""
    return find_files(paths)[0]


@contextmanager
def open_sources(path: Path, encoding: str | None, max_rows: int) -> Iterator[list[Source]]:
    """Every way to read `path`. In the block, a damaged file raises an `InputError`."""
    if not on_disk(path).is_file():
        raise InputError(f"{path}: {'a folder, not a file' if path.is_dir() else 'no such file'}")
    try:
        _limit(path, on_disk(path).stat().st_size, MAX_BYTES, "bytes")
        with ExitStack() as stack:
            yield _open(path, stack, encoding, max_rows)
    except UnicodeError as error:
        raise InputError(
            f"{path}: cannot decode the text ({error}); give {option('encoding')}"
        ) from None
    except _DAMAGED as error:
        raise InputError(f"{path}: cannot be read: {error}") from None


def frame_source(frame: pd.DataFrame) -> Source:
    """A DataFrame as a file would give it. An index that is named or holds times is a column."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    columns = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    columns = [level for level in columns if level.name not in list(frame.columns)]
    names = ["" if level.name is None else str(level.name) for level in columns]
    for name, column in frame.items():
        names.append(" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name))
        columns.append(column)

    def typed(wanted: list[int]) -> Iterator[list[pa.Array]]:
        size = BATCH_CELLS // len(wanted)
        for start in range(0, len(frame), size):
            yield [_as_arrow(columns[at].array[start : start + size]) for at in wanted]

    return _typed_source(names, typed)


def as_text(cells: pa.Array) -> pa.Array:
    """Stored values as text, with an empty string for each that is missing."""
    if pa.types.is_duration(cells.type):
        seconds = cells.to_pandas().dt.total_seconds().to_numpy(dtype=float)
        return pa.array(["" if pd.isna(n) else f"{n:.15g} seconds" for n in seconds], pa.string())
    return cells.cast(pa.string()).fill_null("")


def _open(path: Path, stack: ExitStack, encoding: str | None, max_rows: int) -> list[Source]:
    file = open_bytes(path, stack)
    magic = file.read(4)
    file.seek(0)
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: an .xls or protected workbook; save it as plain .xlsx")
    if magic == b"PAR1":
        return [_parquet(path, file, max_rows)]
    if magic[:2] == b"\x1f\x8b":
        file = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=file)))
    if magic != b"PK\x03\x04":
        return _text(path, file, encoding, max_rows)
    with zipfile.ZipFile(file) as archive:
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return _sheets(path, archive, stack)
    members = archived(path)
    if len(members) != 1 or members[0].suffix.lower() == ".zip":
        raise InputError(f"{path}: an archive of {len(members)} files; unpack it, and name one")
    return _open(members[0], stack, encoding, max_rows)


def _limit(path: Path, amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise InputError(f"{path}: more than the limit of {limit:,} {unit}; split the file")


def _text(path: Path, file: IO[bytes], encoding: str | None, max_rows: int) -> list[Source]:
    found, note = _scan(path, file, max_rows)
    text = io.TextIOWrapper(file, encoding or found, newline="")

    def rows(separator: str, after: int, _columns: object = None) -> Rows:
        text.seek(0)
        if text.read(1) != "\ufeff":
            text.seek(0)
        # Titles may hold anything, but in the data a stray quote would swallow the rows below.
        lines = islice(text, after, None)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=after > 0)
        number = after
        try:
            for row in reader:
                yield (number := after + reader.line_num), row
        except csv.Error as error:
            if after:
                raise InputError(f"{path}, row {number + 1}: check its quotes ({error})") from None

    note = "" if encoding else note
    return [
        Source(_head(rows(mark, 0)), partial(rows, mark), separator=mark, note=note, text=text)
        for mark in ",;\t| "
    ]


def _head(rows: Rows) -> list[tuple[int, Sequence[str]]]:
    return list(islice(rows, HEADER_ROWS))


def _scan(path: Path, file: IO[bytes], max_rows: int) -> tuple[str, str]:
    """Check the limits in one quick pass, and find the encoding, with a note if it is assumed."""
    start = file.read(4096)
    file.seek(0)
    wide = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "")
    if not wide and start.count(0) > len(start) / 4:
        wide = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    decoder, legacy, lines = codecs.getincrementaldecoder("utf-8")(), b"", 0
    while block := file.read(MAX_LINE_BYTES):
        lines += (ends := max(block.count(b"\n"), block.count(b"\r")))
        _limit(path, file.tell(), MAX_BYTES, "bytes")
        _limit(path, lines, max_rows + HEADER_ROWS, "rows")
        _limit(path, 0 if ends else len(block), MAX_LINE_BYTES - 1, "bytes in a line")
        try:
            decoder.decode(b"" if wide or legacy else block)
        except UnicodeDecodeError:
            legacy = block
    if wide or not (legacy or decoder.getstate()[0]):
        return wide or "utf-8", ""
    salvaged = legacy.decode(errors="replace")
    if 0 < salvaged.count("\ufffd") < len(re.findall("[^\x00-\x7f\ufffd]", salvaged)):
        return "utf-8", ""  # with a stray byte, which decoding will report
    name = "cp1252"
    # Western text has accents one or two at a time; other scripts fill whole words.
    if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", legacy):
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[A-z]{0,20}[\x80-\xff][\x40-\xff]*", legacy)[:2000])
        pages = [f"cp{page}" for page in (1251, 1253, 1250, 1254, 1257, 1255, 1256, 932, 949, 950)]
        best = from_bytes(words, cp_isolation=[*pages, "gb18030"]).best()
        name = best.encoding if best else "latin-1"
    return name, f"not UTF-8, so read as {name}; if names look wrong, give {option('encoding')}"


def _sheets(path: Path, archive: zipfile.ZipFile, stack: ExitStack) -> list[Source]:
    import openpyxl

    _limit(path, sum(item.file_size for item in archive.filelist), MAX_WORKBOOK_BYTES, "bytes")
    sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
    has_formulas = any(re.search(rb"<(\w+:)?f[ >]", archive.read(name)) for name in sheets)

    def load(data_only: bool) -> "Workbook":
        file = open_bytes(path, stack)
        try:
            return openpyxl.load_workbook(file, read_only=True, data_only=data_only)
        except (KeyError, ValueError):
            raise InputError(
                f"{path}: not an .xlsx workbook; unpack it or save it as one"
            ) from None

    values = load(data_only=True)
    formulas = load(data_only=False) if has_formulas else None

    def cells(workbook: "Workbook", sheet: str) -> Iterator[tuple]:
        workbook[sheet].reset_dimensions()  # Some programs record the wrong size.
        return workbook[sheet].iter_rows()

    def rows(sheet: str, after: int, _columns: object = None) -> Rows:
        written = cells(formulas, sheet) if formulas else None
        for number, row in enumerate(cells(values, sheet), 1):
            text = [_cell_text(cell.value) for cell in row]
            for at, cell in enumerate(next(written) if written else ()):
                if cell.data_type == "f" and row[at].value is None and row[at].data_type == "n":
                    text[at] = UNCALCULATED
            if number > after:
                yield number, text

    names = [sheet.title for sheet in values.worksheets]
    from_1904 = values.epoch.year == 1904
    return [
        Source(_head(rows(name, 0)), partial(rows, name), sheet=name, from_1904=from_1904)
        for name in names
    ]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking like a thousand.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return "" if value is None else str(value)


def _parquet(path: Path, content: IO[bytes], max_rows: int) -> Source:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(content)
    _limit(path, file.metadata.num_rows, max_rows, "rows")
    names = file.schema_arrow.names

    def typed(columns: list[int]) -> Iterator[list[pa.Array]]:
        wanted = [names[at] for at in columns]
        size = BATCH_CELLS // len(wanted)
        for batch in file.iter_batches(size, columns=list(set(wanted)), use_threads=False):
            yield [batch[name] for name in wanted]

    return _typed_source(names, typed)


def _typed_source(
    names: list[str], typed: Callable[[list[int]], Iterator[list[pa.Array]]]
) -> Source:
    def records(columns: list[int]) -> Iterator[Sequence[str]]:
        for batch in typed(columns):
            cells = [[""] * len(batch[0])] * len(names)
            for at, stored in zip(columns, batch, strict=True):
                cells[at] = as_text(stored).to_pylist()
            yield from zip(*cells, strict=True)

    return Source([(0, names)], lambda _, columns: enumerate(records(columns), 1), typed=typed)


def _as_arrow(values: pd.api.extensions.ExtensionArray) -> pa.Array:
    try:
        stored = pa.array(values, from_pandas=True)
    except pa.ArrowException:
        stored = None
    # Arrow would give a column of objects one type, and one time zone, whatever each one has.
    if stored is None or values.dtype.name.startswith(("object", "period")):
        return pa.array(
            [None if pd.isna(v) is True else _cell_text(v) for v in values], pa.string()
        )
    return stored.combine_chunks() if isinstance(stored, pa.ChunkedArray) else stored
