import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from windmaint.copies import new_copy

from .fifth_paper import STORY, STUDY, write_notebook


@pytest.fixture(scope="session")
def run():
    """Run a command in a folder, and return what it printed. The environment is not activated."""
    programs = Path(sys.executable).parent
    path = [own for own in os.environ["PATH"].split(os.pathsep) if Path(own) != programs]
    environment = os.environ | {"PATH": os.pathsep.join(path)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    for who in ("AUTHOR", "COMMITTER"):
        environment |= {f"GIT_{who}_NAME": "test", f"GIT_{who}_EMAIL": "test"}

    def run_command(command, folder, succeeds=True, **variables):
        program, *arguments = shlex.split(command) if isinstance(command, str) else command
        if (programs / program).exists():
            program = programs / program
        done = subprocess.run(
            [program, *arguments],
            cwd=folder,
            env=environment | variables,
            capture_output=True,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout[-1000:] + done.stderr[-1500:]
        return done.stdout + done.stderr

    return run_command


@pytest.fixture(scope="session")
def change_params():
    def merge(into, new):
        for key, value in new.items():
            into[key] = merge(into.get(key, {}), value) if isinstance(value, dict) else value
        return into

    def change(folder, changes):
        path = folder / "params.yaml"
        YAML().dump(merge(YAML().load(path), changes), path)

    return change


@pytest.fixture(scope="session")
def manual(root):
    return "".join(
        page.read_text("utf-8") for page in [root / "README.md", *root.glob("docs/*.md")]
    )


@pytest.fixture(scope="session")
def documented(manual):
    """The commands of one program that the docs show in `sh` blocks."""
    lines = "".join(re.findall(r"(?s)```sh\n(.*?)```", manual)).replace("\\\n", " ").splitlines()
    commands = [shlex.split(line, comments=True) for line in lines]
    return lambda program: [words for words in commands if words[0] == program]


@pytest.fixture(scope="session")
def fifth(tmp_path_factory, run, change_params):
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
    run("windmaint verify --accept", folder)
    run("git add --all", folder)
    run("git commit --quiet --no-gpg-sign --message results", folder)
    return folder


@pytest.fixture
def copy(fifth, tmp_path):
    return shutil.copytree(fifth, tmp_path / "copy")
