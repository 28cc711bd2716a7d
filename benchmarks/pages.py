"""What the two table-making commands share."""

import importlib
import re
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


def table_lines(rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(cell.replace('|', '∣') for cell in row)} |\n" for row in rows)


def rewrite(page: str, header: Sequence[str], topic: str, rows: Iterable[Sequence[str]]) -> None:
    """Print one topic's rows, and put them in place of its old ones on a page of the manual."""
    path = HERE.parent / "docs" / page
    text, _, table = path.read_text("utf-8").partition(MARK)
    blocks = dict(
        re.findall(r"^\| \*\*(.+?)\*\* \|.*\n((?:\| (?!\*\*).*\n)*)", table, re.MULTILINE)
    )
    blocks[title := topic.replace("_", " ").capitalize()] = table_lines(rows)
    print(title, blocks[title], sep="\n", flush=True)
    table = table_lines([header, ["---"] * len(header)])
    for title, lines in sorted(blocks.items()):
        table += table_lines([[f"**{title}**", *[""] * (len(header) - 1)]]) + lines
    path.write_text(f"{text}{MARK}\n{table}", "utf-8")
