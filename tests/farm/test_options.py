"""Each option is declared once, and a message names it as the caller would write it."""

import inspect
import pickle

import pandas as pd
import pytest
from typer.main import get_command
from typer.testing import CliRunner

from windmaint import farm
from windmaint.cli import app
from windmaint.notes import Note, flag, in_shell, option
from windmaint.parallel import Compute, parallel_map, use_workers
from windmaint.validation import InputError

FLEET = pd.DataFrame({"turbine": ["A", "B"], "commissioned": "2015-01-01"})
LOG = pd.DataFrame({"turbine": ["A", "B"], "component": "Pump", "date": "2019-03-04"})


@pytest.mark.parametrize("name", ["fit", "plan", "monitor"])
def test_each_keyword_has_a_flag_and_a_description(name):
    function = getattr(farm, name)
    first, *keywords = inspect.signature(function).parameters
    flags = {own.opts[0] for own in get_command(app).commands[name].params}
    in_python_only = {"options", "settings", "draws"}
    expected = {flag(keyword) for keyword in keywords if keyword not in in_python_only}
    assert flags == expected | {first, "--json", "--out"}
    for keyword in (first, *keywords):
        assert f"\n{keyword}\n    " in function.__doc__


def test_one_problem_names_a_keyword_in_python_and_a_flag_in_the_shell(tmp_path):
    log, fleet = tmp_path / "log.csv", tmp_path / "fleet.csv"
    LOG.assign(date="03/04/2019").to_csv(log, index=False)
    FLEET.to_csv(fleet, index=False)
    arguments = ["fit", str(log), "--fleet", str(fleet), "--until", "2020-01-01"]
    assert "give --date-order as" in CliRunner().invoke(app, arguments).output
    with pytest.raises(InputError, match="give `date_order` as"):
        farm.fit(log, fleet, "2020-01-01")


def test_other_processes_name_options_as_their_caller_does():
    tasks = [("kinds",), ("date_order",)]
    with use_workers(Compute(workers=2)):
        with in_shell():
            assert parallel_map(option, tasks, "") == ["--kind", "--date-order"]
        assert parallel_map(option, tasks, "") == ["`kinds`", "`date_order`"]


def test_notes_carry_a_level_and_a_code_but_are_strings_in_the_json():
    fitted = farm.fit(LOG.assign(kind=["CM", ""]), FLEET, "2020-01-01")
    assert all(isinstance(note, Note) and note.code != "other" for note in fitted.notes)
    (blank,) = (note for note in pickle.loads(pickle.dumps(fitted.notes)) if "no kind" in note)
    assert (blank.level, blank.code) == ("warning", "blank_work_type")
    assert blank.startswith("Warning: the log: 1 entries")
    assert blank in fitted.to_dict()["notes"]


def test_an_unknown_keyword_is_a_type_error_as_for_any_function():
    with pytest.raises(TypeError, match="merge_day"):
        farm.fit(LOG, FLEET, "2020-01-01", merge_day=3)
