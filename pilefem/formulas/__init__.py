"""Closed-form methods, as plain functions vectorised over their arguments."""
