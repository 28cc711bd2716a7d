"""Case tables of basements and nonlinear static analysis."""

from pilefem._core.errors import warn
from pilefem.io.case.draft import Analysis, AnalysisReader, Draft, TableReader
from pilefem.io.case.section import Section
from pilefem.model.basement import Basement
from pilefem.model.loads import Load
from pilefem.model.model import Model


def _basement(section: Section, draft: Draft) -> None:
    draft.components.append(section.build(Basement))


def _nonlinear_static(section: Section, draft: Draft) -> Analysis:
    from pilefem.solvers.nonlinear.static import NonlinearStatic

    return section.build(NonlinearStatic)


def static_or_limited(linear: Analysis, model: Model) -> Analysis:
    """The analysis of a "static" case: nonlinear if it gives any limits, so none is ignored."""
    holders = (*model.components, *(model.ground.layers if model.ground else ()))
    if all(getattr(holder, "limits", None) is None for holder in holders):
        return linear
    from pilefem.solvers.nonlinear.static import NonlinearStatic

    if len(cases := {each.case: None for each in model.components if isinstance(each, Load)}) > 1:
        warn(
            f"with limits, each load case ({', '.join(cases)}) starts from rest, and their results "
            "cannot be added; give loads that act together one case, or apply them in turn with "
            'type = "nonlinear-static" and stages'
        )
    return NonlinearStatic()


TABLES: dict[str, TableReader] = {"basement": _basement}
ANALYSES: dict[str, AnalysisReader] = {"nonlinear-static": _nonlinear_static}
