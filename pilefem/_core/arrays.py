"""Array types and the names of the six degrees of freedom."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

DOFS = ("ux", "uy", "uz", "rx", "ry", "rz")
GRAVITY = 9.80665  # m/s²
