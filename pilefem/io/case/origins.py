"""Where a case's parts came from, so that errors and warnings can point there."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from pilefem._core.errors import InputError, place, warn
from pilefem._core.spec import Spec
from pilefem.io.tables import Row


@dataclass
class Origins:
    """The case `file`, and the table rows of its `piles` (by number) and point `loads`."""

    file: str = ""
    piles: dict[int, Row] = field(default_factory=dict)
    loads: list[Row] = field(default_factory=list)

    def traced(self, error: InputError) -> InputError:
        """An error about the model, pointing at the rows of the piles or loads that it names."""
        rows = [] if error.file else self._rows_named(error)
        if not rows:
            return error.within(file=self.file)
        first, *others = rows[:2]
        lines = f"line {first.line}" + "".join(
            f" and line {row.line}" + f" of {row.file}" * (row.file != first.file) for row in others
        )
        counting = " (piles count from 0, in row order)" * bool(_numbers(error))
        return InputError(error.problem + counting, lines, first.file)

    def _rows_named(self, error: InputError) -> list[Row]:
        if numbers := _numbers(error):
            return [self.piles[number] for number in numbers if number in self.piles]
        if error.key.startswith("loads"):
            rows: Iterable[Row] = self.loads
        else:
            rows = self.piles.values() if "the pile at" in error.problem else ()
        return [row for row in rows if _place(row) in error.problem]


def _place(row: Row) -> str:
    return place(float(row.values[axis]) for axis in "xy")


def _numbers(error: InputError) -> list[int]:
    return [int(number) for number in re.findall(r"\bpile (\d+) at", error.problem)]


def warn_by_key(value: object, key: str, skip: Iterable[str] = ()) -> None:
    """Repeat the cautions of an object and its parts, each under its key path."""
    for path, caution in _cautions(value, key, set(skip)):
        if path:
            warn(f"{path}: {caution}")


def _cautions(value: object, key: str, skip: set[str]) -> Iterator[tuple[str, str]]:
    if isinstance(value, Spec):
        yield from ((key, caution) for caution in value.cautions())
        for name, item in vars(value).items():
            if name not in skip:
                yield from _cautions(item, f"{key}.{name}".lstrip("."), set())
    elif isinstance(value, list | tuple) and value and isinstance(value[0], Spec):
        for number, item in enumerate(value):
            yield from _cautions(item, f"{key}[{number}]", set())


def distinct(warnings: Iterable[str]) -> tuple[str, ...]:
    """Each warning once, in the form that says most about where it arose."""
    given = dict.fromkeys(warnings)
    tails = {each[cut.end() :] for each in given for cut in re.finditer(": ", each)}
    return tuple(each for each in given if each not in tails)
