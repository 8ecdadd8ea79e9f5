"""Keep dvc.yaml equal to what the code says."""

import json
import re
from collections.abc import Iterator
from itertools import dropwhile

from windmaint.compendium.project import project_path, read_yaml, stages
from windmaint.files import write_whole
from windmaint.pipeline.derive import Pipeline, Stage

_HEADER = """\
# Derived from the notebooks and the code by `make stages`: edit those, not this file.
# Source files behind an `intermediate/` folder are not repeated: it holds their checksums.
# A stage's `meta` lists what its last run opened under a computed name, or wrote as no output.
stages:"""
_IN_DVC_CACHE = ("intermediate", "publication", "report")
_ANCHOR, _ALIAS = ": &in_git {cache: false}", ": *in_git"


def derive() -> Pipeline:
    """The pipeline of the present project, with what dvc.yaml remembers of the last runs."""
    return Pipeline(project_path(), _listed())


def derive_for(name: str) -> Pipeline:
    """Enough of the pipeline to run the stage `name`; all of it, if dvc.yaml is wrong there."""
    listed = _listed()
    # An experiment stands before the first notebook that draws on it.
    onwards = dropwhile(lambda other: other != name, listed)
    if notebook := next((other for other in onwards if other[0].isdigit()), ""):
        part = Pipeline(project_path(), listed, only=notebook)
        if name in part.stages and _is_in_file(part):
            return part
    return derive()


def render(pipeline: Pipeline) -> str:
    """The text of dvc.yaml."""
    text = _HEADER + "\n" + "\n\n".join(_blocks(pipeline)) + "\n"
    return text.replace(_ALIAS, _ANCHOR, 1)


def update(pipeline: Pipeline) -> bool:
    """Write dvc.yaml if it is out of date, and say whether it was."""
    if pipeline.only:
        if _is_in_file(pipeline):
            return False
        pipeline = Pipeline(pipeline.root, _listed() | pipeline.stages)
    path, text = project_path("dvc.yaml"), render(pipeline)
    if path.is_file() and path.read_text("utf-8") == text:
        return False
    write_whole(path, text)
    return True


def present_part(key: str, params: object) -> str:
    """As much of a dotted key as params.yaml has. DVC refuses to watch a key that is absent.

    >>> present_part("costs.grid.seeds", {"costs": {"model": {}}})
    'costs'
    """
    parts = []
    for part in key.split("."):
        if not isinstance(params, dict) or part not in params:
            break
        parts.append(part)
        params = params[part]
    return ".".join(parts)


def _listed() -> dict[str, Stage]:
    """The stages of dvc.yaml, with only their outputs and what they observed."""
    known = stages() if project_path("dvc.yaml").is_file() else {}
    listed = {}
    for name, entry in known.items():
        outs = [*entry.get("outs", []), *entry.get("metrics", [])]
        saves = {out if isinstance(out, str) else next(iter(out)) for out in outs}
        listed[name] = Stage(name, saves=saves, observed=entry.get("meta", {}))
    return listed


def _is_in_file(part: Pipeline) -> bool:
    text = project_path("dvc.yaml").read_text("utf-8").replace(_ANCHOR, _ALIAS)
    written = text.removeprefix(_HEADER).strip("\n").split("\n\n")
    return set(_blocks(part)) <= set(written)


def _blocks(pipeline: Pipeline) -> list[str]:
    params = read_yaml("params.yaml")
    return ["\n".join(_lines(stage, pipeline, params)) for stage in pipeline.stages.values()]


def _lines(stage: Stage, pipeline: Pipeline, params: object) -> Iterator[str]:
    # DVC rewrites the whole lock after every stage, so each entry that is spared counts.
    implied = {path for path in pipeline.inherited(stage) if path.startswith("src/")}
    keys = dict.fromkeys(present_part(key, params) for key in stage.keys.values())
    metrics = [path for path in stage.outs if path.startswith("results/metrics/")]
    lists = {
        "deps": [_quoted(path) for path in stage.deps if path not in implied],
        "params": [key for key in keys if key],
        "outs": [_output(path) for path in stage.outs if path not in metrics],
        "metrics": [_output(path) for path in metrics],
    }
    yield f"  {_quoted(stage.name)}:"
    yield f"    cmd: sh src/stage.sh {_quoted(stage.name)}"
    for title, items in lists.items():
        if items:
            yield f"    {title}:"
            yield from (f"      - {item}" for item in items)
    if stage.observed:
        yield "    meta:"
        for title, paths in stage.observed.items():
            yield f"      {title}:"
            yield from (f"        - {_quoted(path)}" for path in paths)


def _output(path: str) -> str:
    return _quoted(path) if path.startswith(_IN_DVC_CACHE) else _quoted(path) + _ALIAS


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[\w./${}-]+", text) else json.dumps(text, ensure_ascii=False)
