"""The twelve composite foundations of the example, on the default mesh, by the wall clock."""

import time
from collections.abc import Iterator

from validation.composite import TWELVE

import pilefem as pf
from speed.row import Row


def rows() -> Iterator[Row]:
    limits = TWELVE["LIMITS"]
    models = [TWELVE["foundation"](case, limits, limits) for case in TWELVE["PAPER"]]
    TWELVE["solve"](models[0])  # compiles
    start = time.perf_counter()
    for model in models:
        TWELVE["solve"](model.replace(mesh=pf.Mesh()))
    seconds = time.perf_counter() - start
    work = "Twelve composite foundations with slip and separation"
    yield Row(work, "", f"{seconds:.0f} s", "under 300 s", seconds < 300)
