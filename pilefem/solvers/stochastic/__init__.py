"""Uncertainty and reliability over any solver."""
