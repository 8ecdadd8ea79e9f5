"""Write a file whole or not at all, and tell whether files have changed."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes) -> None:
    """Write bytes, or text as UTF-8 with the same line ends on every platform."""
    with whole_file(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def files_in(path: Path) -> list[Path]:
    """A file itself, or all those under a folder, without what Python and Jupyter leave there."""
    if not path.is_dir():
        return [path] if path.exists() else []
    inside = sorted(own for own in path.glob("[!.]*") if own.name != "__pycache__")
    return [file for own in inside for file in files_in(own)]


def checksum(path: Path) -> str:
    """The SHA-256 of a file, or of the names and contents under a folder; empty if it is absent."""
    if path.is_dir():
        listing = [(file.relative_to(path).as_posix(), checksum(file)) for file in files_in(path)]
        return hashlib.sha256(repr(listing).encode()).hexdigest()
    if not path.exists():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
