"""Let a package offer names that load on first use, which keeps the commands quick to start."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path


def exports(package: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The ``__getattr__`` and ``__dir__`` of a `package` that imports under ``TYPE_CHECKING``."""

    @cache
    def homes() -> dict[str, str]:
        nodes = ast.walk(ast.parse(Path(str(sys.modules[package].__file__)).read_bytes()))
        imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        return {alias.name: str(node.module) for node in imports for alias in node.names}

    def find(name: str) -> object:
        if name not in homes():
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(homes()[name]), name)

    return find, lambda: list(sys.modules[package].__all__)
