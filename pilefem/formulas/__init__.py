"""Closed-form and quick methods, as plain functions in kN, m, s and t."""

from pilefem.ground import highway

__all__ = ["highway"]
