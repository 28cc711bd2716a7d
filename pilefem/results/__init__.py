"""What solvers return: named arrays with units."""
