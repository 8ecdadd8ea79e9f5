"""Refuse a result whose inputs were edited while it was being made.

DVC hashes a stage's inputs after the stage, so it would lock old results to the new code.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from operator import getitem
from pathlib import Path

from windmaint.compendium.project import project_path, read_yaml, stages
from windmaint.files import files_in


class EditedError(RuntimeError):
    """An input changed while its stage ran."""


@contextmanager
def unedited(stage: str) -> Iterator[None]:
    """Fail after the block if anything that dvc.yaml lists for `stage` has changed during it."""
    listed = stages()
    deps = _all_deps(stage, listed)
    keys = listed.get(stage, {}).get("params", [])
    before = _snapshot(deps, keys)
    yield
    after = _snapshot(deps, keys)
    if changed := sorted(name for name in before | after if before.get(name) != after.get(name)):
        raise EditedError(
            f"{', '.join(changed)} changed while {stage} ran, so its outputs may be out of date "
            "and are not locked. Run `dvc repro` again."
        )


def _all_deps(stage: str, listed: dict[str, dict[str, list[str]]]) -> list[str]:
    """With those of its experiments, which dvc.yaml does not repeat."""
    deps = listed.get(stage, {}).get("deps", [])
    before = [dep.removeprefix("intermediate/") for dep in deps if dep.startswith("intermediate/")]
    return [*deps, *(dep for name in before for dep in _all_deps(name, listed))]


def _snapshot(deps: list[str], keys: list[str]) -> dict[str, object]:
    root = project_path()
    state: dict[str, object] = {f"{key} in params.yaml": _value(key) for key in keys}
    for dep in deps:
        path = root / (str(_value(dep[2:-1])) if dep.startswith("${") else dep)
        for file in files_in(path):
            name = dep if file == path else f"{dep}/{file.relative_to(path).as_posix()}"
            # A notebook is read once, and Jupyter may save it again unchanged. Any other file may
            # be read at any time, so even an edit that is undone counts.
            is_source = dep.startswith("notebooks/")
            state[name] = file.read_bytes() if is_source else _last_edit(file)
    return state


def _last_edit(file: Path) -> tuple[int, ...]:
    # On Windows, st_ctime is the time of creation, so it is not enough by itself.
    status = file.stat()
    return status.st_ctime_ns, status.st_mtime_ns, status.st_size


def _value(key: str) -> object:
    try:
        return reduce(getitem, key.split("."), read_yaml("params.yaml"))
    except (KeyError, TypeError):
        return None
