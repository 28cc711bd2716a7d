"""One line of the validation table."""

from typing import NamedTuple


class Row(NamedTuple):
    """Our value beside an outside one.

    `tolerance` bounds ours / reference − 1, or ours − reference if `absolute`. Without one, the
    row is for information.
    """

    quantity: str
    source: str
    reference: float
    ours: float
    tolerance: float | None = None
    absolute: bool = False
