import os
import socket
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

LOOPBACK = "127.0.0.1"
START_SECONDS = 120


class NotInstalled(FileNotFoundError):
    pass


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def clean_environment() -> dict[str, str]:
    """Without whatever could point a child at somebody's real services."""
    foreign = ("VERAPROOF_", "AWS_", "PG", "DATABASE_URL", "REDIS_URL", "DJANGO_")
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(foreign) and not name.lower().endswith("_proxy")
    }
    return kept | {"AWS_EC2_METADATA_DISABLED": "true"}


class Process:
    """A child that can be stopped and started again. `with` starts and stops it."""

    def __init__(
        self,
        command: Sequence[str | Path],
        log: Path,
        ready_text: str,
        variables: Mapping[str, str] | None = None,
        **options: Any,
    ) -> None:
        self.command, self.log, self.variables = command, log, dict(variables or {})
        self._ready_text, self._options = ready_text, options
        self._child: subprocess.Popen[bytes] | None = None
        self._output_from = 0

    def __enter__(self) -> Self:
        try:
            return self.start()
        except BaseException:
            self.kill()
            raise

    def __exit__(self, *error: object) -> None:
        self.stop()

    @property
    def child(self) -> "subprocess.Popen[bytes]":
        assert self._child, "It has not been started."
        return self._child

    @property
    def is_running(self) -> bool:
        return self._child is not None and self._child.poll() is None

    @property
    def output(self) -> str:
        """Since the latest start. The file keeps that of earlier ones."""
        return self.log.read_bytes()[self._output_from :].decode(errors="replace")

    def launch(self) -> None:
        options: dict[str, Any] = {"cwd": self.log.parent, **self._options}
        with self.log.open("ab") as log:
            self._output_from = log.tell()
            self._child = subprocess.Popen(
                self.command,
                env=clean_environment() | self.variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                **options,
            )

    def wait_until_ready(self) -> None:
        wait_until(lambda: self._ready_text in self.output or not self.is_running)
        if not self.is_running:
            raise RuntimeError(f"{self.log.stem} did not start:\n{self.output}")

    def start(self) -> Self:
        self.launch()
        self.wait_until_ready()
        return self

    def stop(self) -> int | None:
        """Asks it to stop, and returns its exit status."""
        if self._child is None:
            return None
        self._ask_to_stop()
        try:
            return self._child.wait(timeout=START_SECONDS)
        finally:
            self.kill()

    def kill(self) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()

    def _ask_to_stop(self) -> None:
        self.child.terminate()


def wait_until(is_done: Callable[[], object], seconds: float = START_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while not is_done():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {seconds:g} s.")
        time.sleep(0.05)
