"""A new element, written in SymPy, in the static, Newmark and stochastic solvers.

The element is a horizontal tie beam that is prestressed like a cable: it bends as a cubic, and
its tension stiffens it. Ten of them span between two simple supports under a central load.
"""

import numpy as np
import sympy

import pilefem as pf


class TensionedBeam(pf.SymbolicElement):
    """A beam along x with bending stiffness `rigidity` (kN·m²) and axial `tension` (kN)."""

    cell_type = "line"
    dofs = ("uz", "ry")
    part = "ties"

    @staticmethod
    def shape_functions(xi: sympy.Expr) -> list[sympy.Expr]:
        return [(1 - xi) / 2, (1 + xi) / 2]

    @staticmethod
    def deflection(point: pf.MaterialPoint) -> sympy.Expr:
        """Hermite's cubic through both ends; a turn about +y lowers the beam toward +x."""
        (xi,), span = point.natural, point.nodes[1, 0] - point.nodes[0, 0]
        return sum(
            (1 + end * xi) ** 2 * ((2 - end * xi) * uz / 4 + (end - xi) * span * ry / 8)
            for end, (uz, ry) in zip((-1, 1), point.nodal.tolist(), strict=True)
        )

    @staticmethod
    def strain_energy(
        point: pf.MaterialPoint, rigidity: sympy.Expr, tension: sympy.Expr
    ) -> sympy.Expr:
        slope = point.along(TensionedBeam.deflection(point))
        return rigidity * point.along(slope) ** 2 / 2 + tension * slope**2 / 2

    @staticmethod
    def kinetic_energy(point: pf.MaterialPoint, mass_per_length: sympy.Expr) -> sympy.Expr:
        return mass_per_length * TensionedBeam.deflection(point) ** 2 / 2


def main() -> None:
    span, rigidity, tension, load = 10.0, 2e3, 500.0, 20.0
    model = pf.Model(title="Tensioned beam")
    nodes = model.add_nodes(np.outer(np.linspace(0, span, 11), [1, 0, 0]))
    ends = np.column_stack([nodes[:-1], nodes[1:]])
    beams = model.add(TensionedBeam(ends, rigidity=rigidity, tension=tension, mass_per_length=0.3))
    model.add(pf.Support([0, 10], dofs=["uz"]))
    model.add(pf.NodeLoad(5, vertical=load))
    # Tension resists a tilt, with a moment that the anchors take.
    pf.check_element(beams, model.nodes, grounded=True)

    def sag(result: pf.StaticResult) -> float:
        return -result.displacement[5, 2]

    static = pf.Static().solve(model)
    half = span / 2 * np.sqrt(tension / rigidity)
    exact = load * span / (4 * tension) * (1 - np.tanh(half) / half)
    print(f"Static sag: {1e3 * sag(static):.2f} mm (closed form {1e3 * exact:.2f} mm)")
    assert abs(sag(static) / exact - 1) < 1e-3
    pf.write_vtk(static, "custom_element.vtu")

    sudden = pf.LoadHistory("default", [0, 0.001, 1], [0, 1, 1])
    motion = pf.Newmark(loads=[sudden], time_step=0.002, duration=1, store="all").solve(model)
    factor = -motion.history(5, "relative_displacement")[:, 2].min() / sag(static)
    print(f"Applied suddenly, the load gives {factor:.2f} times that")
    assert 1.9 < factor < 2.01

    scatter = pf.RandomVariable("elements.0.tension", cov=0.2)
    study = pf.Stochastic(
        pf.Static(), variables=[scatter], responses={"sag": sag}, samples=32, sampling="sobol"
    )
    cov = study.solve(model).statistics["sag"]["cov"]
    print(f"A CoV of 0.20 in the tension gives {cov:.2f} in the sag")
    assert 0.11 < cov < 0.17  # the closed form varies as the tension to the power −0.7


if __name__ == "__main__":
    main()
