"""Notes on the columns that we do not read, where they may change the answer."""

import re

from windmaint.notes import option
from windmaint.readers.names import fold, words
from windmaint.readers.tables import vocabulary
from windmaint.readers.tables.table import Table
from windmaint.readers.tables.work_words import flag_of, kind_of, status_of

_LONGEST_LIST = 100  # of distinct cells, in a column of codes
_LONGEST_LABEL = 4  # words; anything longer is a remark


def note_suggestive(table: Table, kind: str) -> None:
    """Warn of each unused column whose header or cells suggest one of ours in this `kind` of table.

    A header alone is no cause in a log whose rows all hold the same under it.
    """
    for header, cells in table.unused.items():
        if not cells:
            continue
        meant, evidence = _by_cells(cells, kind)
        if not meant and (len(cells) > 1 or kind != "log"):
            meant = _by_header(header, kind)
        if not meant and kind == "log" and set(map(flag_of, cells)) == {"yes", "no"}:
            meant = "a mark on the entries that count; if so, keep only those"
        if not meant or (meant in table.headers and meant == "date"):
            continue
        advice = ""
        if evidence and any(len(words(cell)) > _LONGEST_LABEL for cell in cells):
            advice = f"; remarks are not read, so put what they say in a column {meant}"
        elif re.fullmatch(r"\w+", meant):
            advice = f"; if so, give {option('columns', meant, header)}"
        table.warn(
            f"the column {header}{evidence} is not used, but may change the answer: it may hold "
            f"{meant}{advice}",
            "suggestive_column",
        )


def _by_cells(cells: list[str], kind: str) -> tuple[str, str]:
    for meant, pattern in vocabulary.SUGGESTIVE_CELLS[kind].items():
        if found := next((cell for cell in cells if re.search(pattern, fold(cell))), ""):
            return meant, f", with {found[:40]!r},"
    if kind == "log" and len(cells) <= _LONGEST_LIST:
        for cell in cells:
            if status_of(cell) in ("cancelled", "open"):
                return "status", f", with {cell[:40]!r},"
            if kind_of(cell) in ("preventive", "ignore"):
                return "kind", f", with {cell[:40]!r},"
    return "", ""


def _by_header(header: str, kind: str) -> str:
    for meant, pattern in vocabulary.SUGGESTIVE_HEADERS[kind].items():
        if re.search(pattern, " ".join(words(header))):
            return meant
    return ""
