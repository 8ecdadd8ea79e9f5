"""Results as the bytes of files. A user's names stay text in all of them."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from io import BytesIO
from typing import TYPE_CHECKING
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import pandas as pd

from windmaint.notes import warnings_among

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_FORMULA = "[=+\\-@\t\r＝＋－＠]"


def shield(text: str) -> str:
    """With an apostrophe before text that a spreadsheet would run as a formula.

    >>> shield("=SUM(A1)"), unshield(shield("'=SUM(A1)")), shield("'t Zand")
    ("'=SUM(A1)", "'=SUM(A1)", "'t Zand")
    """
    return f"'{text}" if re.match(f"'*{_FORMULA}", text) else text


def unshield(text: str) -> str:
    """The inverse of `shield`."""
    return text[1:] if re.match(f"'+{_FORMULA}", text) else text


def with_notes(lines: Sequence[str], notes: Sequence[str]) -> str:
    """A summary's `lines`, then its warnings, then its other `notes`."""
    warnings = warnings_among(notes)
    others = [f"Note: {note}" for note in notes if note not in warnings]
    return "\n".join([*lines, *warnings, *others])


def file_stem(name: str) -> str:
    """Safe on every system. A name that had to change gains a hash, so that no two collide."""
    safe = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:60]
    return safe if safe == name else f"{safe}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """A copy in which no cell or header is a formula to a spreadsheet. Our readers undo it."""
    safe = table.rename(columns=_shielded)
    for at, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            safe.isetitem(at, table.iloc[:, at].map(_shielded))
    return safe


def _shielded(cell: object) -> object:
    return shield(cell) if isinstance(cell, str) else cell


def csv(table: pd.DataFrame) -> bytes:
    """In UTF-8, with twelve digits, and safe to open in a spreadsheet."""
    return as_text(table).to_csv(index=False, float_format="%.12g", lineterminator="\n").encode()


def table_files(tables: Mapping[str, pd.DataFrame], workbook_name: str) -> dict[str, bytes]:
    """A CSV file for each table, and one workbook with a sheet for each."""
    sheets = {name.replace("_", " ").capitalize(): table for name, table in tables.items()}
    files = {f"{name}.csv": csv(table) for name, table in tables.items()}
    return files | {workbook_name: workbook(sheets)}


def png(figure: "Figure") -> bytes:
    """The same figure gives the same bytes."""
    figure.savefig(image := BytesIO(), format="png", metadata={"Software": None})
    return image.getvalue()


def _printable(cell: object) -> object:
    """A workbook cannot hold control characters."""
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", cell) if isinstance(cell, str) else cell


def workbook(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """The same tables give the same bytes."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.active)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        cells = table.astype(object).where(table.notna(), None)
        for row in [list(table), *cells.itertuples(index=False)]:
            sheet.append([_printable(cell) for cell in row])
        sheet.freeze_panes = "A2"
        for column in sheet.columns:
            sheet.column_dimensions[column[0].column_letter].width = 22
            for cell in column:
                if isinstance(cell.value, str):
                    cell.data_type = "s"  # openpyxl takes =SUM(A1) for a formula.
                elif isinstance(cell.value, float):
                    cell.number_format = "#,##0" if cell.value >= 1000 else "0.00##"
    book.properties.created = book.properties.modified = datetime(1980, 1, 1)
    dated, undated = BytesIO(), BytesIO()
    ExcelWriter(book, ZipFile(dated, "w")).save()
    with ZipFile(dated) as source, ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return undated.getvalue()
