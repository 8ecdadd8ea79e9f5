"""The options that the subcommands share, and how they print results and errors."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Protocol

import typer
from typer import Option

if TYPE_CHECKING:
    from windmaint.readers.options import ReadOptions
    from windmaint.readers.tables.columns import Column

DAY: dict[str, Any] = {"formats": ["%Y-%m-%d"], "metavar": "YYYY-MM-DD"}
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Out = Annotated[
    Path | None, Option(metavar="DIR", file_okay=False, help="Write tables and figures here.")
]
Columns = Annotated[
    list[str] | None, Option(metavar="NAME=HEADER", help="Your header for one of our columns.")
]
Decimal = Annotated[str | None, Option(metavar=".|,", help="The decimal mark, if it is unclear.")]
DateOrder = Annotated[str | None, Option(metavar="dmy|mdy|ymd", help="If dates are unclear.")]
Encoding = Annotated[str | None, Option(help="Of text files, such as cp1250.")]
Sheet = Annotated[str | None, Option(help="Of a workbook in which several sheets fit.")]
Kinds = Annotated[
    list[str] | None,
    Option(metavar="WORD=failure|preventive|ignore", help="What one of your work types means."),
]
Statuses = Annotated[
    list[str] | None, Option(metavar="WORD=done|ignore", help="What one of your statuses means.")
]


class Result(Protocol):
    """What a command prints and writes."""

    def to_dict(self) -> dict[str, Any]: ...

    def summary(self) -> str: ...

    def files(self) -> dict[str, bytes]: ...


def pairs(texts: list[str] | None, option: str) -> dict[str, str]:
    """The values of a repeated `option`, each of the form A=B."""
    from windmaint.validation import InputError

    meanings: dict[str, str] = {}
    for text in texts or []:
        word, sign, meaning = (part.strip() for part in text.rpartition("="))
        if not sign or not meaning:
            raise InputError(f"{option} {text}: write two words with = between them")
        if meanings.setdefault(word, meaning) != meaning:
            raise InputError(f"{option} gives {word} two meanings")
    return meanings


def reading(pairs: list[str] | None, known: Sequence["Column"], **options: Any) -> "ReadOptions":
    """The options for reading files, with the `pairs` of ``--column`` checked against `known`."""
    from windmaint.readers.options import ReadOptions
    from windmaint.validation import InputError

    names = list(dict.fromkeys(column.name for column in known))
    columns = {}
    for pair in pairs or []:
        name, _, header = pair.partition("=")
        if name.strip() not in names or not header:
            raise InputError(
                f"--column {pair}: write NAME=HEADER, with a name from {', '.join(names)}"
            )
        columns[name.strip()] = header
    return ReadOptions(columns=columns, **options)


def deliver(
    command: str, result: Result, as_json: bool, out: Path | None, inputs: Sequence[Path | None]
) -> None:
    """Print the result, and write its files to `out` unless one would replace an input."""
    from windmaint.output_folder import write_all
    from windmaint.readers.files.finding import on_disk
    from windmaint.readers.files.sources import list_files

    text = json.dumps(result.to_dict(), allow_nan=False) if as_json else result.summary()
    if out:
        files = result.files()
        sources = map(on_disk, list_files(filter(None, inputs)))
        for renamed in write_all(out, command, files, sources):
            print(f"Warning: {renamed}", file=sys.stderr)
        if not as_json:
            text += f"\nWrote {len(files)} files to {out}{_excel_advice(files)}"
    say(text)


def _excel_advice(files: dict[str, bytes]) -> str:
    # Excel needs a byte-order mark to read UTF-8, but one would break other readers of our CSV.
    if all(content.isascii() for name, content in files.items() if name.endswith(".csv")):
        return ""
    workbook = next(name for name in files if name.endswith(".xlsx"))
    return f". In Excel, open {workbook}, since Excel misreads the accents in CSV files"


def say(text: str) -> None:
    """Print `text`, also to a console whose code page cannot show every name."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


@contextmanager
def one_message() -> Iterator[None]:
    """Bad input ends with status 2 and its cause, never a traceback."""
    from pydantic import ValidationError

    from windmaint.validation import InputError

    try:
        yield
    except BrokenPipeError:
        raise  # The reader has seen enough, which Typer takes in its stride.
    except (InputError, OSError, ValidationError) as error:
        message = str(error)
        if isinstance(error, ValidationError):
            problem = error.errors()[0]
            message = problem["msg"].removeprefix("Value error, ")
            for key in problem["loc"][:1]:
                message = f"--{str(key).replace('_', '-')} {problem['input']}: {message}"
        print(f"Error: {message}", file=sys.stderr)
        raise typer.Exit(2) from None
