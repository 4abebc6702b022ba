import os
import sys

if __name__ == "__main__":
    # NumPy reads this as it loads, so it comes before the import.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from benchmarks.scoring.cli import main

    sys.exit(main(sys.argv[1:]))
