"""The pier on highway-bridge springs, rebuilt in OpenSeesPy.

Only the data are shared: coordinates, section values, spring constants and the free field. The
elements, laws, damping and integration are OpenSees's own. Its `Hysteretic` material is a bilinear
Takeda law with `inner_loops=False`. The model is kept as small as OpenSees allows: all rows hang
from one node, and share one ground node at each depth.
"""

import tempfile
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import openseespy.opensees as ops

import pilefem as pf

RIGID = 1e13  # EA and EI of the footing and of the arm to the deck
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
FASTEST = ("BandSPD", "KrylovNewton", 30.0)  # system, algorithm, tolerance (kN)


def run(
    model: pf.Model, solver: pf.Newmark, settings: tuple[str, str, float] = FASTEST
) -> dict[str, float]:
    """Peaks under pilefem's names. The solver must give its `damping_frequencies`."""
    twin = Twin(model, solver)
    with tempfile.TemporaryDirectory() as folder:
        twin.settle(settings)
        twin.record(Path(folder))
        twin.shake(settings)
        return twin.peaks(Path(folder))


@cache
def free_field(ground: pf.Ground, solver: tuple[Any, Any], depths: tuple[float, ...]) -> Any:
    """Displacement and velocity relative to the last depth, and the acceleration there."""
    field = solver[0].solve(ground, solver[1])
    moves, speeds = field.displacement(depths), field.velocity(depths)
    relative = [(each - each[:, -1:]).T.tolist() for each in (moves, speeds)]
    return *relative, field.acceleration(depths[-1:])[:, 0].tolist()


class Twin:
    def __init__(self, model: pf.Model, solver: pf.Newmark) -> None:
        self.system, self.solver, self.tags = model.assemble(dynamic=True), solver, count(1)
        self.parts = {(x.part, hasattr(x, "law")): x for x in self.system.elements}
        self.nodes: dict[int, int] = {}
        self.ground: dict[float, int] = {}
        self.members: dict[str, list[int]] = {}
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        self.cap = self.nodes[self.system.named_nodes["cap"]] = self._node(0, 0)
        self._add_footing()
        self._add_piles()
        self._add_pier()

    def _node(self, x: float, z: float) -> int:
        ops.node(tag := next(self.tags), float(x), float(z))
        return tag

    def _add_mass(self, node: int, mass: tuple[float, float, float]) -> None:
        ops.mass(node, *np.add(ops.nodeMass(node), mass))

    def _arm(self, root: int, x: float, z: float) -> int:
        """A node that is rigidly joined to another."""
        if np.allclose(ops.nodeCoord(root), (x, z)):
            return root
        end = self._node(x, z)
        ops.element("elasticBeamColumn", next(self.tags), root, end, 1.0, RIGID, 1.0, 1)
        return end

    def _add_footing(self) -> None:
        lumps, axial = self.parts["raft", False], self.parts["axial_springs", True]
        x, _, z = self.system.points[lumps.nodes[:, 0]].T
        mass, rotary = lumps.inertia[:, 0], lumps.inertia[:, 4]
        centre = self._arm(self.cap, 0, z[0])
        self._add_mass(centre, (mass.sum(), mass.sum(), mass @ x**2 + rotary.sum()))
        heads, masses = [], self.parts["piles", False].inertia[:, 2]
        for x, mass in zip(self.system.points[axial.nodes[:, 0], 0], masses, strict=True):
            near, far = self._arm(self.cap, x, 0), self._node(x, 0)
            ops.fix(far, 1, 1, 1)
            self._add_mass(near, (0, mass, 0))
            if near != self.cap:
                self._damp("-nodeOnly", [near], "piles")
            heads.append((near, far))
        self._add_springs(axial, heads, 2)

    def _add_piles(self) -> None:
        piles, springs = self.parts["piles", True], self.parts["lateral_springs", True]
        heights = self.system.points[:, 2]
        tips = {int(chain[-1]) for chain in self.system.pile_nodes}
        for node in np.unique(piles.nodes).tolist():
            if node in tips:
                self.nodes[node] = self._node(0, heights[node])
                ops.fix(self.nodes[node], 1, 1, 0)
                self.tip_depth = -heights[node]
            elif heights[node] < 0:
                self.nodes[node] = self._node(0, heights[node])
                ops.fix(self.nodes[node], 0, 1, 0)
            else:
                self.nodes[node] = self.cap
        for depth in np.unique(-heights[springs.nodes[:, 1]]).tolist():
            self.ground[depth] = self._node(0, -depth)
            ops.fix(self.ground[depth], 0, 1, 1)
        ends = [(self.nodes[near], self.ground[-heights[far]]) for near, far in springs.nodes]
        self._add_springs(springs, ends, 1)
        self._add_beams(piles, 1e-6)

    def _add_pier(self) -> None:
        column, points = self.parts["pier", True], self.system.points
        base, *others = np.unique(column.nodes).tolist()
        self.nodes[base] = self._arm(self.cap, *points[base, ::2])
        self.nodes |= {node: self._node(*points[node, ::2]) for node in others}
        self._add_beams(column, column.axial_stiffness[0])
        self.deck = self._arm(self.nodes[others[-1]], *points[self.system.named_nodes["deck"], ::2])
        mass = self.parts["pier", False].inertia[0, 0]
        self._add_mass(self.deck, (mass, mass, 0))
        self._damp("-nodeOnly", [self.deck], "pier")

    def _add_springs(self, springs: Any, ends: list[tuple[int, int]], direction: int) -> None:
        law, tags = springs.law, []
        rows = np.broadcast_arrays(law.stiffness, law.limit, law.negative_limit, springs.copies)
        for pair, (stiffness, up, down, copies) in zip(ends, np.transpose(rows), strict=True):
            tags.append(tag := next(self.tags))
            strains = min(up / stiffness, 1e9), -min(down / stiffness, 1e9)
            ops.uniaxialMaterial("ElasticPP", tag, stiffness * copies, *strains)
            ops.element("zeroLength", tag, *pair, "-mat", tag, "-dir", direction, "-doRayleigh", 1)
        self.members[springs.part] = tags
        self._damp("-eleOnly", tags, springs.part)

    def _add_beams(self, beams: Any, axial: float) -> None:
        law, tags = beams.law, []
        copies = np.broadcast_to(beams.copies, len(beams))
        stiffness = np.broadcast_to(law.stiffness, 2 * len(beams))
        for index, nodes in enumerate(beams.nodes.tolist()):
            tags.append(tag := next(self.tags))
            ends = [self.nodes[x] for x in nodes]
            half = beams.mass_per_length[index] * np.ptp(self.system.points[nodes, 2]) / 2
            for end in ends:
                self._add_mass(end, (half, half * ("uz" in beams.dofs), 0))
            if not beams.nonlinear:
                rigidity = stiffness[2 * index] * copies[index]
                ops.element("elasticBeamColumn", tag, *ends, axial, 1.0, rigidity, 1)
                continue
            sections = [self._section(beams, 2 * index + i, copies[index], axial) for i in (0, 1)]
            ops.beamIntegration("UserDefined", tag, 2, *sections, *GAUSS, 0.5, 0.5)
            ops.element("dispBeamColumn", tag, *ends, 1, tag)
        self.members[beams.part] = tags
        self._damp("-eleOnly", tags, beams.part)
        own = {self.nodes[node] for node in beams.nodes.ravel().tolist()} - {self.cap}
        self._damp("-nodeOnly", list(own), beams.part)

    def _section(self, beams: Any, point: int, copies: float, axial: float) -> int:
        keys = ("stiffness", "yield_force", "hardening", "unloading_exponent")
        values = (getattr(beams.law, key) for key in keys)
        stiffness, moment, hardening, exponent = (x.flat[point % x.size] for x in values)
        skeleton = np.outer((1, 500, 1000), (0, moment / stiffness))
        skeleton[:, 0] = copies * moment * (1 + hardening * np.array([0, 499, 999]))
        bending, stretch, section = (next(self.tags) for _ in range(3))
        points = [*skeleton.ravel(), *-skeleton.ravel()]
        ops.uniaxialMaterial("Hysteretic", bending, *points, 1.0, 1.0, 0.0, 0.0, exponent)
        ops.uniaxialMaterial("Elastic", stretch, axial)
        ops.section("Aggregator", section, stretch, "P", bending, "Mz")
        return section

    def _damp(self, kind: str, tags: list[int], part: str) -> None:
        low, high = 2 * np.pi * np.array(self.solver.damping_frequencies)
        on_stiffness = 2 * self.solver.damping[part] / (low + high)
        factors = on_stiffness * low * high, 0.0, on_stiffness, 0.0
        ops.region(next(self.tags), kind, *tags, "-rayleigh", *factors)

    def settle(self, settings: tuple[str, str, float]) -> None:
        system, step = self.system, self.solver.motion.time_step
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        loads = system.expansion.T @ system.loads["default"]
        for entry, load in zip(system.unknowns[loads != 0], loads[loads != 0], strict=True):
            ops.load(self.nodes[entry // 6], *(load * np.eye(6)[entry % 6, ::2] * (1, 1, -1)))
        source = self.solver.site_response, self.solver.motion
        moves, speeds, base = free_field(system.ground, source, (*self.ground, self.tip_depth))

        def series(values: list[float]) -> int:
            ops.timeSeries(
                "Path", tag := next(self.tags), "-dt", step, "-values", *values, "-useLast"
            )
            return tag

        ops.pattern("MultipleSupport", 2)
        for node, move, speed in zip(self.ground.values(), moves, speeds, strict=False):
            ops.groundMotion(node, "Plain", "-disp", series(move), "-vel", series(speed))
            ops.imposedMotion(node, 1, node)
        self.base = series(base)
        self._configure("Static", ("LoadControl", 0.0), settings)
        assert ops.analyze(1) == 0
        ops.wipeAnalysis()

    def record(self, folder: Path) -> None:
        def envelope(kind: str, name: str, *what: Any) -> None:
            ops.recorder(f"Envelope{kind}", "-file", str(folder / name), "-precision", 10, *what)

        envelope("Node", "moves", "-node", self.deck, self.cap, "-dof", 1, 3, "disp")
        envelope("Element", "axial", "-ele", *self.members["axial_springs"], "basicForce")
        for part in ("pier", "piles"):
            members = "-ele", *self.members[part]
            if not self.parts[part, True].nonlinear:
                envelope("Element", part, *members, "basicForce")
                continue
            for point in "12":
                envelope("Element", part + point, *members, "section", point, "deformation")

    def shake(self, settings: tuple[str, str, float]) -> None:
        motion = self.solver.motion
        ops.pattern("UniformExcitation", 3, 1, "-accel", self.base)
        self._configure("Transient", ("Newmark", 0.5, 0.25), settings)
        failed = ops.analyze(len(motion) - 1, motion.time_step)
        ops.wipe()  # writes the envelopes
        if failed:
            raise RuntimeError("OpenSees did not converge")

    def _configure(self, kind: str, integrator: Any, settings: tuple[str, str, float]) -> None:
        ops.constraints("Auto")
        ops.numberer("RCM")
        ops.system(settings[0])
        ops.test("NormUnbalance", settings[2], 200)
        ops.algorithm(settings[1])
        ops.integrator(*integrator)
        ops.analysis(kind)

    def peaks(self, folder: Path) -> dict[str, float]:
        deck, _, cap, rotation = np.loadtxt(folder / "moves")[2]
        axial = np.loadtxt(folder / "axial")[1] / self.parts["axial_springs", True].copies
        found = {
            "deck_relative_displacement": deck,
            "cap_relative_displacement": cap,
            "cap_rotation": rotation,
            "tip_force": axial.max(),
        }
        piles, pier = self.parts["piles", True], self.parts["pier", True]
        ratios = piles.ductility(self._curvatures(folder, piles))
        found["pile_curvature_ratio"] = piles.by_row(ratios).min()
        if pier.nonlinear:
            found["pier_ductility"] = pier.ductility(self._curvatures(folder, pier)).max()
        else:
            found["pier_moment"] = np.loadtxt(folder / "pier")[2, 1]
        return {name: float(value) for name, value in found.items()}

    def _curvatures(self, folder: Path, beams: Any) -> np.ndarray:
        """Peaks at the Gauss points; for elastic beams, between the peaks at their ends."""
        if beams.nonlinear:
            each = [np.loadtxt(folder / f"{beams.part}{point}")[2, 1::2] for point in "12"]
            return np.column_stack(each).ravel()
        ends = np.loadtxt(folder / beams.part)[2].reshape(-1, 3)[:, 1:]
        moments = ends @ [1 - GAUSS, GAUSS] / np.reshape(beams.copies, (-1, 1))
        return moments.ravel() / beams.law.stiffness
