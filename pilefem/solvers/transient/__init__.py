"""Time integration: the equations of motion, their compiled loop, and what it records."""
