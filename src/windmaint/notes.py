"""Notes on a result, as values, and the names of options in the caller's own terms."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, Literal, Self, TypeVar

T = TypeVar("T")
Level = Literal["note", "warning"]
_PREFIXES = {"note": "", "warning": "Warning: "}
# A flag is given once for each pair, so its name is singular.
_FLAGS = {"columns": "column", "kinds": "kind", "statuses": "status"}
_IN_SHELL: ContextVar[bool] = ContextVar("in_shell", default=False)


class Note(str):
    """A sentence on what was assumed or left out. It is a string, with two things to test for.

    `code` names the kind of note, and stays the same when its wording changes. `level` is
    ``"warning"`` if the answer may be wrong, and otherwise ``"note"``.

    >>> note = Note.warning("2 orders have no status", "blank_status").about("log.csv")
    >>> note, note.level, note.code
    ('Warning: log.csv: 2 orders have no status', 'warning', 'blank_status')
    """

    text: str
    code: str
    level: Level

    def __new__(cls, text: str, code: str, level: Level = "note") -> Self:
        note = super().__new__(cls, _PREFIXES[level] + text)
        note.text, note.code, note.level = text, code, level
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.text, self.code, self.level)

    @classmethod
    def warning(cls, text: str, code: str) -> Self:
        """A note that the answer may be wrong."""
        return cls(text, code, "warning")

    def about(self, subject: object) -> Self:
        """The same note, beginning with the file, turbine or part that it concerns."""
        return type(self)(f"{subject}: {self.text}", self.code, self.level)


def warnings_among(notes: Iterable[str]) -> list[Note]:
    """The notes that need a look."""
    return [note for note in notes if isinstance(note, Note) and note.level == "warning"]


def flag(keyword: str) -> str:
    """The shell's flag for a Python keyword."""
    return "--" + _FLAGS.get(keyword, keyword).replace("_", "-")


def option(keyword: str, *value: object) -> str:
    """An option as the caller would write it, alone, with a value, or with a key and a value.

    >>> print(option("date_order"), option("columns", "kind", "Work type"))
    `date_order` `columns={"kind": "Work type"}`
    >>> with in_shell():
    ...     print(option("date_order"), option("columns", "kind", "Work type"))
    --date-order --column "kind=Work type"
    """
    if _IN_SHELL.get():
        written = "=".join(map(str, value))
        written = f'"{written}"' if re.search(r"^=|[\s()&;<>']", written) else written
        return f"{flag(keyword)} {written}".strip()
    shown = [json.dumps(part, ensure_ascii=False, default=str) for part in value]
    if len(shown) == 2:
        return f"`{keyword}={{{shown[0]}: {shown[1]}}}`"
    return f"`{'='.join([keyword, *shown])}`"


@contextmanager
def in_shell() -> Iterator[None]:
    """Within the block, `option` names flags."""
    token = _IN_SHELL.set(True)
    try:
        yield
    finally:
        _IN_SHELL.reset(token)


def for_this_caller(function: Callable[..., T]) -> Callable[..., T]:
    """`function`, which then names options in another process as it would here."""
    return partial(_call_in_shell, function) if _IN_SHELL.get() else function


def _call_in_shell(function: Callable[..., T], *arguments: Any) -> T:
    with in_shell():
        return function(*arguments)
