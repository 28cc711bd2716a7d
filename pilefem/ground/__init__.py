"""Layers, Green's functions, motions, site response and SPT correlations."""
