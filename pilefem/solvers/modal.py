"""Natural periods and mode shapes."""

from pydantic import Field

from pilefem._core.errors import warn
from pilefem._core.spec import Count
from pilefem.model.model import Model
from pilefem.results.modal import ModalResult, modal_result
from pilefem.solvers.base import Solver
from pilefem.solvers.modes import natural_modes


class Modal(Solver[ModalResult]):
    """The lowest undamped `modes`, at initial stiffness.

    Boundary elements enter with the ground's static stiffness and without its mass.
    """

    modes: Count = Field(default=6, kw_only=False)

    def _solve(self, model: Model) -> ModalResult:
        system = model.assemble(dynamic=True)
        found = natural_modes(system, self.modes)
        if len(found.frequencies) < self.modes and "modes" in self.model_fields_set:
            warn(f"the model has only {len(found.frequencies)} modes")
        return modal_result(system, *found)
