"""Which stages have run in this copy of the project, and with which libraries."""

import json
import platform
import re
import tomllib
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from windmaint.compendium import recording
from windmaint.compendium.project import project_path, stages
from windmaint.files import checksum, write_whole

_FOLDER = ".runs"
Versions = dict[str, str]


def installed() -> Versions:
    """The versions of Python, and of the libraries that pyproject.toml names."""
    with recording.paused():
        project = tomllib.loads(project_path("pyproject.toml").read_text("utf-8"))["project"]
    versions = {"Python": ".".join(platform.python_version_tuple()[:2])}
    for name in (re.split(r"[^\w.-]", line)[0] for line in project["dependencies"]):
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            versions[name] = "absent"
    return versions


def note(stage: str) -> None:
    """Record that `stage` has run here."""
    record = {"files": _fingerprint(stages()[stage]), "libraries": installed()}
    write_whole(project_path(_FOLDER, f"{stage}.json"), json.dumps(record))


def read() -> dict[str, Versions]:
    """The libraries of each stage that has run here, unless git has since brought other files."""
    runs = {}
    for name, stage in stages().items():
        if (path := project_path(_FOLDER, f"{name}.json")).is_file():
            record = json.loads(path.read_bytes())
            if record["files"] == _fingerprint(stage):
                runs[name] = record["libraries"]
    return runs


def _fingerprint(stage: dict[str, Any]) -> list[str]:
    """The checksums of a stage's sources and results."""
    results = [next(iter(out)) for out in stage.get("outs", []) if isinstance(out, dict)]
    names = [*stage.get("deps", []), *results]
    wanted = ("notebooks/", "src/", "data/", "results/")
    return [checksum(project_path(name)) for name in names if name.startswith(wanted)]
