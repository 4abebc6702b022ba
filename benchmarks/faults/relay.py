import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from benchmarks.stack.process import LOOPBACK, free_port


class Relay:
    """Stands before a loopback port, so that its service can go away and keep its state."""

    def __init__(self, target_port: int) -> None:
        self.port = free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        self._target = (LOOPBACK, target_port)
        self._sockets: set[socket.socket] = set()
        self._flowing = threading.Event()
        self._flowing.set()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def start(self) -> None:
        listener = socket.create_server((LOOPBACK, self.port), backlog=128)
        self._sockets = {listener}
        self._acceptor = threading.Thread(target=self._accept, args=[listener], daemon=True)
        self._listener = listener
        self._acceptor.start()

    def stop(self) -> None:
        """Refuses new connections and cuts those that are open."""
        _cut(self._listener)
        self._acceptor.join()
        for each in list(self._sockets):
            _cut(each)

    @contextmanager
    def silent(self) -> Iterator[None]:
        """Takes connections and bytes, but holds them until afterwards, as a frozen host does."""
        self._flowing.clear()
        try:
            yield
        finally:
            self._flowing.set()

    def _accept(self, listener: socket.socket) -> None:
        with listener, suppress(OSError):
            while True:
                caller, _ = listener.accept()
                self._sockets.add(caller)
                threading.Thread(target=self._serve, args=[caller], daemon=True).start()

    def _serve(self, caller: socket.socket) -> None:
        with caller, suppress(OSError), socket.create_connection(self._target) as service:
            for each in (caller, service):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            answers = threading.Thread(target=self._copy, args=[service, caller], daemon=True)
            answers.start()
            self._copy(caller, service)
            answers.join()
        self._sockets.discard(caller)

    def _copy(self, source: socket.socket, target: socket.socket) -> None:
        with suppress(OSError):
            while piece := source.recv(256 * 1024):
                self._flowing.wait()
                target.sendall(piece)
        self._flowing.wait()
        _cut(target)


def _cut(link: socket.socket) -> None:
    with suppress(OSError):
        link.shutdown(socket.SHUT_RDWR)
