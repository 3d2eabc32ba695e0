"""``python -m tcore``."""

import sys

from tcore.cli import main

if __name__ == "__main__":
    sys.exit(main())
