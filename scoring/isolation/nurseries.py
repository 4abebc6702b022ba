"""The worker's side of a nursery: one for each capture that is scored at the same time."""

import atexit
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scoring.limits import MEGABYTE

# A nursery, and so its children, gets none of the server's secrets.
_INHERITED = ("PATH", "LANG", "LC_", "LD_LIBRARY_PATH", "PYTHON", "OPENBLAS_", "SYSTEMROOT", "HOME")
TUNING = {
    **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"), "1"),
    # glibc would give each frame's memory back to the kernel, and fault it in again for the next.
    "MALLOC_MMAP_THRESHOLD_": str(32 * MEGABYTE),
    "MALLOC_TRIM_THRESHOLD_": str(128 * MEGABYTE),
}


class Ending(NamedTuple):
    exit_code: int
    output: bytes


class Nursery:
    def __init__(self) -> None:
        inherited = {name: text for name, text in os.environ.items() if name.startswith(_INHERITED)}
        self._control, theirs = socket.socketpair()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "scoring.isolation.nursery"],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                env=inherited | TUNING,
                cwd=Path(__file__).parents[2],
                # Ctrl-C in the server's terminal must not look like a crash.
                start_new_session=True,
            )

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def run(self, request: bytes, seconds: float) -> Ending:
        deadline = time.monotonic() + seconds
        channel, theirs = socket.socketpair()
        with channel:
            with theirs:
                socket.send_fds(self._control, [b"."], [theirs.fileno()])
            channel.settimeout(seconds)
            channel.sendall(request)
            channel.shutdown(socket.SHUT_WR)
            output = b"".join(iter(lambda: _receive(channel, deadline), b""))
        if not (exit_code := _receive(self._control, deadline)):
            raise ConnectionResetError("The nursery has ended.")
        return Ending(int(exit_code), output)

    def close(self) -> None:
        """Ends its child too."""
        # Once it has been waited for, its number may be another process's.
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._control.close()


_idle: list[Nursery] = []


def run_in_child(request: bytes, seconds: float) -> Ending:
    """Raises `TimeoutError`, or `ConnectionError` if the nursery was killed or cannot start."""
    nursery, ending = _take(), None
    try:
        ending = nursery.run(request, seconds)
        return ending
    finally:
        # Children share their nursery's addresses. A new one after each crash keeps an attacker
        # from finding them by trial.
        if ending and ending.exit_code == 0:
            _idle.append(nursery)
        else:
            nursery.close()


def _take() -> Nursery:
    with suppress(IndexError):  # `pop` is atomic, so threads need no lock.
        while not (nursery := _idle.pop()).is_running:
            nursery.close()
        return nursery
    return Nursery()


def _receive(link: socket.socket, deadline: float) -> bytes:
    seconds_left = deadline - time.monotonic()
    if seconds_left <= 0:
        raise TimeoutError
    link.settimeout(seconds_left)
    return link.recv(1 << 16)


@atexit.register
def close_idle() -> None:
    while _idle:
        _idle.pop().close()


os.register_at_fork(after_in_child=_idle.clear)
