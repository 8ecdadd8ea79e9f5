"""Rewrite the parts of the docs that come from results and docstrings: ``make docs``."""

import inspect
import re
import textwrap
from pathlib import Path
from typing import get_type_hints
from zipfile import ZipFile

import pandas as pd

from windmaint import farm

ROOT = Path(__file__).parents[1]


def readme() -> str:
    """README.md with the headline findings of the committed run between their markers."""
    with ZipFile(ROOT / "reference.zip") as committed:
        findings = pd.read_csv(committed.open("results/findings.csv")).query("headline")
    lines = []
    for row in findings.itertuples():
        notebook = Path(row.notebook).name
        number = re.findall(r"\d+", notebook)[0]
        lines.append(f"- {row.statement} ([{number}](executed/{notebook}))\n")
    text = (ROOT / "README.md").read_text("utf-8")
    before, rest = text.split("<!-- findings -->\n")
    after = rest.partition("<!-- end of findings -->")[2]
    return f"{before}<!-- findings -->\n{''.join(lines)}<!-- end of findings -->{after}"


def reference() -> str:
    """docs/api.md: each function of `windmaint.farm`, and what its result offers."""
    blocks = [
        "# The farm in Python",
        "<!-- Written by `make docs` from the docstrings. -->",
        "`from windmaint import farm` gives the three commands as functions, with the same checks. "
        "Bad input raises a `ValueError` that names the cause.",
    ]
    for function in (farm.fit, farm.plan, farm.monitor):
        result = get_type_hints(function)["return"]
        blocks += [
            f"## `farm.{function.__name__}`",
            f"```text\n{function.__name__}(\n{_arguments(function)}\n)\n```",
            _markdown(function),
            f"### The result of `{function.__name__}`",
            _markdown(result),
            "\n".join(_members(result)),
        ]
    return "\n\n".join(blocks) + "\n"


def _arguments(function: object) -> str:
    signature = inspect.signature(function)
    bare = [own.replace(annotation=own.empty) for own in signature.parameters.values()]
    text = str(inspect.Signature(bare))[1:-1]
    return textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")


def _markdown(documented: object) -> str:
    """A docstring in NumPy's style, with each section as a list and its examples as code."""
    paragraphs = []
    for paragraph in inspect.getdoc(documented).replace("``", "`").split("\n\n"):
        title, *lines = paragraph.splitlines()
        if not lines or set(lines[0]) != {"-"}:
            paragraphs.append(paragraph)
        elif title == "Examples":
            paragraphs.append("\n".join(["```pycon", *lines[1:], "```"]))
        else:
            entries = re.findall(r"(?m)^(\S.*)\n((?: {4}.*\n?)+)", "\n".join(lines[1:]))
            items = [f"- `{name}`: {' '.join(text.split())}" for name, text in entries]
            paragraphs += [f"**{title}**", "\n".join(items)]
    return "\n\n".join(paragraphs)


def _members(result: type) -> list[str]:
    lines = []
    for name, member in vars(result).items():
        if not name.startswith("_") and (inspect.isroutine(member) or isinstance(member, property)):
            summary = (inspect.getdoc(member) or "").partition("\n\n")[0].replace("\n", " ")
            call = "()" if inspect.isfunction(member) else ""
            if summary:
                lines.append(f"- `{name}{call}`: {summary.replace('``', '`')}")
    return lines


PAGES = {"README.md": readme, "docs/api.md": reference}

if __name__ == "__main__":
    for name, write in PAGES.items():
        (ROOT / name).write_text(write(), "utf-8")
