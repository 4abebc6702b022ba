import sys

if __name__ == "__main__":
    if sys.platform != "linux":
        sys.exit("The load benchmark reads CPU times from /proc, so it needs Linux.")
    from benchmarks.load.cli import main

    sys.exit(main(sys.argv[1:]))
