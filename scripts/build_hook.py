"""Fill the sdist and the wheel with the project's own files, and with no others."""

import runpy
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class OwnFilesHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict) -> None:
        if version == "editable":  # That install reads its checkout.
            return
        root = Path(self.root)
        copies = runpy.run_path(str(root / "src/windmaint/copies.py"))
        names, included = copies["sources"](root), build_data["force_include"]
        if self.target_name == "sdist":
            included |= {str(root / name): name for name in names}
            return
        package = [name for name in names if name.startswith("src/windmaint/")]
        included |= {str(root / name): name.removeprefix("src/") for name in package}
        # The wheel also carries the whole compendium, for `windmaint new`.
        self.scratch = tempfile.TemporaryDirectory()
        template = Path(self.scratch.name, copies["TEMPLATE"].name)
        template.write_bytes(copies["pack"](copies["collect"](root, names)))
        included[str(template)] = f"windmaint/{template.name}"
