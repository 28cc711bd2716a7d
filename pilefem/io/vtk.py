"""VTK files that open ready to use in ParaView and PyVista."""

import os
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.progress import progress
from pilefem._core.quantity import Quantity
from pilefem.io.atomic import staging
from pilefem.results.formatting import printable
from pilefem.results.result import Result, require_result
from pilefem.results.scene import Cells, Scene

Fields = dict[str, Quantity]


def write_vtk(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the result's geometry and fields to a .vtu file, or its history to a .pvd series.

    A series keeps its frames in a folder beside it: NAME_frames for NAME.pvd.
    """
    path, scene = Path(path), scene_of(result)
    if path.suffix.lower() not in (".vtu", ".pvd"):
        raise InputError("end the name in .vtu, or in .pvd for a time series", file=str(path))
    if path.suffix.lower() == ".vtu":
        with staging(path.parent) as stage:
            write_grid(scene, scene.fields, stage / path.name)
        return
    if scene.times is None:
        raise InputError("this result holds no frames in time; write a .vtu", file=str(path))
    earlier = (path.parent / frames_folder(path.stem)).glob("[0-9]" * 6 + ".vtu")
    with staging(path.parent, [f"{frame.parent.name}/{frame.name}" for frame in earlier]) as stage:
        write_series(scene, stage / path.name)


def scene_of(result: Result) -> Scene:
    """The geometry of a result that has some."""
    require_result(result)
    if result.scene is None or not result.scene.cells:
        raise InputError(f"this {result.analysis} result has no 3D fields; use its tables or plot")
    return result.scene


def frames_folder(stem: str) -> str:
    return f"{stem}_frames"


def write_series(scene: Scene, path: Path) -> None:
    """One grid per time, and the index of them."""
    assert scene.times is not None
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    (path.parent / frames_folder(path.stem)).mkdir()
    with progress("Writing frames", len(scene.times)) as report:
        for step, time in enumerate(scene.times):
            name = f"{frames_folder(path.stem)}/{step:06d}.vtu"
            write_grid(scene, scene.fields | frame_at(scene, step), path.parent / name)
            ElementTree.SubElement(collection, "DataSet", timestep=f"{time:.12g}", file=name)
            report(step + 1)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


def frame_at(scene: Scene, step: int) -> Fields:
    return {name: Quantity(each.values[step], each.unit) for name, each in scene.frames.items()}


def write_grid(scene: Scene, point_fields: Fields, path: Path) -> None:
    """One unstructured grid.

    meshio encodes the arrays under numbers. It neither escapes names nor marks active fields,
    so the names are put in afterwards.
    """
    parts = list(dict.fromkeys(block.part for block in scene.cells))
    sizes = [len(block.nodes) for block in scene.cells]
    part = np.repeat([parts.index(block.part) for block in scene.cells], sizes)
    cell_fields = {"part": Quantity(part)} | joined_fields(scene.cells)
    meshio.Mesh(
        np.asarray(scene.points, dtype=float),
        [(block.cell_type, block.nodes) for block in scene.cells],
        {str(n): _numeric(field.values) for n, field in enumerate(point_fields.values())},
        {
            str(n): np.split(_numeric(field.values), np.cumsum(sizes)[:-1])
            for n, field in enumerate(cell_fields.values())
        },
    ).write(path, "vtu")
    tree = ElementTree.parse(path)
    for tag, fields in (("PointData", point_fields), ("CellData", cell_fields)):
        for group in tree.iter(tag):
            _name_arrays(group, fields)
    tree.getroot()[0].insert(0, _part_numbers(parts))
    tree.write(path, "utf-8", xml_declaration=True)


def joined_fields(blocks: tuple[Cells, ...]) -> Fields:
    """Each cell field over all blocks, with NaN on the cells that do not have it."""
    joined = {}
    for name, sample in {n: f for block in blocks for n, f in block.fields.items()}.items():
        pieces = [
            _numeric(block.fields[name].values)
            if name in block.fields
            else np.full((len(block.nodes), *np.shape(sample.values)[1:]), np.nan)
            for block in blocks
        ]
        if len({piece.shape[1:] for piece in pieces}) > 1:
            raise InputError(
                "is a number on some elements and a vector on others; rename one", name
            )
        joined[name] = Quantity(np.concatenate(pieces), sample.unit)
    return joined


def leading_field(fields: Fields, dimensions: int) -> str | None:
    """The scalar (1) or vector (2) field to show first."""
    names = [name for name, field in fields.items() if np.ndim(field.values) == dimensions]
    preferred = [name for name in ("settlement", "displacement") if name in names]
    return next((name for name in (*preferred, *names) if name not in ("part", "diameter")), None)


def _numeric(values: Array) -> Array:
    values = np.asarray(values)
    return values.astype(np.uint8) if values.dtype == bool else values


def _name_arrays(group: ElementTree.Element, fields: Fields) -> None:
    names = list(fields)
    for array in group:
        name = names[int(array.attrib["Name"])]
        array.set("Name", _safe(name))
        if fields[name].unit:
            key = {"name": "UNITS_LABEL", "location": "vtkDataArray"}
            ElementTree.SubElement(array, "InformationKey", key).text = _safe(fields[name].unit)
    for role, dimensions in (("Scalars", 1), ("Vectors", 2)):
        if active := leading_field(fields, dimensions):
            group.set(role, _safe(active))


def _part_numbers(parts: list[str]) -> ElementTree.Element:
    """The key to the cell field "part". Text arrays would stop meshio from reading the file."""
    group = ElementTree.Element("FieldData")
    for number, part in enumerate(parts):
        keys = {"type": "Int32", "Name": _safe(f"part_{part}"), "NumberOfTuples": "1"}
        ElementTree.SubElement(group, "DataArray", keys, format="ascii").text = str(number)
    return group


def _safe(name: str) -> str:
    return printable(name).strip() or "unnamed"
