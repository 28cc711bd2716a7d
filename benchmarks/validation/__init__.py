"""Comparisons with outside values. Each module yields rows of docs/validation.md."""
