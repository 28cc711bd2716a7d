"""Time pilefem beside its peers, and regenerate the table in docs/performance.md.

    python benchmarks/compare.py            all topics
    python benchmarks/compare.py TOPIC...   those topics only

Install the peers with `pip install ".[peers]"`, and keep the machine otherwise idle.
"""

import sys
import warnings

from pages import rewrite, topics
from speed.row import Row

import pilefem as pf

HEADER = ("Work", "Against", "Measured", "Target", "Details")


def cells(row: Row) -> tuple[str, ...]:
    verdict = "met" if row.met else "**missed**"
    return row.work, row.against, row.measured, f"{row.target}: {verdict}", row.details


def main(chosen: list[str]) -> None:
    warnings.simplefilter("ignore", pf.ModelWarning)
    for name, module in topics("speed", chosen):
        rewrite("performance.md", HEADER, name, map(cells, module.rows()))


if __name__ == "__main__":
    main(sys.argv[1:])
