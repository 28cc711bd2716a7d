"""Capacities, lift-off, step size and strain-dependent ground against closed forms, and basements
against finite elements with a real pit."""

from collections.abc import Iterator

import numpy as np

import pilefem as pf
from validation.pit_continuum import impedance
from validation.row import Row

GROUND = pf.Ground([pf.Layer(young=30e3)])
TWO_LAYERS = pf.Ground([pf.Layer(thickness=7, young=60e3), pf.Layer(young=240e3)])
PIT = 8.0, 7.0, (60e3, 240e3), 0.3
_PIT_SOURCE = "axisymmetric finite elements with a pit"


def capacity(model: pf.Model) -> float:
    """The last load (kN) that load control reaches."""
    try:
        pf.NonlinearStatic([pf.Stage(steps=4)]).solve(model)
    except pf.CapacityError as error:
        return float(error.result.curve["load"][-1])
    raise AssertionError("the load was meant to exceed the capacity")


def axial_pile(load: float, law: str = "elastic-plastic", **settings: object) -> pf.Model:
    """A pile whose friction comes from two layers, and its tip limit from the pile itself."""
    upper = pf.Layer(thickness=8, young=15e3, limits=pf.Limits(shaft_friction=30, tip_bearing=1))
    lower = pf.Layer(young=40e3, limits=pf.Limits(shaft_friction=70, tip_bearing=1))
    model = pf.Model(pf.Ground([upper, lower])).replace(**settings)
    limits = pf.Limits(tip_bearing=2000, law=law)
    model.add(pf.Piles([(0, 0)], diameter=1, length=20, young=25e6, limits=limits))
    model.add(pf.PointLoad((0, 0), vertical=load))
    return model


def ultimate_loads() -> Iterator[Row]:
    shaft, tip = np.pi * (8 * 30 + 12 * 70), np.pi / 4 * 2000
    for ground_model in (pf.BoundaryElements(), pf.LoadTransfer(), pf.NearAndFarField()):
        ours = capacity(axial_pile(7000, ground_model=ground_model))
        name = f"Ultimate load of a pile, {type(ground_model).__name__} (kN)"
        yield Row(name, "sum of the limits", shaft + tip, ours, 0.005)
    yield Row("Uplift capacity (kN)", "shaft friction", shaft, capacity(axial_pile(-7000)), 0.005)


def lateral_capacity() -> Iterator[Row]:
    model = pf.Model(GROUND)
    limits = pf.Limits(lateral_pressure=200)
    model.add(pf.Piles([(0, 0)], diameter=1, length=10, young=25e6, limits=limits))
    model.add(pf.PointLoad((0, 0), horizontal=(600, 800)))
    name, exact = "Lateral capacity of a free-headed pile (kN)", (np.sqrt(2) - 1) * 200 * 10
    yield Row(name, "rigid-plastic rotation, (√2 − 1)·p·d·L", exact, capacity(model), 0.04)


def footing(ground_model: pf.LoadTransfer | None = None, **shape: object) -> pf.Model:
    """A smooth rigid footing; the factor on its case "moment" is the eccentricity in m."""
    model = pf.Model(GROUND, interaction="vertical", ground_model=ground_model)
    model.add(pf.Raft(rigid=True, limits=pf.Limits(lift_off=True), **shape))
    model.add(pf.PointLoad((0, 0), vertical=1000, case="weight"))
    model.add(pf.PointLoad((0, 0), moment=(0, 1000, 0), case="moment"))
    return model


def tilted(model: pf.Model, eccentricity: float) -> pf.NonlinearStaticResult:
    stages = [pf.Stage("weight", steps=1), pf.Stage("moment", factor=eccentricity, steps=1)]
    return pf.NonlinearStatic(stages).solve(model)


def lift_off() -> Iterator[Row]:
    for name, source, model in (
        ("disc of 6 m on a half-space", "rigid punch, a/3", footing(diameter=6)),
        ("6 m square on springs", "middle third, B/6", footing(pf.LoadTransfer(), size=(6, 6))),
    ):
        low, high = 0.87, 1.2
        for _ in range(7):
            middle = (low + high) / 2
            opened = tilted(model, middle).interfaces["opened"].any()
            low, high = (low, middle) if opened else (middle, high)
        yield Row(f"Eccentricity at lift-off, {name} (m)", source, 1.0, (low + high) / 2, 0.02)


def step_halving() -> Iterator[Row]:
    limits = pf.Limits(shaft_friction=30, tip_bearing=2000, lateral_pressure=250, gaps=True)
    group = pf.Model(GROUND, mesh=pf.Mesh(refinement=0.5))
    group.add(pf.Raft(size=(5, 2), rigid=True, contact=False))
    group.add(pf.Piles([(-1.5, 0), (1.5, 0)], diameter=0.8, length=12, young=25e6, limits=limits))
    group.add(pf.PointLoad((0, 0), vertical=1000, case="weight"))
    group.add(pf.PointLoad((0, 0), horizontal=(1, 0)))
    for name, model, before in (
        ("hyperbolic pile", axial_pile(1, "hyperbolic"), []),
        ("pushover with slip and gaps", group, [pf.Stage("weight", steps=1)]),
    ):
        curves = []
        for steps in (10, 20):
            stages = [*before, pf.Stage(displacement=0.06, steps=steps)]
            curve = pf.NonlinearStatic(stages).solve(model).curve
            last = (curve["stage"] == len(before)) & (curve["load"] != 0)
            curves.append((curve["displacement"][last], curve["load"][last]))
        change = np.abs(np.interp(curves[0][0], *curves[1]) / curves[0][1] - 1).max()
        quantity = f"Largest change of a curve on halving the step, {name}"
        yield Row(quantity, "none is wanted", 0.0, float(change), 0.01, absolute=True)


def simple_shear() -> Iterator[Row]:
    """A thin layer under a wide raft, at the stress that halves a hyperbolic soil's modulus."""
    strains = np.geomspace(1e-6, 1e-1, 61)
    curves = pf.StrainCurves(
        strain=strains, modulus_ratio=1 / (1 + strains / 1e-3), damping=0 * strains
    )
    ground = pf.Ground([pf.Layer(thickness=0.5, young=26e3, curves=curves)], base="rock")
    model = pf.Model(ground, mesh=pf.Mesh(refinement=0.4))
    model.add(pf.Raft(size=(80, 80), rigid=True))
    model.add(pf.Pressure(0, horizontal=(5, 0)))
    result = pf.NonlinearStatic([pf.Stage(steps=1)], strain_dependent=True).solve(model)
    name = "Sway of a wide raft on a thin strain-dependent layer (mm)"
    yield Row(name, "simple shear", 0.5, 1000 * result.curve["sway"][-1], 0.05)


def smooth_basement(smooth: str, tolerance: float) -> Iterator[Row]:
    limits = pf.Limits(wall_friction=0, base_friction=0 if "floor" in smooth else None)
    model = pf.Model(TWO_LAYERS)
    model.add(pf.Basement(diameter=16, depth=7, limits=limits.replace(lift_off=False)))
    model.add(pf.PointLoad((0, 0), vertical=1e6, horizontal=(1e6, 0)))
    curve = pf.NonlinearStatic([pf.Stage(steps=1)]).solve(model).curve
    for n, movement in enumerate(("settlement", "sway")):
        reference = 1e6 * np.linalg.inv(impedance(*PIT, n, smooth))[0, 0]
        name = f"Basement with smooth {smooth}: {movement} (m/GN)"
        yield Row(name, _PIT_SOURCE, float(reference), curve[movement][-1], tolerance)


def vibrating_basement(frequency: float) -> Iterator[Row]:
    model = pf.Model(TWO_LAYERS)
    model.add(pf.Basement(diameter=16, depth=7))
    ours = pf.Impedance([frequency]).solve(model).matrices[0].diagonal()[[2, 0, 4]]
    reference = np.concatenate([impedance(*PIT, n, "", frequency).diagonal() for n in (0, 1)])
    name = f"Bonded basement at {frequency:g} Hz: worst complex error in heave, sway and rocking"
    yield Row(name, _PIT_SOURCE, 0.0, float(np.abs(ours / reference - 1).max()), 0.03, True)


def rows() -> Iterator[Row]:
    for compare in (ultimate_loads, lateral_capacity, lift_off, step_halving, simple_shear):
        yield from compare()
    yield from smooth_basement("wall", 0.05)
    yield from smooth_basement("wall and floor", 0.05)
    for frequency in (2.0, 5.0, 12.0):
        yield from vibrating_basement(frequency)
