"""Time pilefem beside its peers, and regenerate the table in docs/performance.md.

    python benchmarks/compare.py            all topics, and write the page
    python benchmarks/compare.py TOPIC...   print those topics only

Install the peers with `pip install ".[peers]"`, and keep the machine otherwise idle.
"""

import os
import platform
import sys
import warnings

from pages import markdown_table, rewrite, topics
from speed.row import Row

import pilefem as pf

HEADER = ("Work", "Against", "Measured", "Target", "Details")


def cells(row: Row) -> tuple[str, ...]:
    verdict = "met" if row.met else "**missed**"
    return row.work, row.against, row.measured, f"{row.target}: {verdict}", row.details


def main(chosen: list[str]) -> None:
    warnings.simplefilter("ignore", pf.ModelWarning)
    lines = []
    for _, module in topics("speed", chosen):
        found = [cells(row) for row in module.rows()]
        print(markdown_table(HEADER, found), flush=True)
        lines += found
    if not chosen:
        machine = f"{os.cpu_count()} {platform.machine()} cores, Python {platform.python_version()}"
        rewrite("performance.md", f"Measured on {machine}.\n\n{markdown_table(HEADER, lines)}")


if __name__ == "__main__":
    main(sys.argv[1:])
