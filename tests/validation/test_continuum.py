import numpy as np
import pytest
from validation.axisymmetric import Body, head_stiffness
from validation.continuum import compare, soil


def test_the_solid_model_reproduces_the_rigid_disc_on_incompressible_ground():
    found = head_stiffness(soil((0.3e3, None), poisson=0.5), Body(2.0))
    terms = [found[term] / 1e5 for term in ("vertical", "sway", "rocking", "torsion")]
    np.testing.assert_allclose(terms, [8, 16 / 3, 16 / 3, 16 / 3], rtol=0.005)


@pytest.mark.parametrize(
    "name",
    [
        "Stubby pile, L/d = 3",
        "Pile with a soft layer under its tip",
        "Pile with its tip on a stiff layer",
        "Pile in Gibson soil",
        "Disc on a thin incompressible layer",
    ],
)
def test_the_default_mesh_agrees_with_solid_elements(name):
    for row in compare(name, fineness=1.0):
        assert row.ours == pytest.approx(row.reference, rel=row.tolerance), row.quantity
