"""summary.json: the headline values of a run, for other programs."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pilefem import __version__
from pilefem.results.result import Result

FORMAT_VERSION = 1


def write_summary(result: Result, path: Path) -> None:
    """Write strict JSON, with the analysis's own keys at the top level."""
    document = {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "title": result.title,
        "analysis": result.analysis,
        "choices": result.choices,
        "warnings": result.warnings,
    }
    document |= {key: value for key, value in result.summary.items() if key not in document}
    if result.cases:
        document["cases"] = {name: case.summary for name, case in result.cases.items()}
    document["units"] = result.units
    path.write_text(json.dumps(strict(document), indent=2, allow_nan=False) + "\n", "ascii")


def strict(value: Any) -> Any:
    """What any JSON reader accepts: a value that is not finite becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
