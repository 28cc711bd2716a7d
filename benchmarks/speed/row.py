"""One line of the performance table."""

from typing import NamedTuple


class Row(NamedTuple):
    """A comparison measured in one run.

    `measured` gives both sides' times and their ratio. `details` gives memory, the error of
    each side and compile time.
    """

    work: str
    against: str
    measured: str
    target: str
    met: bool
    details: str = ""
