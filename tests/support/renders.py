"""Simulated captures as files, rendered once for each state of the simulator's code."""

from importlib.util import find_spec
from pathlib import Path

import grimp

from benchmarks.simulator import simulate
from tests.support.kept import CHECKOUT, Kept


def simulator_sources():
    """Its own files, and those of every module of ours that it imports, however indirectly."""
    graph = grimp.build_graph("benchmarks", "scoring", cache_dir=None)
    imported = graph.find_upstream_modules("benchmarks.simulator", as_package=True)
    own = (CHECKOUT / "benchmarks" / "simulator").rglob("*.*")
    return [
        *(file for file in own if file.suffix != ".pyc"),
        *(Path(find_spec(module).origin) for module in imported),
    ]


# Now, so that an edit during the run cannot file this code's renders under the new code's name.
_RENDERS = Kept("renders", simulator_sources())


def render(folder, kind, seed, **conditions):
    def write(folder):
        return simulate(kind, seed, **conditions).write(folder)

    # Anything else may name a file, which could change, or show a real face.
    if not all(map(_is_plain, conditions.values())):
        return write(folder)
    _RENDERS.copy((kind, seed, sorted(conditions.items())), write, folder)
    return next(folder.glob("video.*")), folder / "imu.json"


def _is_plain(value):
    return isinstance(value, int | float) or (isinstance(value, str) and value.isalnum())
