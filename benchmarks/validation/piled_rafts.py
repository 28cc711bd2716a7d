"""The piles' share against Osawa's Table 2, and how far the default mesh is from a fine one."""

import runpy
from collections.abc import Iterator
from pathlib import Path

import pilefem as pf
from validation.row import Row

TABLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "load_share_table.py"))


def share_rows(name: str) -> Iterator[Row]:
    changes, paper, independent = TABLE["CASES"][name]
    source = f"an independent plate, bar and Mindlin model (the paper has {paper})"
    quantity = f"Osawa's Table 2, {name}: the piles' share (%)"
    yield Row(quantity, source, independent, TABLE["share"](changes), 2, absolute=True)


def mesh_rows() -> Iterator[Row]:
    model = TABLE["piled_raft"]()
    default, fine = (pf.Static().solve(model.replace(mesh=pf.Mesh(refinement=r))) for r in (1, 4))
    for name, read in {
        "largest settlement (m)": lambda result: result.settlement.max(),
        "corner pile's load (kN)": lambda result: result.piles["axial"][0],
        "angular distortion": lambda result: result.angular_distortion,
        "sagging moment (kN·m/m)": lambda result: result.raft["moment_x"].max(),
        "hogging moment over a pile (kN·m/m)": lambda result: result.raft["moment_x"].min(),
        "raft shear at a pile (kN/m)": lambda result: result.raft["shear_x"].max(),
    }.items():
        yield Row(
            f"Nine-pile raft, default mesh: {name}", "refinement = 4", read(fine), read(default)
        )


def rows() -> Iterator[Row]:
    for name in TABLE["CASES"]:
        yield from share_rows(name)
    yield from mesh_rows()
