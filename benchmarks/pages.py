"""What the two table-making commands share."""

import importlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType

HERE = Path(__file__).parent
MARK = "<!-- The table below is generated. -->\n"


def topics(folder: str, chosen: Sequence[str]) -> Iterator[tuple[str, ModuleType]]:
    """The modules of a folder that yield rows: the chosen ones, or all."""
    files = sorted((HERE / folder).glob("*.py"))
    known = [file.stem for file in files if "\ndef rows(" in file.read_text("utf-8")]
    if set(chosen) - set(known):
        raise SystemExit(f"the topics are: {', '.join(known)}")
    for name in chosen or known:
        yield name, importlib.import_module(f"{folder}.{name}")


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(c.replace('|', '∣') for c in line)} |\n" for line in lines)


def rewrite(page: str, table: str) -> None:
    """Replace what follows the mark on a page of the manual."""
    path = HERE.parent / "docs" / page
    text = path.read_text("utf-8").partition(MARK)[0]
    path.write_text(f"{text}{MARK}\n{table}", "utf-8")
