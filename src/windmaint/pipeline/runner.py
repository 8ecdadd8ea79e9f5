"""Run one stage: the parameter check, a notebook, an experiment or the report.

Each run also holds its own entry in dvc.yaml to the code, so that nobody has to keep it by hand.
"""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import reduce
from importlib import import_module
from operator import getitem

from windmaint.compendium import recording
from windmaint.compendium.project import check_params, param, project_path, read_yaml, stages
from windmaint.pipeline import dvcfile, field
from windmaint.pipeline.derive import CHECK, OUTPUT_FOLDERS, REPORT, Pipeline, Stage, within
from windmaint.pipeline.edits import EditedError, unedited
from windmaint.pipeline.notebooks import NotebookError, notebook_kernel, run_notebook
from windmaint.validation import InputError

_UNTRACKED = ("params.yaml", "dvc.yaml", "intermediate", "report", "src")


def main(arguments: list[str]) -> int:
    """Run the stage that `arguments` names, or ``stages`` or ``field``. Returns the exit status."""
    try:
        if arguments[:1] == ["field"]:
            field.main(arguments[1:])
        elif arguments == ["stages"]:
            check_params()
            if dvcfile.update(dvcfile.derive()):
                print("Updated dvc.yaml.")
        elif len(arguments) == 1:
            run_stage(arguments[0])
        else:
            raise InputError("Name one stage of dvc.yaml; or: stages; or: field [FILE]")
    except (InputError, NotebookError, EditedError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


def run_stage(name: str) -> None:
    """Make the outputs of the stage `name`, and fail if an input is edited meanwhile."""
    if name == CHECK:
        _check()
        return
    with unedited(name), ExitStack() as stack:
        # The kernel starts on one core while the stage is derived on the other.
        kernel = stack.enter_context(notebook_kernel()) if name[0].isdigit() else None
        pipeline = dvcfile.derive_for(name)
        if name not in pipeline.stages:
            dvcfile.update(pipeline)
            raise InputError(f"There is no stage {name}. Name one of: {', '.join(pipeline.stages)}")
        stage = pipeline.stages[name]
        with _tracked(stage, pipeline) as opened:
            if kernel:
                opened |= run_notebook(name, notebook_parameters(stage), kernel=kernel)
            else:
                recording.start(pipeline.root)
                run_function(stage)
                opened |= recording.so_far()
    field.warn_if_older_than(stage.code)


def notebook_parameters(stage: Stage) -> dict[str, object]:
    """The values of a notebook's keys. It validates them itself, which spares us its imports."""
    params, values = read_yaml("params.yaml"), {}
    for name, key in stage.keys.items():
        if dvcfile.present_part(key, params) == key:
            values[name] = reduce(getitem, key.split("."), params)
    return dict(values)


def _check() -> None:
    check_params()
    watched = {key for stage in stages().values() for key in stage.get("params", [])}
    if dvcfile.update(dvcfile.derive()):
        params = read_yaml("params.yaml")
        if absent := sorted(key for key in watched if dvcfile.present_part(key, params) != key):
            raise InputError(
                f"params.yaml leaves {', '.join(absent)} to the defaults, and dvc.yaml now allows "
                "for that. Run `dvc repro` again."
            )
        _say_updated()


def run_function(stage: Stage) -> None:
    """Run a stage that is no notebook: an experiment, or the report."""
    if stage.name == REPORT:
        from windmaint.report.site import build

        build()
        return
    from windmaint.compendium.cache import store
    from windmaint.parallel import Compute, forked_workers

    module, _, function = stage.function.rpartition(".")
    arguments = {name: param(key) for name, key in stage.keys.items()}
    experiment = getattr(import_module(module), function)
    with forked_workers(Compute(**param("compute"))):
        store(experiment, stage.deps, **arguments)


@contextmanager
def _tracked(stage: Stage, pipeline: Pipeline) -> Iterator[dict[str, list[str]]]:
    """Yield a dict for the files that the stage opens, then add any surprise to dvc.yaml."""
    opened: dict[str, list[str]] = {}
    yield opened
    known = [*stage.code, *map(_resolved, stage.reads), *stage.saves, *_UNTRACKED]
    not_a_readers_own = [*stage.code, *OUTPUT_FOLDERS, *_UNTRACKED]
    passed_over = {"reads": known, "saves": known, "writes": not_a_readers_own}
    surprises = {
        kind: [path for path in paths if _is_result_or_data(path, kind, passed_over[kind])]
        for kind, paths in opened.items()
    }
    stage.observed = {kind: paths for kind, paths in surprises.items() if paths}
    if dvcfile.update(pipeline):
        _say_updated()


def _resolved(path: str) -> str:
    if not path.startswith("${"):
        return path
    return str(reduce(getitem, path[2:-1].split("."), read_yaml("params.yaml"))).rstrip("/")


def _is_result_or_data(path: str, kind: str, known: list[str]) -> bool:
    hidden = any(part.startswith((".", "__pycache__")) for part in path.split("/"))
    file = project_path(path)
    if hidden or file.is_relative_to(sys.prefix) or not file.is_file():
        return False
    if kind == "saves" and not path.startswith(OUTPUT_FOLDERS):
        return False  # DVC deletes a stage's outputs, which must never hit a reader's own file.
    return not any(within(path, own) for own in known)


def _say_updated() -> None:
    print(
        "dvc.yaml was out of date, and now follows the code. "
        "Run `dvc repro` once more after this run.",
        file=sys.stderr,
    )
