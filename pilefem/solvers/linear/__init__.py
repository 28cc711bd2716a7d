"""Linear algebra of the hybrid system."""
