"""Finite and boundary elements. One object holds many elements of its type."""
