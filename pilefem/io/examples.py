"""The bundled cases."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pilefem._core.errors import InputError, suggestion
from pilefem.io.atomic import staging
from pilefem.io.case.section import folded

_PACKAGE = Path(__file__).parent.parent
_FIRST = "piled_raft"


def example_titles() -> dict[str, str]:
    """The title of each bundled case, by name; the one to start with comes first."""
    cases = sorted(_folder().glob("*.toml"), key=lambda case: (case.stem != _FIRST, case.stem))
    return {case.stem: _document(case).get("title", "") for case in cases}


def write_example(name: str, folder: Path) -> list[str]:
    """Copy a case and the files that it names into a folder, and return their names."""
    known, name = example_titles(), folded(name).removesuffix(".toml")
    if name not in known:
        raise InputError(f"there is no example '{name}'; {suggestion(name, known)}")
    case = _folder() / f"{name}.toml"
    named = set(_strings(_document(case)))
    sources = [case, *(file for file in sorted(_folder().iterdir()) if file.name in named)]
    for source in sources:
        target = folder / source.name
        if target.exists() and (target.is_dir() or target.read_bytes() != source.read_bytes()):
            raise InputError(
                "is already here and differs from the example; rename or remove it first",
                file=source.name,
            )
    with staging(folder) as stage:
        for source in sources:
            (stage / source.name).write_bytes(source.read_bytes())
    return [source.name for source in sources]


def _folder() -> Path:
    """A wheel carries the examples inside the package; a checkout has them beside it."""
    bundled = _PACKAGE / "_examples"
    return bundled if bundled.is_dir() else _PACKAGE.parent / "examples"


def _document(case: Path) -> dict[str, Any]:
    return tomllib.loads(case.read_text("utf-8"))


def _strings(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings(item)
