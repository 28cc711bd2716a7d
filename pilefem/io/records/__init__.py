"""Earthquake records, recognised by their content."""

from pilefem.io.records.read import describe_record, read_motion

__all__ = ["describe_record", "read_motion"]
