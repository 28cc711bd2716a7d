"""Where the interface has slipped, yielded or opened."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.elements.contact import ContactElement
from pilefem.model.interfaces.assembly import Interfaces
from pilefem.model.interfaces.mechanisms import Response
from pilefem.model.system import System
from pilefem.results.scene import Cells
from pilefem.results.static import StaticResult
from pilefem.results.table import Table

_UNITS = {"slip": "m", "gap": "m", "slipped": "", "yielded": "", "opened": ""}
_SHARES = ("slipped", "yielded", "opened")


def with_interface_results(
    result: StaticResult, system: System, interfaces: Interfaces, responses: Sequence[Response]
) -> StaticResult:
    """Add the table "interfaces", the same fields on the scene, and shares of area by part."""
    if not interfaces.count:
        return result
    assert result.scene is not None
    fields, elements = _patch_fields(interfaces, responses), interfaces.elements
    areas = np.concatenate([each.areas(system.points[each.nodes]) for each in elements])
    centres = np.concatenate([each.centres(system.points[each.nodes]) for each in elements])
    roles = np.repeat([each.role for each in elements], [len(each) for each in elements])
    columns = {
        "part": Quantity(roles),
        "x": Quantity(centres[:, 0], "m"),
        "y": Quantity(centres[:, 1], "m"),
        "depth": Quantity(0.0 - centres[:, 2], "m"),
        "area": Quantity(areas, "m²"),
        **{name: Quantity(values, _UNITS[name]) for name, values in fields.items()},
    }
    shares = {
        role: {
            f"{name}_share": float(np.average(fields[name], weights=areas * (roles == role)))
            for name in _SHARES
        }
        for role in dict.fromkeys(roles.tolist())
    }
    tips = [Cells("tips", "vertex", each.nodes[:, :1]) for each in elements if each.role == "tip"]
    cells = tuple(_painted(each, interfaces, fields) for each in (*result.scene.cells, *tips))
    return replace(
        result,
        summary={**result.summary, "interfaces": shares},
        tables={**result.tables, "interfaces": Table(columns)},
        scene=replace(result.scene, cells=cells),
    )


def _patch_fields(interfaces: Interfaces, responses: Sequence[Response]) -> dict[str, Array]:
    """The largest slip and gap on each patch, and the shares of it in each state."""
    fields = {name: np.zeros(interfaces.count) for name in _UNITS}
    for (mechanism, patches, _), response in zip(interfaces.slots, responses, strict=True):
        for name, values in response.fields.items():
            by_patch = values.reshape(mechanism.shape)
            found = by_patch.mean(axis=1) if name in _SHARES else by_patch.max(axis=1)
            fields[name][patches] = np.maximum(fields[name][patches], found)
    return fields


def _painted(cells: Cells, interfaces: Interfaces, fields: dict[str, Array]) -> Cells:
    """The cells with the fields of the patches that lie on them, and zeros on the rest."""
    role = {"piles": "shaft", "tips": "tip"}.get(cells.part, cells.part)
    painted: dict[str, Quantity] = {}
    for element in interfaces.elements:
        if (
            element.role != role
            or (nodes := _drawn_nodes(element)).shape[1] != cells.nodes.shape[1]
        ):
            continue
        ids = np.unique(np.concatenate([cells.nodes, nodes]), axis=0, return_inverse=True)[
            1
        ].ravel()
        for name, values in fields.items():
            by_id = np.zeros(ids.max() + 1)
            by_id[ids[len(cells.nodes) :]] = values[interfaces.patches[id(element)]]
            painted[name] = Quantity(by_id[ids[: len(cells.nodes)]], _UNITS[name])
    return replace(cells, fields=cells.fields | painted)


def _drawn_nodes(element: ContactElement) -> Array:
    return element.nodes[:, : getattr(element, "corners", 2 if element.role == "shaft" else 1)]
