import numpy as np
import pytest
from scipy import linalg

import pilefem as pf
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.solvers.transient.impedance_fit import fit_impedance

FREQUENCIES = 10 * np.linspace(0, 1, 21) ** 1.5


def wavy_impedance():
    """Six coupled modes, each a spring, a dashpot and a tuned mass."""
    s, tuned = 2j * np.pi * FREQUENCIES[:, None], 2 * np.pi * np.linspace(3, 8, 6)
    link = 1 + 0.5 * s / tuned
    modes = 1 + 0.02 * s + 0.3 * link * s**2 / (link * tuned**2 + s**2)
    mixing = np.random.default_rng(0).normal(size=(6, 6)) * np.repeat([1e3, 1e4], 3)[:, None]
    return np.einsum("ia,fa,ja->fij", mixing, modes, mixing)


def element_of(fit):
    nodes = [np.arange(2 + -(-len(fit.circuits) // 6))]
    plain = np.array([fit.stiffness, fit.damping, fit.mass])
    element = FittedFoundation(nodes, plain, fit.circuits, fit.directions)
    return [matrix(None)[0] for matrix in (element.stiffness, element.damping, element.mass)]


def test_the_element_has_the_impedance_that_was_fitted():
    target = wavy_impedance()
    fit = fit_impedance(FREQUENCIES, target)
    stiffness, damping, mass = element_of(fit)
    assert fit.error.max() < 0.02
    for frequency, wanted in zip(FREQUENCIES, target, strict=True):
        s = 2j * np.pi * frequency
        whole = stiffness + s * damping + s**2 * mass
        found = whole[:6, :6] - whole[:6, 12:] @ linalg.solve(whole[12:, 12:], whole[12:, :6])
        assert linalg.norm(found - wanted) < 0.03 * linalg.norm(wanted)


def test_active_data_still_give_a_passive_model_and_a_large_error():
    fit = fit_impedance(FREQUENCIES, wavy_impedance().conj())
    assert fit.error.max() > 0.3
    for matrix in element_of(fit):
        assert linalg.eigvalsh(matrix).min() >= -1e-9 * np.abs(matrix).max()


def test_a_flexible_raft_on_boundary_elements_is_refused():
    model = pf.Model(pf.Ground([pf.Layer(young=3e4)]))
    model.add(pf.Raft(size=(6, 6), thickness=1, young=3e7))
    with pytest.raises(pf.InputError, match="rigid = true"):
        pf.Newmark(pf.Motion([0, 1], 0.01)).solve(model)
