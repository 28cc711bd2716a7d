"""Element outputs and contact stresses, gathered on the cells that show them."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements.base import CELL_CORNERS, Element
from pilefem.elements.contact import ContactElement
from pilefem.ground.flexibility.footprints import area_and_centroid
from pilefem.results.recovery.solution import Solution
from pilefem.results.scene import Cells
from pilefem.results.table import Table


def outputs_of(solution: Solution, element: Element) -> dict[str, Quantity]:
    """An element's own named results, checked."""
    points = solution.points(element)
    state = solution.states.get(id(element))
    if state is None:
        state = element.initial_state(points)
    found = element.outputs(points, solution.local(element), state)
    for name, value in found.items():
        shapes = ((len(element),), (len(element), 3))
        if not isinstance(value, tuple) or np.shape(value[0]) not in shapes:
            raise InputError(
                f"output '{name}' must be a Quantity(values, unit) of shape {shapes[0]} or "
                f"{shapes[1]}",
                type(element).__name__,
            )
    return {name: Quantity(np.asarray(values), unit) for name, (values, unit) in found.items()}


def element_cells(solution: Solution) -> list[Cells]:
    """Cells of everything but the piles. Elements on the same cells pool their fields."""
    found: list[Cells] = []
    for element in solution.system.elements:
        if element in solution.system.pile_elements:
            continue
        cells = _cells_of(solution, element)
        if cells is None:
            continue
        host = next((each for each in found if _shares_cells(each, cells)), None)
        if host is None:
            found.append(cells)
        else:
            host.fields.update(_spread_over(host, cells))
    return found


def _cells_of(solution: Solution, element: Element) -> Cells | None:
    if isinstance(element, ContactElement) and element.role in ("raft", "wall", "base"):
        corners = getattr(element, "corners", 4)
        kind = "triangle" if corners == 3 else "quad"
        return Cells(element.role, kind, element.nodes[:, :corners], _stresses(solution, element))
    if element.cell_type is None:
        return None
    corners = CELL_CORNERS[element.cell_type]
    nodes = element.nodes[:, :corners]
    return Cells(element.part, element.cell_type, nodes, outputs_of(solution, element))


def _stresses(solution: Solution, element: ContactElement) -> dict[str, Quantity]:
    points = solution.points(element)
    traction = solution.on_ground(element)[:, :3] / element.areas(points)[:, None]
    normal = element.axes(points)[:, 2]
    pressure = np.vecdot(traction, normal)
    fields = {"contact_pressure": Quantity(pressure, "kPa")}
    if not solution.system.vertical:
        fields["contact_shear"] = Quantity(traction - pressure[:, None] * normal, "kPa")
    return fields


def _shares_cells(host: Cells, cells: Cells) -> bool:
    same_kind = host.part == cells.part == "raft" and host.cell_type == cells.cell_type
    return same_kind and bool(np.isin(cells.nodes, host.nodes).all())


def _spread_over(host: Cells, cells: Cells) -> dict[str, Quantity]:
    """Fields of some of the host's cells, with zeros on the rest."""
    ids = np.unique(np.concatenate([host.nodes, cells.nodes]), axis=0, return_inverse=True)[
        1
    ].ravel()
    spread = {}
    for name, (values, unit) in cells.fields.items():
        by_id = np.zeros((ids.max() + 1, *values.shape[1:]))
        by_id[ids[len(host.nodes) :]] = values
        spread[name] = Quantity(by_id[ids[: len(host.nodes)]], unit)
    return spread


def part_tables(points: Array, cells: list[Cells]) -> dict[str, Table]:
    """One table per part, with a row for each cell and a column for each field they all have."""
    tables = {}
    for part in dict.fromkeys(each.part for each in cells if each.fields):
        blocks = [_columns(points, each) for each in cells if each.part == part and each.fields]
        shared = [name for name in blocks[0] if all(name in block for block in blocks)]
        tables[part.replace(" ", "_")] = Table(
            {
                name: Quantity(
                    np.concatenate([b[name].values for b in blocks]), blocks[0][name].unit
                )
                for name in shared
            }
        )
    return tables


def _columns(points: Array, cells: Cells) -> dict[str, Quantity]:
    corners = points[cells.nodes]
    centres = corners.mean(axis=1)
    columns = {axis: Quantity(centres[:, index], "m") for index, axis in enumerate("xyz")}
    if cells.part in ("raft", "base") and corners.shape[1] > 2:
        columns["area"] = Quantity(area_and_centroid(corners[..., :2])[0], "m²")
    for name, (values, unit) in cells.fields.items():
        if values.ndim == 1:
            columns[name] = Quantity(values, unit)
        else:
            columns |= {
                f"{name}_{axis}": Quantity(values[:, i], unit) for i, axis in enumerate("xyz")
            }
    return columns
