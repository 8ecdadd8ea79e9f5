"""Describe the surface of the windmaint that is installed: ``python surface.py ROOT > FILE``.

Run it in a checkout of a release to pin that release for test_released.py.
"""

import ast
import dataclasses
import inspect
import json
import pkgutil
import sys
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import get_args, get_type_hints


def resolve(address):
    """``module:name.attribute`` as ``from module import name`` would find it."""
    module, _, names = address.partition(":")
    name, *attributes = names.split(".")
    found = getattr(__import__(module, fromlist=[name]), name)
    for attribute in attributes:
        is_field = not hasattr(found, attribute) and attribute in fields(found)
        found = None if is_field else getattr(found, attribute)
    return found


def fields(thing):
    """The attributes that a class gives its instances, and does not hold itself."""
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    return list(getattr(thing, "model_fields", []))


def parameters(thing):
    """Each parameter as [name, kind, whether it is required]; None for a plain value."""
    if not callable(thing):
        return None
    found = inspect.signature(thing).parameters.values()
    return [[own.name, own.kind.name, own.default is own.empty] for own in found]


def commands():
    from typer.main import get_command

    from windmaint.cli import app

    return {
        name: {own.opts[0]: own.required for own in command.params}
        for name, command in get_command(app).commands.items()
    }


def _exported():
    for package in pkgutil.walk_packages(import_module("windmaint").__path__, "windmaint."):
        for name in getattr(import_module(package.name), "__all__", []):
            yield f"{package.name}:{name}"


def _used_by_notebooks(root):
    for path in sorted(root.glob("notebooks/**/*.ipynb")):
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(own["source"]) for own in cells if own["cell_type"] == "code")
        nodes = list(ast.walk(ast.parse(code)))
        imported = {
            alias.asname or alias.name: f"{node.module}:{alias.name}"
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.module.startswith("windmaint")
            for alias in node.names
        }
        yield from imported.values()
        for node in nodes:
            owner = imported.get(ast.unparse(node.value)) if isinstance(node, ast.Attribute) else ""
            if owner:
                yield f"{owner}.{node.attr}"


def _ours(hint):
    """Our own classes in a type hint."""
    if inspect.isclass(hint) and hint.__module__.startswith("windmaint."):
        yield hint
    for inner in get_args(hint):
        yield from _ours(inner)


def _handed_out(thing, seen):
    """The classes that `thing` returns or holds, and those that they hold in turn."""
    members = vars(thing).items() if inspect.isclass(thing) else []
    getters = [
        getattr(member, "fget", None) or getattr(member, "func", None)
        for name, member in members
        if not name.startswith("_")
    ]
    for source in [thing, *filter(None, getters)]:
        hints = get_type_hints(source)
        for hint in hints.values() if inspect.isclass(source) else [hints.get("return")]:
            for found in _ours(hint):
                if found not in seen:
                    seen.add(found)
                    yield f"{found.__module__}:{found.__name__}"
                    yield from _handed_out(found, seen)


def _results(within=True):
    """The results of the three commands, with all that can be reached from them."""
    seen = set()
    for name in getattr(farm := import_module("windmaint.farm"), "__all__", []):
        yield from islice(_handed_out(getattr(farm, name), seen), None if within else 1)


def _with_members(address):
    yield address
    if inspect.isclass(thing := resolve(address)):
        for name in {*filter(lambda name: hasattr(thing, name), vars(thing)), *fields(thing)}:
            if not name.startswith(("_", "model_")):
                yield f"{address}.{name}"


if __name__ == "__main__":
    exported = sorted(_exported())
    used = {*exported, *_used_by_notebooks(Path(sys.argv[1])), *_results()}
    names = sorted({own for address in used for own in _with_members(address)})
    # Users get the classes within a result, but do not construct them.
    held = set(_results()) - {*exported, *_used_by_notebooks(Path(sys.argv[1])), *_results(False)}
    pins = {own: None if own in held else parameters(resolve(own)) for own in names}
    lines = [f"{json.dumps(own)}: {json.dumps(pin)}" for own, pin in pins.items()]
    print(f'{{"exported": {json.dumps(exported)},\n"commands": {json.dumps(commands())},')
    print('"names": {\n' + ",\n".join(lines) + "\n}}")
