"""A fifth paper, added to a copy, and what can go wrong around it as DVC runs it."""

import json
import shutil

import nbformat
import pandas as pd
import pytest
import yaml

from windmaint.copies import new_copy

NOTEBOOK = "notebooks/70_towers_model.ipynb"
STUDY = {
    "src/windmaint/towers/__init__.py": "",
    "src/windmaint/towers/parameters.py": """
from windmaint.validation import Frozen

class Parameters(Frozen):
    sections: int = 3
""",
    "src/windmaint/towers/experiments.py": """
from windmaint.compendium.project import read_data
from windmaint.parallel import parallel_map

def heights(sections: int):
    tasks = [(read_data("towers", "section"),)] * sections
    return {"tower": sum(parallel_map(abs, tasks, "Sections"))}
""",
    "data/towers/section.csv": "height_m\n30\n",
    "data/towers/index.csv": "paper,item,subject,file,notebook,reason\n"
    "towers2030,Table 1,Heights,results/towers/heights.csv,70_towers_model,\n",
}
STORY = """
from windmaint.compendium.cache import cached
from windmaint.compendium.ledger import Claim
from windmaint.compendium.outputs import Outputs
from windmaint.compendium.style import new_figure
from windmaint.towers import experiments

out = Outputs("70_towers_model")
tower = cached(experiments.heights, sections=sections)["tower"]
out.table(tower, "heights", "The tower.")
out.figure(new_figure()[0], "tower", "The tower.")
height = Claim("towers.height", "Table 1", "Height", "m", "90", tower.height_m[0], note="Sum")
out.claims([height])
"""
PARAMETERS = 'from windmaint.compendium.project import param\nsections = param("towers.sections")'


def write_notebook(folder, *codes):
    cells = [nbformat.v4.new_code_cell(PARAMETERS, metadata={"tags": ["parameters"]})]
    cells += map(nbformat.v4.new_code_cell, codes)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, folder / NOTEBOOK)


@pytest.fixture(scope="module")
def built(tmp_path_factory, run, change_params):
    """A copy whose only notebooks are the new paper's and the ledger's."""
    folder = tmp_path_factory.mktemp("fifth") / "a copy"
    new_copy(folder)
    for notebook in folder.glob("notebooks/[0-8]*.ipynb"):
        notebook.unlink()
    for name, text in STUDY.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    write_notebook(folder, STORY)
    (folder / "params.yaml").write_text("seed: 1\ncompute: {workers: 2}\ntowers: {sections: 3}\n")
    run("python src/run_stage.py stages", folder)
    # A kernelspec of the user's own, under the usual name, must not be used.
    (kernel := folder.parent / "kernels/python3").mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python"}))
    run("dvc repro check_params 90_ledger", folder, JUPYTER_PATH=str(folder.parent))
    run("git add --all", folder)
    run("git commit --quiet --no-gpg-sign --message results", folder)
    return folder


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


def test_a_fifth_paper_reaches_the_ledger(built):
    ledger = pd.read_csv(built / "results/claims.csv")
    assert ledger[["id", "paper", "verdict"]].to_numpy().tolist() == [
        ["towers.height", "towers2030", "reproduced"]
    ]
    assert (built / "publication/70_towers_model/tower.pdf").read_bytes().startswith(b"%PDF")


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
