"""What to plot from a result's tables. Drawing it is the job of `pilefem.io`."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Chart:
    """Columns `values` of one table against its column `against`.

    A "curve" has `against` across; a "profile" has it running down, as depth does; "bars" take
    it as labels; a "histogram" counts `values` and ignores it; "bins" take it as the centres of
    equal bins, with the first of `values` as bars and the rest as curves. `group` names a column
    whose values split the rows into separate lines, such as one per pile. `log` names the axes,
    as drawn, that are logarithmic.
    """

    title: str
    table: str
    against: str
    values: tuple[str, ...]
    kind: Literal["curve", "profile", "bars", "histogram", "bins"] = "curve"
    group: str | None = None
    log: Literal["", "x", "y", "xy"] = ""
