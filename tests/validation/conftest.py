import sys
from pathlib import Path

# The reference solutions are shared with the validation table.
sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
