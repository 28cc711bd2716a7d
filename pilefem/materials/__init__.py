"""Sections and one-dimensional laws."""
