"""The tables and analyses that most cases use."""

from pilefem.ground.layers import Ground
from pilefem.io.case.draft import Analysis, AnalysisReader, Draft, TableReader
from pilefem.io.case.loads import add_loads
from pilefem.io.case.nonlinear import static_or_limited
from pilefem.io.case.piles import add_piles
from pilefem.io.case.section import Section
from pilefem.model.component import Component
from pilefem.model.ground_models import BoundaryElements, LoadTransfer, NearAndFarField
from pilefem.model.mesh import Mesh
from pilefem.model.raft import Raft
from pilefem.model.supports import Joint, RigidLink, Support
from pilefem.solvers.static import Static


def _ground(section: Section, draft: Draft) -> None:
    if "boring_log" in section:
        from pilefem.io.case.site import logged_ground

        draft.settings["ground"] = logged_ground(section)
        return
    section.allow(*Ground.model_fields, "boring_log")
    if isinstance(layer := section.values.get("layers"), dict):  # headed with single brackets
        section.values["layers"] = [layer]
    draft.settings["ground"] = section.build(Ground)


def _mesh(section: Section, draft: Draft) -> None:
    draft.settings["mesh"] = section.build(Mesh)


def _ground_model(section: Section, draft: Draft) -> None:
    draft.settings["ground_model"] = draft.typed(section, "GROUND_MODELS")


def _component(kind: type[Component]) -> TableReader:
    return lambda section, draft: draft.components.append(section.build(kind))


def _static(section: Section, draft: Draft) -> Analysis:
    return static_or_limited(section.build(Static), draft.model())


def _impedance(section: Section, _: Draft) -> Analysis:
    from pilefem.solvers.impedance import Impedance

    return section.build(Impedance)


def _harmonic(section: Section, _: Draft) -> Analysis:
    from pilefem.solvers.harmonic import Harmonic

    return section.build(Harmonic)


TABLES: dict[str, TableReader] = {
    "ground": _ground,
    "raft": _component(Raft),
    "piles": add_piles,
    "loads": add_loads,
    "supports": _component(Support),
    "links": _component(RigidLink),
    "joints": _component(Joint),
    "mesh": _mesh,
    "ground_model": _ground_model,
}
GROUND_MODELS = {
    "boundary-elements": lambda section, _: section.build(BoundaryElements),
    "load-transfer": lambda section, _: section.build(LoadTransfer),
    "near-and-far-field": lambda section, _: section.build(NearAndFarField),
}
ANALYSES: dict[str, AnalysisReader] = {
    "static": _static,
    "impedance": _impedance,
    "harmonic": _harmonic,
}
