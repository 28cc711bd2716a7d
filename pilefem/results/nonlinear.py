"""The result of a nonlinear static analysis."""

from dataclasses import dataclass

from pilefem.results.static import StaticResult
from pilefem.results.table import Table


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class NonlinearStaticResult(StaticResult):
    """The state at the end of the last stage, and the way there."""

    @property
    def curve(self) -> Table:
        """Loads, movements and the sharing of load, at rest and after each step."""
        return self.tables["curve"]

    @property
    def interfaces(self) -> Table:
        """Slip, gaps and yield, patch by patch."""
        return self._table("interfaces")
