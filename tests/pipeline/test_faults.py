"""A fifth paper, added to a copy, and what can go wrong around it as DVC runs it."""

import json
import os
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml

from windmaint.pipeline import dvcfile, runner
from windmaint.pipeline import edits as edit_checks
from windmaint.pipeline.verify import verify

from .fifth_paper import NOTEBOOK, PARAMETERS, STORY, write_notebook


def test_a_fifth_paper_reaches_the_ledger(fifth):
    ledger = pd.read_csv(fifth / "results/claims.csv")
    assert ledger[["id", "paper", "verdict"]].to_numpy().tolist() == [
        ["towers.height", "towers2030", "reproduced"]
    ]
    assert (fifth / "publication/70_towers_model/tower.pdf").read_bytes().startswith(b"%PDF")


def test_a_misspelt_key_stops_the_run_before_any_output_is_lost(copy, run, change_params):
    change_params(copy, {"towers": {"sektions": 1, "sections": 4}})
    assert "towers.sektions" in run("dvc repro", copy, succeeds=False)
    assert run("git status --short", copy).split() == ["M", "params.yaml"]


def test_a_failed_notebook_is_named_and_the_rerun_repeats_every_byte(copy, run):
    stage = "dvc repro --force --single-item 70_towers_model"
    write_notebook(copy, "1 / 0", STORY)
    message = run(stage, copy, succeeds=False)
    assert "70_towers_model.ipynb failed in code cell [3]: ZeroDivisionError" in message
    assert [own.name for own in copy.glob("executed/70*")] == ["70_towers_model.failed.ipynb"]
    run("git restore notebooks", copy)
    assert "Running stage" in run(stage, copy)
    assert not run("git status --short", copy)


def test_a_dead_kernel_is_named_and_leaves_a_copy(copy, run):
    write_notebook(copy, "import os\nos._exit(1)", STORY)
    message = run("python src/run_stage.py 70_towers_model", copy, succeeds=False)
    assert "failed in code cell [3]: DeadKernel" in message
    assert "Traceback" not in message
    assert (copy / "executed/70_towers_model.failed.ipynb").is_file()


def test_edits_during_a_stage_are_never_locked_as_done(copy, run):
    edits = {
        NOTEBOOK: "\n",
        "src/windmaint/towers/experiments.py": "# edited\n",
        "data/towers/section.csv": "40\n",
    }
    code = [f"open('../{name}', 'a').write({text!r})" for name, text in edits.items()]
    code.insert(0, "open('../data/towers/section.csv').read()")
    code.append("open('../params.yaml', 'w').write('seed: 1\\ntowers: {sections: 4}')")
    write_notebook(copy, STORY, *code)
    message = run("dvc repro 70_towers_model", copy, succeeds=False)
    named = message.partition("changed while 70_towers_model ran")[0].splitlines()[-1]
    assert all(name in named for name in [*edits, "towers.sections"])
    assert not run("git status --short dvc.lock", copy)
    stage = yaml.safe_load((copy / "dvc.yaml").read_bytes())["stages"]["70_towers_model"]
    assert "data/towers/section.csv" not in stage.get("meta", {}).get("writes", [])


def test_new_figures_and_data_are_tracked_with_no_word_to_dvc(copy, run):
    (copy / "data/towers/mast_1.txt").write_text("tall")
    more = """
out.figure(new_figure()[0], "plain", "Named outright.")
for number in [1]:
    text = open(f"../data/towers/mast_{number}.txt").read()
    out.figure(new_figure()[0], f"mast_{number}", text)
never_closed = open("../notes.txt", "w")
never_closed.write("kept")
"""
    write_notebook(copy, STORY, more)
    assert "dvc.yaml was out of date" in run("python src/run_stage.py 70_towers_model", copy)
    # A reader's own export is complete, and no input: its next saving would count as an edit.
    assert (copy / "notes.txt").read_text() == "kept"
    stage = yaml.safe_load((copy / "dvc.yaml").read_bytes())["stages"]["70_towers_model"]
    assert stage["meta"]["writes"] == ["notes.txt"]
    assert "notes.txt" not in str([stage["deps"], stage["outs"]])
    added = run("git diff dvc.yaml", copy)
    for path in ("towers/plain.png: *in_git", "towers/mast_1.png: *in_git", "towers/mast_1.txt"):
        assert path in added
    assert "Updated" not in run("python src/run_stage.py stages", copy)


def test_compiled_code_follows_an_edit_in_another_module(copy, run):
    header = "from windmaint.compiling import compiled\n"
    inner, outer = (copy / f"src/windmaint/towers/{name}.py" for name in ("inner", "outer"))
    outer.write_text(
        f"{header}from windmaint.towers.inner import part\n@compiled()\ndef whole(): return part()"
    )
    code = "from windmaint.towers.outer import whole; print(whole(), len(whole.stats.cache_hits))"
    answers = []
    for value in (1, 1, 22):
        inner.write_text(f"{header}@compiled()\ndef part(): return {value}")
        answers.append(run(["python", "-c", code], copy / "src").split())
    assert answers == [["1", "0"], ["1", "1"], ["22", "0"]]


@pytest.mark.parametrize(
    "reading",
    [
        'sections = dict(**param("towers"))["sections"] * 1',
        'sections = param("towers" + ".sections")',
        "from windmaint.compendium.project import read_yaml as read\n"
        'sections = read("params.yaml")["towers"]["sections"]',
    ],
)
def test_a_parameter_is_tracked_however_it_is_read(copy, run, reading):
    write_notebook(copy, parameters=f"{PARAMETERS.splitlines()[0]}\n{reading}")
    run("python src/run_stage.py 70_towers_model", copy)
    stage = yaml.safe_load((copy / "dvc.yaml").read_bytes())["stages"]["70_towers_model"]
    assert (
        stage.get("params") in (["towers"], ["towers.sections"]) or "params.yaml" in stage["deps"]
    )


def test_only_a_plain_assignment_is_overridden_by_papermill(copy):
    cell = 'a = param("seed")\nb = param("seed") + 1\nc = param("towers")["sections"]'
    write_notebook(copy, parameters=cell)
    with chdir(copy):
        stage = dvcfile.derive().stages["70_towers_model"]
        assert runner.notebook_parameters(stage) == {"a": 1}
    assert stage.params == ["seed", "towers"]


def test_what_a_reader_adds_to_dvc_yaml_is_kept(copy, run):
    run("dvc freeze 70_towers_model", copy)
    added = "  mine:\n    cmd: echo hello\nplots:\n- results/towers/heights.csv:\n    y: height_m\n"
    with (copy / "dvc.yaml").open("a") as file:
        file.write(added)
    write_notebook(copy, STORY, 'out.figure(new_figure()[0], "another", "")')
    shutil.copy(copy / NOTEBOOK, copy / "notebooks/towers_again.ipynb")
    assert "does not run towers_again.ipynb" in run("python src/run_stage.py stages", copy)
    written = yaml.safe_load((copy / "dvc.yaml").read_bytes())
    assert "another.png" in str(written["stages"]["70_towers_model"]["outs"])
    assert written["stages"]["70_towers_model"]["frozen"] is True
    assert written["stages"]["mine"] == {"cmd": "echo hello"}
    assert written["plots"] == [{"results/towers/heights.csv": {"y": "height_m"}}]


def test_keys_that_mix_numbers_and_words_do_not_crash_dvc(copy, run):
    with (copy / "src/windmaint/towers/parameters.py").open("a") as file:
        file.write("    kinds: dict[int | str, str] = {}\n")
    (copy / "params.yaml").write_text("seed: 1\ntowers: {kinds: {10: failure, PM: preventive}}")
    write_notebook(
        copy, "assert len(kinds) == 2", parameters=PARAMETERS.replace("sections", "kinds")
    )
    run("python src/run_stage.py stages", copy)
    run("dvc repro 70_towers_model", copy)
    assert "up to date" in run("dvc status 70_towers_model", copy)


def test_a_stage_with_a_users_own_keys_can_correct_dvc_yaml_without_make(copy, run):
    with (copy / "src/windmaint/towers/parameters.py").open("a") as file:
        file.write("    kinds: dict[int | str, str] = {}\n")
    dvcfile = copy / "src/windmaint/pipeline/dvcfile.py"
    dvcfile.write_text(dvcfile.read_text("utf-8").replace("farm.history", "towers.kinds"), "utf-8")
    write_notebook(copy, "assert kinds", parameters=PARAMETERS.replace("sections", "kinds"))
    (copy / "params.yaml").write_text("seed: 1\ntowers: {kinds: {PM: preventive}}")
    run("python src/run_stage.py stages", copy)
    (copy / "params.yaml").write_text("seed: 1\ntowers: {kinds: {10: failure, PM: preventive}}")
    assert "once more" in run("dvc repro 70_towers_model", copy, succeeds=False)
    run("dvc repro 70_towers_model", copy)


@pytest.mark.parametrize("program", ["python", "python3"])
def test_a_stage_needs_no_sh_and_only_one_name_for_python(copy, run, tmp_path, program):
    (programs := tmp_path / "programs").mkdir()
    (programs / program).symlink_to(os.path.realpath(sys.executable))  # without our libraries
    (copy / ".venv/Scripts").mkdir(parents=True)
    (venv := copy / ".venv/Scripts/python.exe").write_text(
        f'#!/bin/sh\necho started >> starts\nexec "{sys.executable}" "$@"'
    )
    venv.chmod(0o755)
    (copy / "params.yaml").write_text("seed: -1")
    command = yaml.safe_load((copy / "dvc.yaml").read_bytes())["stages"]["check_params"]["cmd"]
    assert "seed: Input" in run(["/bin/sh", "-c", command], copy, False, PATH=str(programs))
    assert (copy / "starts").read_text() == "started\n"


def test_an_edit_is_seen_where_st_ctime_is_the_time_of_creation(copy, monkeypatch):
    def stat_as_on_windows(path, **options):
        status = os.stat(path, **options)  # noqa: PTH116
        names = ("st_mode", "st_size", "st_mtime_ns")
        return SimpleNamespace(st_ctime_ns=0, **{name: getattr(status, name) for name in names})

    monkeypatch.chdir(copy)
    monkeypatch.setattr(Path, "stat", stat_as_on_windows)
    with pytest.raises(edit_checks.EditedError), edit_checks.unedited("towers_heights"):
        (copy / "data/towers/section.csv").write_text("height_m\n40\n")


def test_compiled_code_runs_where_no_cache_can_be_written(copy, run):
    shutil.rmtree(litter := copy / "src/windmaint/towers/__pycache__", ignore_errors=True)
    litter.write_text("A file in a folder's place stops even root.")
    code = (
        "from windmaint.compiling import compiled\n@compiled()\ndef part(): return 7\nprint(part())"
    )
    litter.with_name("inner.py").write_text(code)
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(litter))
    assert run("python -m windmaint.towers.inner", copy / "src", **nowhere) == "7\n"


def test_verify_follows_a_changed_parameter_from_stale_to_listed(copy, run, change_params):
    assert run("windmaint verify", copy).startswith(
        "This run of all 2 notebooks reproduces the committed study: all 1 verdicts"
    )
    change_params(copy, {"towers": {"sections": 4}})
    said = run("windmaint verify", copy, succeeds=False)
    assert "towers.sections was 3, is 4" in said and "incomplete" in said
    run("dvc repro 90_ledger", copy)
    shutil.rmtree(copy / ".git")
    said = run("windmaint verify --exit-zero", copy)
    assert "towers.height verdict was reproduced, is not_reproduced" in said
    assert "results/towers/heights.csv: row 2 height_m was 90, is 120" in said
    assert said.endswith("the inputs above differ, and 1 of the verdicts changed.\n")


def test_verify_never_calls_the_committed_files_a_reproduction(copy, monkeypatch):
    monkeypatch.chdir(copy)
    record = json.loads((copy / ".runs/70_towers_model.json").read_bytes())
    record["libraries"]["numpy"] = "1.0"
    (copy / ".runs/70_towers_model.json").write_text(json.dumps(record))
    (copy / ".runs/90_ledger.json").unlink()
    said = verify().summary()
    assert "numpy was" in said and "only 1 of the 2 notebooks ran" in said
    for absent_in_a_clone in (".runs", "intermediate", "publication", ".dvc/cache"):
        shutil.rmtree(copy / absent_in_a_clone)
    assert verify().agrees and verify().summary().startswith("Nothing has been rerun")
    (copy / "requirements.lock").write_text("numpy==1.0")
    assert verify().stale == ["towers_heights", "70_towers_model", "90_ledger"]
    (copy / "results/towers/heights.csv").unlink()
    assert verify().tables == ["results/towers/heights.csv: the file is missing"]
