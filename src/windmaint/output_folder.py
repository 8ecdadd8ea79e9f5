"""The folder of ``--out``: written whole or not at all, and never at the cost of a user's file.

A hidden record in the folder holds the checksum of each file that a command wrote. Any other file,
or one that has been edited since, is the user's.
"""

import hashlib
import json
import os
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from windmaint.files import checksum

RECORD = ".windmaint.json"
#: The files that only some runs of a command write.
_OPTIONAL = {
    "fit": ("components.csv", "survival_*.png"),
    "plan": ("policy.csv",),
    "monitor": ("backtest.csv", "turbine_*.png"),
}
_Record = dict[str, dict[str, str]]


def write_all(
    folder: Path, command: str, contents: Mapping[str, bytes], inputs: Iterable[Path]
) -> list[str]:
    """Put `contents` in place of what `command` last wrote, or change nothing.

    Returns a sentence for each file of the user's that was in the way, and has been renamed.
    """
    inputs = [path for path in inputs if path.exists()]

    def is_input(path: Path) -> bool:
        return path.exists() and any(map(path.samefile, inputs))

    for path in (folder / name for name in contents):
        if is_input(path):
            raise FileExistsError(f"{path} is an input; choose another folder with --out")
        if path.is_dir():
            raise IsADirectoryError(f"{path} is a folder, where a file has to go")
    record = _read_record(folder)
    known = {(name, digest) for files in record.values() for name, digest in files.items()}
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    known.update(digests.items())

    earlier = [folder / name for name in record.get(command, {})]
    if not record.get(command):
        earlier = _left_by_a_version_without_a_record(folder, command)
    leftovers = [path for path in earlier if path.name not in contents and not is_input(path)]
    in_the_way = [
        path for path in [*(folder / name for name in contents), *leftovers] if path.is_file()
    ]
    kept = {path: _backup(path) for path in in_the_way if (path.name, checksum(path)) not in known}

    others = {
        other: {name: digest for name, digest in files.items() if name not in contents}
        for other, files in record.items()
    }
    new_record = json.dumps(others | {command: digests}, indent=1, sort_keys=True).encode()
    if (folder / RECORD).is_file():
        in_the_way.append(folder / RECORD)
    _exchange(folder, {**contents, RECORD: new_record}, in_the_way, kept)
    return [
        f"{path} was not written by this command, or has been edited; it is now {backup.name}"
        for path, backup in kept.items()
    ]


def written_by_us(folder: Path) -> set[str]:
    """The names of the results in `folder` that are as a command left them."""
    files = {name: sha for own in _read_record(folder).values() for name, sha in own.items()}
    return {name for name, digest in files.items() if checksum(folder / name) == digest}


def _read_record(folder: Path) -> _Record:
    """Without a readable record, every file counts as the user's."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return {
            command: {name: digest for name, digest in files.items() if Path(name).name == name}
            for command, files in record.items()
        }
    except (OSError, ValueError, AttributeError):
        return {}


def _left_by_a_version_without_a_record(folder: Path, command: str) -> list[Path]:
    # Each command has a table that it always writes, and that shows whose report.html this is.
    always = {"fit": "lifetimes.csv", "plan": "plan.xlsx", "monitor": "data_quality.csv"}[command]
    if not (folder / always).is_file():
        return []
    return sorted(path for pattern in _OPTIONAL[command] for path in folder.glob(pattern))


def _backup(path: Path) -> Path:
    names = (f"{path.name}.bak{number or ''}" for number in count())
    return next(free for free in map(path.with_name, names) if not free.exists())


def _exchange(
    folder: Path, contents: Mapping[str, bytes], old: list[Path], kept: Mapping[Path, Path]
) -> None:
    """Move the `old` files aside and the new ones in. A failure undoes each step in reverse."""

    def hidden(name: str, ending: str) -> Path:
        return folder / f".{name}.{os.getpid()}.{ending}"

    aside = {path: kept.get(path) or hidden(path.name, "old") for path in old}
    with _signals_held():
        with ExitStack() as undo:
            for new in reversed([path for path in (folder, *folder.parents) if not path.exists()]):
                new.mkdir(exist_ok=True)
                undo.callback(new.rmdir)
            for name, content in contents.items():
                undo.callback(hidden(name, "partial").unlink, missing_ok=True)
                hidden(name, "partial").write_bytes(content)
            arrivals = [(hidden(name, "partial"), folder / name) for name in contents]
            for source, target in [*aside.items(), *arrivals]:
                _move(source, target)
                undo.callback(target.replace, source)
            undo.pop_all()
        for path in aside.keys() - kept.keys():
            with suppress(OSError):  # The results are in place, so this is no failure.
                aside[path].unlink()


def _move(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except OSError as error:
        visible = target if source.name.endswith(".partial") else source
        raise OSError(
            f"{visible} cannot be replaced ({error.strerror or error}). If it is open in Excel or "
            "another program, close it and run again. No file was changed"
        ) from None


@contextmanager
def _signals_held() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect when the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread is interrupted.
        return
    received: list[int] = []
    usual = {
        number: signal.signal(number, lambda number, frame: received.append(number))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
        if received:
            signal.raise_signal(received[0])
