import argparse
import os
import platform

from benchmarks import exploring, files, kernel, waiting, workflow
from benchmarks.ratios import HEADER

PARTS = {
    "kernel": kernel.ratios,
    "runs": files.storing_and_measuring,
    "census": files.a_million_rows,
    "explore": exploring.ratios,
    "study": lambda: workflow.page_alone(repeats=3),
    "jobs": lambda: workflow.against_empty_jobs(workflow.ONE_SCENARIO, repeats=3),
    "realizations": lambda: workflow.ten_times("scenario", 20, repeats=3),
    "waiting": waiting.ratios,
    "paper": lambda: workflow.against_empty_jobs({"checks": []}, repeats=1),
}

parser = argparse.ArgumentParser(prog="make bench", description="Speed and memory as ratios.")
parser.add_argument(
    "--only", nargs="+", choices=PARTS, default=list(PARTS)[:-1], help="default: all but paper"
)
parts = parser.parse_args().only
print(
    f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n\n{HEADER}"
)
for part in parts:
    for ratio in PARTS[part]():
        print(ratio.row(), flush=True)
