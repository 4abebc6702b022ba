"""A process that has imported the engine once, and forks a child for each capture.

It never reads a request or an answer. It is handed a socket, which it hands to the child, so
nothing of one capture is in the memory that the next child inherits.
"""

import gc
import importlib
import os
import select
import signal
import socket
import sys
from contextlib import suppress

from scoring.isolation import child

# NumPy and PyAV import these only when scoring first needs them.
_LATE_IMPORTS = ("numpy.ma", "numpy.polynomial", "av.subtitles.stream")


def main() -> None:
    """Standard input is a socket to the worker, and closes when the worker ends in any way."""
    worker = socket.socket(fileno=sys.stdin.fileno())
    # macOS's libraries do not survive a fork, so there each child imports its own.
    if sys.platform == "linux":
        _warm_up()
    with suppress(ConnectionError):
        while channels := socket.recv_fds(worker, 1, 1)[1]:
            worker.sendall(b"%d" % _run_child(worker, channels[0]))


def _warm_up() -> None:
    from scoring.measure.subject.faces import _cascade

    importlib.import_module("scoring.engine")
    for name in _LATE_IMPORTS:
        with suppress(ImportError):
            importlib.import_module(name)
    _cascade()
    # Otherwise a child's first collection would copy every page that holds an object.
    gc.freeze()


def _run_child(worker: socket.socket, channel: int) -> int:
    """Returns its exit code, or minus the signal that ended it."""
    has_ended, held_by_child = os.pipe()
    pid = os.fork()
    if pid == 0:
        os.close(has_ended)
        child.main(channel)
    os.close(channel)
    os.close(held_by_child)
    if worker.fileno() in select.select([worker.fileno(), has_ended], [], [])[0]:
        os.kill(pid, signal.SIGKILL)
    os.close(has_ended)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


if __name__ == "__main__":
    main()
