"""The folder that `pilefem run` fills.

A hidden manifest lists what the last run wrote, with checksums. Only those files, while they are
unchanged, are ever replaced or removed; so are summary.json and report.html, whose names are fixed.
"""

import hashlib
import json
import os
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from pilefem._core.errors import InputError, warn
from pilefem.io.atomic import files_in, staging
from pilefem.io.csv_export import write_csv
from pilefem.io.report.page import report_html
from pilefem.io.storage import write_archive
from pilefem.io.summary import write_summary
from pilefem.results.result import Result

MANIFEST = ".pilefem-outputs.json"
_MANIFEST_VERSION = 1


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot take results, before time is spent on a solve."""
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing} is not a folder; name a folder", "--out")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing} cannot be written to; choose another folder", "--out")


def write_outputs(result: Result, folder: Path) -> None:
    """Replace the earlier run's files with this result's, all at once."""
    ours = _own_files(folder)
    with staging(folder, ours) as stage:
        names = _Names(folder, ours)
        write_summary(result, stage / "summary.json")
        (stage / "report.html").write_text(report_html(result), "utf-8")
        write_archive(result, stage / f"{names.free('result', '.npz')}.npz")
        _write_data(result, "", stage, names)
        for name, case in result.cases.items():
            _write_data(case, f"{name}-", stage, names)
        checksums = {name: _checksum(stage / name) for name in files_in(stage)}
        manifest = {"format_version": _MANIFEST_VERSION, "files": checksums}
        (stage / MANIFEST).write_text(json.dumps(manifest, indent=1))


def remove_outputs(folder: Path) -> None:
    """Remove an earlier run's files, and its folder if nothing else is in it."""
    if (folder / MANIFEST).is_file():
        with staging(folder, [*_own_files(folder), MANIFEST]):
            pass
        with suppress(OSError):
            folder.rmdir()


class _Names:
    """File names that clash with neither the user's files nor each other, in any letter case."""

    def __init__(self, folder: Path, ours: set[str]) -> None:
        own_entries = {name.partition("/")[0] for name in ours}
        self.foreign = {p.name.lower() for p in folder.iterdir() if p.name not in own_entries}
        self.taken: set[str] = set()

    def free(self, wanted: str, *endings: str) -> str:
        """A stem that is free with each of the endings."""
        base = re.sub(r"[^\w-]+", "_", wanted).strip("_-")[:60] or "table"
        for number in count(1):
            stem = base if number == 1 else f"{base}-{number}"
            names = {f"{stem}{ending}".lower() for ending in endings}
            if not names & (self.taken | self.foreign):
                break
        self.taken |= names
        if f"{base}{endings[0]}".lower() in self.foreign:
            warn(
                f"{base}{endings[0]} in the output folder is your own or was edited, so it is "
                f"kept; the new results are in {stem}{endings[0]}"
            )
        return stem


def _write_data(result: Result, prefix: str, stage: Path, names: _Names) -> None:
    for name, table in result.tables.items():
        write_csv(table, stage / f"{names.free(prefix[-30:] + name, '.csv')}.csv")
    if result.scene is None or not result.scene.cells:
        return
    from pilefem.io.vtk import frames_folder, write_grid, write_series

    stem = f"{prefix[-30:]}result"
    write_grid(result.scene, result.scene.fields, stage / f"{names.free(stem, '.vtu')}.vtu")
    if result.scene.times is not None:
        write_series(result.scene, stage / f"{names.free(stem, '.pvd', frames_folder(''))}.pvd")


def _own_files(folder: Path) -> set[str]:
    """What the manifest lists, lies inside the folder, and is as it was written."""
    try:
        listed = json.loads((folder / MANIFEST).read_text())["files"]
        return {
            name
            for name, checksum in listed.items()
            if re.fullmatch(r"([\w-]+/)?[\w-]+\.\w+", name)
            and (folder / name).is_file()
            and _checksum(folder / name) == checksum
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return set()


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
