"""VeraProof's own processes."""

import secrets
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.stack.process import LOOPBACK, Process, clean_environment, free_port
from benchmarks.stack.services import S3, Postgres, Redis

VERAPROOF = (sys.executable, str(Path(__file__).resolve().parents[2] / "manage.py"))
READY = "Ctrl-C"


class Web(Process):
    def __init__(self, log: Path, variables: Mapping[str, str], *arguments: str) -> None:
        self.port = free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        command = [*VERAPROOF, "serve", "--port", str(self.port), *arguments]
        super().__init__(command, log, READY, variables)


@dataclass
class Stack:
    """Each process has a data folder of its own, as it would on a machine of its own."""

    folder: Path
    postgres: Postgres
    redis: Redis
    s3: S3
    settings: dict[str, str]
    webs: list[Web] = field(default_factory=list)
    workers: list[Process] = field(default_factory=list)

    def add_web(self, *arguments: str, **variables: str) -> Web:
        name = f"web-{len(self.webs) + 1}"
        web = Web(self.folder / f"{name}.log", self._for(name) | variables, *arguments)
        self.webs.append(web)
        return web

    def add_worker(self, *arguments: str, **variables: str) -> Process:
        name = f"worker-{len(self.workers) + 1}"
        command = [*VERAPROOF, "worker", *arguments]
        worker = Process(command, self.folder / f"{name}.log", READY, self._for(name) | variables)
        self.workers.append(worker)
        return worker

    def run(self, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
        """Another `veraproof` command, to its end."""
        return subprocess.run(
            [*VERAPROOF, *arguments],
            env=clean_environment() | self._for("command") | variables,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def _for(self, name: str) -> dict[str, str]:
        return {"VERAPROOF_DATA_DIR": str(self.folder / name), **self.settings}


@contextmanager
def scaled_out(folder: Path, *, webs: int, workers: int, **variables: str) -> Iterator[Stack]:
    """Running and migrated. Processes that are added later are started by their caller."""
    with ExitStack() as running:
        postgres = running.enter_context(Postgres(folder))
        redis = running.enter_context(Redis(folder))
        s3 = running.enter_context(S3(folder))
        settings = postgres.settings | redis.settings | s3.settings
        settings["VERAPROOF_SECRET_KEY"] = secrets.token_urlsafe(48)
        stack = Stack(folder, postgres, redis, s3, settings | variables)
        running.callback(_kill_all, stack)
        if (migration := stack.run("migrate")).returncode:
            raise RuntimeError(migration.stderr)
        processes: list[Process] = [stack.add_web() for _ in range(webs)]
        processes += [stack.add_worker() for _ in range(workers)]
        for process in processes:
            process.launch()
        for process in processes:
            process.wait_until_ready()
        yield stack


def _kill_all(stack: Stack) -> None:
    for process in (*stack.webs, *stack.workers):
        process.kill()
