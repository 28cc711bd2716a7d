"""`python -m pilefem` is the `pilefem` command."""

import sys

from pilefem.cli import main

if __name__ == "__main__":
    sys.exit(main())
