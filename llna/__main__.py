"""`python -m llna` is the `llna` command."""

import sys

from llna.cli import main

if __name__ == "__main__":
    sys.exit(main())
