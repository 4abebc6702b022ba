#!/usr/bin/env python
"""The `veraproof` command, for use in a checkout."""

import sys

from veraproof.cli import main

if __name__ == "__main__":
    sys.exit(main())
