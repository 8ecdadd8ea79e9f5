import gc
import json
import os
import shutil
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from windmaint.cli import app
from windmaint.copies import new_copy

ROOT = Path(__file__).parents[1]

# Imports and compiling make many objects, and little garbage.
gc.set_threshold(100_000)

# As in a stage: jsonschema can do without this checker of web addresses, which is slow to import.
sys.modules.setdefault("rfc3987_syntax", None)
# Two test processes fill two cores, so only a test that asks for more workers gets them.
os.environ.setdefault("LOKY_MAX_CPU_COUNT", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest file starts first, so that the other worker is not left idle at the end."""
    items.sort(key=lambda item: item.path.name != "test_pipeline.py")


def pytest_collection_finish():
    gc.freeze()  # All that is loaded by now stays, so later collections need not look at it.


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def committed(tmp_path_factory):
    """A folder with the committed params.yaml and results, whatever a reader has run since."""
    folder = tmp_path_factory.mktemp("committed")
    with ZipFile(ROOT / "reference.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="session")
def fresh_copy(committed):
    """Fill a folder with the project, under the committed parameters."""

    def fill(folder):
        new_copy(folder)
        shutil.copy(committed / "params.yaml", folder)
        return folder

    return fill


@pytest.fixture(scope="session")
def real_data():
    """The folder of real records, which are not ours to ship: see data/README.md."""
    folder = Path(os.environ.get("WINDMAINT_REAL_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the real records are absent: set WINDMAINT_REAL_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def examples():
    return ROOT / "data" / "examples"


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="table.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write_file


@pytest.fixture(scope="session")
def command():
    """Run `windmaint`: its JSON if it succeeds, or its message if it is meant to refuse."""

    def run(*arguments, refused=False):
        result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
        assert result.exit_code == (2 if refused else 0), result.output
        if refused:
            assert not result.stdout
        return result.stderr if refused else json.loads(result.stdout)

    return run
