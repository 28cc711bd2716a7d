"""The Green's function that suits a ground."""

from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.greens.mindlin import Mindlin
from pilefem.ground.layers import Ground


def is_uniform(ground: Ground) -> bool:
    """Whether the ground is, under static load, one uniform half-space."""
    constants = {(float(layer.shear_modulus()), layer.poisson) for layer in ground.layers}
    graded = any(layer.graded for layer in ground.layers)
    return ground.base == "half-space" and len(constants) == 1 and not graded


def greens_function_for(ground: Ground, frequency: float = 0.0) -> GreensFunction:
    """Mindlin's closed form for uniform static ground, and the layered solution otherwise."""
    if frequency == 0 and is_uniform(ground):
        top = ground.layers[0]
        return Mindlin(2 * float(top.shear_modulus()) * (1 + top.poisson), top.poisson)
    from pilefem.ground.greens.layered import Layered

    return Layered(ground)
