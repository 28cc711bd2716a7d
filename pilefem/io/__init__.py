"""Case files, tables, records, VTK, plots and the report."""
