"""Run every example, and every Python block and whole case file in the manual.

The Python blocks of one page run in order, as one script. Each job gets a folder of its own that
holds the bundled cases.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SMALLER = {"pier_reliability_study.py": ["--samples", "16"]}


class Job(NamedTuple):
    name: str
    file: str
    text: str | None = None
    """The file's content; None for one of the examples."""


def jobs() -> Iterator[Job]:
    for path in sorted((ROOT / "examples").iterdir()):
        if path.suffix in (".py", ".toml"):
            yield Job(f"examples/{path.name}", path.name)
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        page, text = str(path.relative_to(ROOT)), path.read_text("utf-8")
        if script := "\n".join(blocks(text, "python")):
            yield Job(page, "page.py", script)
        for number, case in enumerate(blocks(text, "toml"), 1):
            if "[analysis]" in case:
                yield Job(f"{page}, case {number}", "page.toml", case)


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def run(job: Job) -> bool:
    command = [job.file, *SMALLER.get(job.file, [])]
    if job.file.endswith(".toml"):
        command = ["-m", "pilefem", "run", job.file, "--out", "results"]
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
        if job.text is not None:
            Path(folder, job.file).write_text(job.text, "utf-8")
        done = subprocess.run(
            [sys.executable, *command],
            cwd=folder,
            capture_output=True,
            text=True,
            env={**os.environ, "MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1"},
        )
    verdict = f"FAILED\n{done.stdout[-1000:]}{done.stderr[-2000:]}" if done.returncode else "ok"
    print(f"{job.name} ({time.monotonic() - start:.0f} s): {verdict}", flush=True)
    return not done.returncode


if __name__ == "__main__":
    chosen = [job for job in jobs() if all(word in job.name for word in sys.argv[1:])]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        sys.exit(0 if all(list(pool.map(run, chosen))) else 1)
