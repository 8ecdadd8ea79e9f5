"""Run one stage of dvc.yaml: ``python src/run_stage.py STAGE``.

A script rather than a command, so that a stage always runs the code beside it, which is what DVC
tracks, even where another copy of windmaint is installed. Any Python 3 can start it, from any
shell: it hands the work to the interpreter that has our dependencies.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

SOURCES = Path(__file__).resolve().parent
#: dvc.yaml tries ``python``, and then ``python3`` with this flag, for systems that have only that.
FALLBACK = "--if-no-python"
_HANDED_OVER = "--here"


def interpreter(root: Path) -> str | None:
    """That of the project's .venv, or else of the DVC that called us, where the system shows it."""
    for python in (root / ".venv/bin/python", root / ".venv/Scripts/python.exe"):
        if python.is_file():
            return str(python)
    process = os.getppid()
    for _ in range(2):  # A shell may lie between.
        try:
            program = os.fsdecode(Path(f"/proc/{process}/cmdline").read_bytes().split(b"\0")[0])
            status = Path(f"/proc/{process}/status").read_text()
        except OSError:
            return None
        if Path(program).name.startswith("python"):
            return shutil.which(program)
        process = int(status.split("PPid:")[1].split()[0])
    return None


def _python_has_run() -> bool:
    """Whether ``python`` is a Python 3, so that the stage itself has failed."""
    python = shutil.which("python")
    test = "import sys; sys.exit(sys.version_info[0] < 3)"
    return bool(python) and not subprocess.call([str(python), "-c", test])


def main(arguments: list[str]) -> int:
    if arguments[:1] == [FALLBACK]:
        return 1 if _python_has_run() else main(arguments[1:])
    if arguments[:1] == [_HANDED_OVER]:
        arguments = arguments[1:]
    elif (python := interpreter(SOURCES.parent)) and python != sys.executable:
        command = [python, __file__, _HANDED_OVER, *arguments]
        if os.name == "posix":
            os.execv(python, command)
        return subprocess.call(command)  # Windows cannot replace a process.
    # Our matrices are small, so threads only fight the workers for the cores.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Kernels and workers are new processes, and have to find the same code.
    search_path = [str(SOURCES), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, search_path))

    from windmaint.pipeline import runner

    return runner.main(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
