"""CPU time by process, from Linux's /proc."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class _Stat(NamedTuple):
    parent: int
    own: float
    ended_children: float


def descendants(pid: int) -> list[int]:
    return _below(pid, _stats())


def own_seconds(pid: int) -> float:
    return _stat(pid).own


def children_seconds(pid: int) -> float:
    """Of every descendant, running or ended."""
    stats = _stats()
    running = (stats[each].own + stats[each].ended_children for each in _below(pid, stats))
    return stats[pid].ended_children + sum(running)


def family_seconds(pid: int) -> float:
    return own_seconds(pid) + children_seconds(pid)


def _below(pid: int, stats: dict[int, _Stat]) -> list[int]:
    children = [each for each, stat in stats.items() if stat.parent == pid]
    return children + [each for child in children for each in _below(child, stats)]


def _stats() -> dict[int, _Stat]:
    stats = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):  # It has ended since.
            stats[int(folder.name)] = _stat(int(folder.name))
    return stats


def _stat(pid: int) -> _Stat:
    # The name, in brackets, may hold anything.
    fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
    user, system, child_user, child_system = map(int, fields[11:15])
    ticks = os.sysconf("SC_CLK_TCK")
    return _Stat(int(fields[1]), (user + system) / ticks, (child_user + child_system) / ticks)
