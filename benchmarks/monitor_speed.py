"""The command's time and memory on generated fleets.

    python benchmarks/monitor_speed.py --sizes 10 100

Each turbine has a CSV file with a year of ten-minute records, of which eight months are training.
"""

import json
import resource
import runpy
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import measured, print_table

from windmaint.compendium.project import project_path

DISTINCT = 5  # turbines, which larger fleets repeat


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: Path, folder: Path, workers: int) -> list[str]:
    """Turbines judged, CPU seconds, seconds on the clock, and the peak MB of all processes."""
    options = ["--train-until", "2025-10-01", "--workers", str(workers), "--json"]
    before = cpu_seconds()
    with measured(every_seconds=0.25) as usage:
        done = subprocess.run(
            [program, "monitor", folder, *options], capture_output=True, check=True
        )
    judged = len(json.loads(done.stdout)["turbines"])
    figures = cpu_seconds() - before, usage.seconds, usage.peak_mb - usage.start_mb
    return [str(judged), *(f"{figure:.1f}" for figure in figures)]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10, 100], help="turbine-years")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    program = Path(sys.executable).with_name("windmaint")
    scada = runpy.run_path(str(project_path("scripts/make_examples.py")))["scada"]
    years = [scada("", 365, 0 if seed else 8, seed) for seed in range(DISTINCT)]
    texts = [year.drop(columns="turbine").to_csv(index=False) for year in years]
    rows = []
    for size in options.sizes:
        with TemporaryDirectory() as scratch:
            for number in range(size):
                Path(scratch, f"T{number}.csv").write_text(texts[number % DISTINCT])
            rows.append(run(program, Path(scratch), options.workers))
    print_table(["Turbine-years", "CPU (s)", "Clock (s)", "Peak (MB)"], rows)


if __name__ == "__main__":
    main()
