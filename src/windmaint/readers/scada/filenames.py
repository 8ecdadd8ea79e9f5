"""What the name of a file, a sheet or a folder says about the records in it."""

import re
from collections.abc import Mapping

from windmaint.readers.files.finding import SUFFIXES
from windmaint.readers.parser import signal_names
from windmaint.readers.parser import vocabulary as known

_SUFFIX = re.compile(f"(?i)({'|'.join(map(re.escape, SUFFIXES))})+$")
_DATE = re.compile(
    r"(?<![A-Z\d])(\d\d[-.]\d\d[-.])?(19|20)\d\d([-_.]?[01]\d([-_.]?[0-3]\d(T\d+)?)?)?(?!\d)"
    r"|\(\d+\)"
)
_EXPORT = re.compile(
    rf"(?i)({signal_names.any_of(known.EXPORT_WORDS)})\d*|({signal_names.any_of(known.PERIOD_PREFIXES)})\d\d?"
)
_CODE = re.compile(r"(?<![^\W_])[A-Z]{1,4}-?\d+(?![^\W_])")


def stem(name: str) -> str:
    return _SUFFIX.sub("", name)


def label(name: str) -> str:
    """A name without what only tells one export from another.

    >>> label("north_2024-03_train.csv")
    'north'
    """
    pieces = re.findall(r"([\W_]*)([^\W_]+)", _DATE.sub("", stem(name)))
    kept = [
        mark + word
        for mark, word in pieces
        if not _EXPORT.fullmatch(word) and not _names_signal(word)
    ]
    return re.sub(r"^[\W_]+", "", "".join(kept))


def turbine_in_name(name: str) -> str:
    """The turbine that a name holds, or nothing.

    >>> [turbine_in_name(name) for name in ("T01_test.parquet", "scada_R80711.csv", "Q1.csv")]
    ['T01', 'R80711', '']
    """
    if found := signal_names.TURBINE_NAME.search(_DATE.sub("", stem(name))):
        return found[0]
    codes = _CODE.findall(label(name))
    return codes[-1] if codes else ""


def signal_in_name(name: str, chosen: Mapping[str, str]) -> signal_names.Meaning | None:
    """The signal after which a file or sheet is named, if it names no more than a turbine too."""
    read = signal_names.meaning(_DATE.sub("", stem(name)).strip(" _-"), chosen)
    return read if read and label(read.rest) == turbine_in_name(read.rest) else None


def _names_signal(word: str) -> bool:
    return any(signal_names.key(word) in listed.split() for listed in known.WORDS.values())
