import sys

from veraproof.cli import main

sys.exit(main())
