"""The sdist, the wheel and the archive hold the project's own files, and nobody else's."""

import subprocess
import sys
import tarfile
from io import BytesIO
from zipfile import ZipFile

import pytest

from windmaint import copies

PRIVATE = [
    ".env",
    ".dvc/config.local",
    "my_farm.csv",
    "data/examples/my_log.csv",
    "data/my_farm/log.csv",
    "notebooks/export.csv",
    "notebooks/scratch.ipynb",
    "src/windmaint/costs/prices.xlsx",
    "results/mine/schedule.csv",
    "report/results/mine/schedule.csv",
]


def build(folder, target):
    command = [sys.executable, "-m", "hatchling", "build", "--target", target]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return next(folder.glob("dist/*.whl" if target == "wheel" else "dist/*.tar.gz"))


def members(packed):
    with ZipFile(BytesIO(packed)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("under_git", [True, False])
def test_only_our_files_are_packed(tmp_path, fresh_copy, run, under_git):
    folder = fresh_copy(tmp_path / "project")
    ours = copies.sources(folder)
    if under_git:
        run("git add --all", folder)
    for name in [*PRIVATE, *(["scripts/mine.py", "docs/mine.md"] if under_git else [])]:
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text("\x01secret")
    (folder / "dvc.lock").write_text("")

    with tarfile.open(build(folder, "sdist")) as sdist:
        assert {name.partition("/")[2] for name in sdist.getnames()} == {*ours, "PKG-INFO"}
        sdist.extractall(tmp_path / "unpacked", filter="data")
    archive = members(copies.archive(folder, "study"))
    assert "data/my_farm/log.csv" in copies.left_out(folder)
    for start in (folder, *(tmp_path / "unpacked").iterdir()):
        wheel = members(build(start, "wheel").read_bytes())
        assert "windmaint/report/templates/index.html" in wheel
        assert any(name.endswith("licenses/data/licences.csv") for name in wheel)
        template = members(wheel["windmaint/template.zip"])
        assert list(template) == ours
        assert b"\x01secret" not in {*wheel.values(), *template.values(), *archive.values()}


def test_every_source_pattern_and_every_licence_names_a_file(root):
    assert all(list(root.glob(pattern)) for pattern in copies.SOURCES.split())
    assert all((root / name).is_file() for name in copies.data_files(root))
