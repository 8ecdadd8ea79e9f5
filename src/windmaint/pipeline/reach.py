"""Follow names through the source, without running it, to all that a piece of code can use.

The unit is a top-level definition, not a module: code that takes `GeneticAlgorithm` from
``windmaint.optimisers`` reaches ``genetic.py``, and not the other optimisers beside it.
"""

import ast
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from windmaint.aliases import MOVED_MODULES, new_address
from windmaint.validation import InputError

#: The parts of a dotted name.
Names = tuple[str, ...]
#: A module, and the attributes taken from it in turn.
Address = tuple[str, Names]


@dataclass
class Uses:
    """What one statement holds. A function `given_to_cached` is not among its `names`."""

    names: dict[Names, None] = field(default_factory=dict)  # a set that keeps its order
    given_to_cached: list[Names] = field(default_factory=list)
    strings: set[str] = field(default_factory=set)
    calls: list[ast.Call] = field(default_factory=list)

    def collect(self, node: ast.AST) -> None:
        if names := _dotted(node):
            self.names[names] = None
            return
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            self.strings.add(node.value)
        elif isinstance(node, ast.Call):
            self.calls.append(node)
            if called(node) == "cached" and node.args and (function := _dotted(node.args[0])):
                self.given_to_cached.append(function)
                children.remove(node.args[0])
        for child in children:
            self.collect(child)


class Module:
    """The code of a file or a notebook, indexed by the names that it binds."""

    def __init__(self, name: str, path: Path, code: str) -> None:
        self.name, self.path, self.folder = name, path, path.parent
        self._uses: dict[ast.stmt, Uses] = {}
        try:
            self.tree = ast.parse(code)
        except SyntaxError as error:
            raise InputError(f"{path.name}: {error.msg}: {(error.text or '').strip()}") from None

    def uses(self, statement: ast.stmt) -> Uses:
        """What a `statement` of this module holds. Many stages ask, so it is walked only once."""
        if statement not in self._uses:
            self._uses[statement] = Uses()
            self._uses[statement].collect(statement)
        return self._uses[statement]

    @cached_property
    def definitions(self) -> dict[str, list[ast.stmt]]:
        """The statements that bind each name. Those that bind none stand under ``""``."""
        definitions = defaultdict(list)
        for statement in self.tree.body:
            for name in _bound_names(statement) or [""]:
                definitions[name].append(statement)
        return dict(definitions)

    @cached_property
    def imports(self) -> dict[str, list[Address]]:
        """What each imported name stands for, wherever in the file it is imported."""
        imports: dict[str, list[Address]] = defaultdict(list)
        for statement in _statements(self.tree):
            if isinstance(statement, ast.ImportFrom):
                package = self.name + ".__init__" if self.path.stem == "__init__" else self.name
                parent = package.split(".")[: -statement.level] if statement.level else []
                origin = ".".join([*parent, *filter(None, [statement.module])])
                for alias in statement.names:
                    imports[alias.asname or alias.name].append((origin, (alias.name,)))
            elif isinstance(statement, ast.Import):
                for alias in statement.names:
                    target = alias.name if alias.asname else alias.name.partition(".")[0]
                    imports[alias.asname or target].append((target, ()))
        return dict(imports)


class Sources:
    """The modules under some folders, each parsed when it is first asked for."""

    def __init__(self, *folders: Path) -> None:
        self._folders = folders
        self._modules: dict[str, Module | None] = {}

    def get(self, name: str) -> Module | None:
        """None for a library's module."""
        if name not in self._modules:
            self._modules[name] = self._read(name)
        return self._modules[name]

    def _read(self, name: str) -> Module | None:
        for folder in self._folders:
            base = folder.joinpath(*name.split("."))
            for path in (base / "__init__.py", base.with_suffix(".py")):
                if path.is_file():
                    return Module(name, path, path.read_text("utf-8"))
        successor = MOVED_MODULES.get(name.removeprefix("windmaint."))
        return self.get(f"windmaint.{successor}") if successor else None


class Reach:
    """The `files`, `strings` and `calls` that the code passed to `add` can get to.

    A function given to ``cached`` is not followed if `is_stage` says that a stage stores its
    tables. It joins `experiments` instead.
    """

    def __init__(self, sources: Sources, is_stage: Callable[[Module, str], bool]) -> None:
        self.files: set[Path] = set()
        self.strings: set[tuple[Path, str]] = set()
        self.calls: list[ast.Call] = []
        self.experiments: list[tuple[Module, str]] = []
        self._sources, self._is_stage = sources, is_stage
        self._seen: set[tuple[Module, str]] = set()

    def add(self, module: Module, name: str) -> None:
        """Follow the definition of `name` in `module`; ``"*"`` stands for all of them."""
        if (module, name) in self._seen:
            return
        self._seen.add((module, name))
        self.files.add(module.path)
        if name == "*":
            for own in module.definitions:
                self.add(module, own)
            # A package offers what it imports; any other module only uses it.
            for imported in module.imports if module.path.stem == "__init__" else ["*"]:
                self._follow(module, (imported,))
            return
        self.add(module, "")
        if not name and "*" in module.imports:
            self._follow(module, ("*",))
        for statement in module.definitions.get(name, []):
            self._visit(module, statement)

    def _visit(self, module: Module, statement: ast.stmt) -> None:
        uses = module.uses(statement)
        self.strings.update((module.folder, text) for text in uses.strings)
        self.calls += uses.calls
        for names in uses.names:
            self._follow(module, names)
        for function in uses.given_to_cached:
            if not self._note_stage(module, function):
                self._follow(module, function)

    def _note_stage(self, module: Module, function: Names) -> bool:
        for home, name in self._locate(module, function, set()):
            if self._is_stage(home, name):
                self.experiments.append((home, name))
                return True
        return False

    def _follow(self, module: Module, names: Names) -> None:
        for home, name in self._locate(module, names, set()):
            self.add(home, name)

    def _locate(
        self, module: Module, names: Names, tried: set[Address]
    ) -> Iterator[tuple[Module, str]]:
        """Where a dotted name used in `module` is defined."""
        if not names:
            return
        if names[0] in module.definitions:
            yield module, names[0]
        for origin, taken in module.imports.get(names[0], []):
            if self._sources.get(origin):
                self.files.add(module.path)
                yield from self._enter((origin, taken + names[1:]), tried)

    def _enter(self, address: Address, tried: set[Address]) -> Iterator[tuple[Module, str]]:
        module, names = self._sources.get(address[0]), address[1]
        if module is None or address in tried:
            return
        tried.add(address)
        if not names or names[0] == "*":
            yield module, "*"
        else:
            if moved := new_address(address[0], names[0]):
                yield from self._enter((moved[0], (moved[1], *names[1:])), tried)
            yield from self._locate(module, names, tried)
            yield from self._enter((f"{module.name}.{names[0]}", names[1:]), tried)


def called(call: ast.Call) -> str:
    """The last part of the name that is called.

    >>> called(ast.parse("out.figure(plot)", mode="eval").body)
    'figure'
    """
    return getattr(call.func, "attr", None) or getattr(call.func, "id", "")


def _dotted(node: ast.AST) -> Names:
    """The parts of ``a.b.c``; nothing for any other expression."""
    if isinstance(node, ast.Name):
        return (node.id,)
    if isinstance(node, ast.Attribute) and (owner := _dotted(node.value)):
        return (*owner, node.attr)
    return ()


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for statement in getattr(node, block, []):
            yield statement
            yield from _statements(statement)


def _bound_names(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.Assign):
        targets = statement.targets
    elif isinstance(statement, ast.AnnAssign):
        targets = [statement.target]
    else:
        return []
    nodes = (node for target in targets for node in ast.walk(target))
    return [node.id for node in nodes if isinstance(node, ast.Name)]
