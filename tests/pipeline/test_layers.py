"""Imports run downwards only. pyproject.toml lists the layers; any other package is a study."""

import re
import tomllib

import grimp


def test_the_layers_hold(root, run):
    assert "0 broken" in run("lint-imports --no-cache", root)


def test_a_study_stands_alone_between_the_joining_work_and_our_methods(root):
    settings = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    listed = [f"windmaint.{name}" for name in re.findall(r"\w+", " ".join(layers))]
    graph = grimp.build_graph("windmaint", cache_dir=None)
    for anywhere in graph.find_modules_directly_imported_by("windmaint.aliases"):
        graph.remove_import(importer="windmaint.aliases", imported=anywhere)
    studies = graph.find_children("windmaint") - set(listed)
    assert len(studies) >= 4
    farm = listed.index("windmaint.farm")
    for study in studies:
        for above in {*listed[: farm + 1], *studies} & graph.modules - {study}:
            assert not graph.chain_exists(study, above, as_packages=True), (study, above)
        for below in listed[farm:]:
            assert not graph.chain_exists(below, study, as_packages=True), (below, study)


def test_the_compendium_does_not_name_the_report(root):
    for path in root.glob("src/windmaint/compendium/*.py"):
        assert "windmaint.report" not in path.read_text("utf-8")
