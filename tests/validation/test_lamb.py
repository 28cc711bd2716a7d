import numpy as np
import pytest
from validation.greens_functions import lamb, surface_response

import pilefem as pf


@pytest.mark.parametrize("poisson", [0.25, 0.5])
def test_surface_response_against_lambs_integrals(poisson):
    layer = pf.Layer(shear_wave_velocity=100, poisson=poisson, damping=0.01)
    radii = np.array([1.0, 8.0, 50.0])  # the wavelength is 10 m
    expected = lamb(layer, 10, radii)
    np.testing.assert_allclose(surface_response(layer, 10, radii), expected, rtol=1e-3)
