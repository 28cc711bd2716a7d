"""From displacements and contact forces to the quantities that engineers read."""

from pilefem.results.recovery.static import static_result

__all__ = ["static_result"]
