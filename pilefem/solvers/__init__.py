"""Solver strategies and their linear algebra."""
