"""The model, its components and loads, and the assembled system."""
