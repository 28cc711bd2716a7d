"""Run every comparison with an outside value, and regenerate docs/validation.md.

python benchmarks/validate.py            all topics
python benchmarks/validate.py TOPIC...   those topics only
"""

import sys
import warnings

from pages import rewrite, topics
from validation.row import Row

import pilefem as pf

HEADER = ("Quantity", "Reference", "Its value", "pilefem", "Difference", "Allowed")


def difference(row: Row) -> float:
    return row.ours - row.reference if row.absolute else row.ours / row.reference - 1


def missed(row: Row) -> bool:
    return row.tolerance is not None and not abs(difference(row)) <= row.tolerance


def cells(row: Row) -> tuple[str, ...]:
    scale, unit = (1, "") if row.absolute else (100, "%")
    allowed = "" if row.tolerance is None else f"{scale * row.tolerance:g}{unit}"
    return (
        row.quantity,
        row.source,
        f"{row.reference:.5g}",
        f"{row.ours:.5g}",
        f"{scale * difference(row):+.3g}{unit}",
        allowed + " **missed**" * missed(row),
    )


def main(chosen: list[str]) -> None:
    warnings.simplefilter("ignore", pf.ModelWarning)
    for name, module in topics("validation", chosen):
        rewrite("validation.md", HEADER, name, map(cells, module.rows()))


if __name__ == "__main__":
    main(sys.argv[1:])
