import re
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from windmaint.cli import app


@pytest.fixture
def copy(tmp_path, monkeypatch, fresh_copy):
    fresh_copy(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_windmaint_commands(copy, documented):
    for words in documented("windmaint"):
        if words[1] == "verify":
            continue  # It needs a run: see test_faults.py.
        result = CliRunner().invoke(app, words[1:], catch_exceptions=False)
        assert result.exit_code == 0, result.output
    for made in ("planned/plan.xlsx", "alarms/turbine_WT02.png", "study/dvc.yaml"):
        assert (copy / made).is_file()


def test_the_make_commands(copy, manual):
    targets = set(re.findall(r"(?m)(?:`|^)make ([a-z]+)", manual))
    assert "test" in targets
    subprocess.run(["make", "--dry-run", *targets], check=True, capture_output=True)


def test_the_python(copy, manual, capsys):
    for code in re.findall(r"(?s)```python\n(.*?)```", manual):
        exec(code, {})
    assert "[ 5. 10. 15.]" in capsys.readouterr().out


def test_new_refuses_a_folder_in_use(copy):
    result = CliRunner().invoke(app, ["new", "."])
    assert result.exit_code == 2 and "not an empty folder" in result.stderr


def test_help_loads_no_heavy_library():
    code = "import sys, windmaint.cli; print({'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
