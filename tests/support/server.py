"""A real `veraproof serve` process on loopback."""

import os
import socket
import subprocess
import sys

import requests

from tests.support.kept import CHECKOUT, Kept
from tests.support.waiting import wait_for

VERAPROOF = (sys.executable, str(CHECKOUT / "manage.py"))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """Keeps its port and its data under `folder` from one `start()` to the next."""

    def __init__(self, folder, command=VERAPROOF):
        self.folder = folder
        self.command = command
        self.data_dir = folder / "data"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        self.http = requests.Session()
        self.http.trust_env = False
        self._log = folder / "server.log"

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()

    @property
    def output(self):
        """All that the latest process has printed or logged."""
        return self._log.read_text(encoding="utf-8")

    def migrated(self):
        """Begin with a copy of a migrated database, since migrating is half of a first start."""

        def migrate(folder):
            result = self.run("migrate", VERAPROOF_DATA_DIR=str(folder))
            assert result.returncode == 0, result.stderr
            (folder / "secret_key").unlink()

        # A migration may call any of the product's code.
        packages = {file.parent for file in CHECKOUT.glob("*/__init__.py")} - {CHECKOUT / "tests"}
        sources = [file for package in packages for file in package.rglob("*.py")]
        Kept("database", sources).copy("migrated", migrate, self.data_dir)
        return self

    def start(self, *arguments, **variables):
        """Pass `arguments` to `serve`, set `variables`, and return once it is serving."""
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port), *arguments],
                env=self._environment(variables),
                cwd=self.folder,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, timeout=180)
        assert self.process.poll() is None, self.output
        if "--lan" in arguments:
            self.url = f"https://127.0.0.1:{self.port}"
            self.http.verify = str(self.data_dir / "lan-certificate.pem")
        return self

    def run(self, *arguments, **variables):
        """Run another `veraproof` command on the same data folder, to its end."""
        return subprocess.run(
            [*self.command, *arguments],
            env=self._environment(variables),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=120,
        )

    def stop(self):
        """Send SIGTERM and return the exit status."""
        self.http.close()
        if self.process is None:
            return None
        self.process.terminate()
        try:
            return self.process.wait(timeout=60)
        finally:
            self.process.kill()

    def kill(self):
        self.http.close()
        self.process.kill()
        self.process.wait()

    def get(self, path, **options):
        return self.http.get(self.url + path, timeout=60, **options)

    def post(self, path, **options):
        return self.http.post(self.url + path, timeout=60, **options)

    def sign_up(self, email="owner@example.com"):
        """Return the headers that carry the new account's Bearer token."""
        body = {"email": email, "password": "Correct-horse-1"}
        response = self.post("/api/v1/auth/signup", json=body)
        assert response.status_code == 201, response.text
        return {"Authorization": f"Bearer {response.json()['access_token']}"}

    def create_key(self, bearer, environment="sandbox"):
        """Return the headers that carry a new API key."""
        key = self.post("/api/v1/api-keys", json={"environment": environment}, headers=bearer)
        return {"X-API-Key": key.json()["api_key"], "X-API-Secret": key.json()["api_secret"]}

    def _environment(self, variables):
        return {**os.environ, "VERAPROOF_DATA_DIR": str(self.data_dir), **variables}
