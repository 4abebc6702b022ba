import re
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from benchmarks.load.history.seeding import seed
from benchmarks.stack.process import clean_environment
from benchmarks.stack.product import VERAPROOF, Web
from benchmarks.stack.services import Postgres

TIMEOUT = 120
PASSWORD = f"Aa1!{secrets.token_hex(8)}"
OWNER, OTHER, MASTER = (f"{name}@example.com" for name in ("owner", "other", "master"))
FOR_READING = ("shared_buffers=2GB", "random_page_cost=1.1")
# These shorten the seeding and have no bearing on a read.
FOR_SEEDING = (
    *("fsync=off", "full_page_writes=off", "wal_level=minimal", "max_wal_senders=0"),
    *("max_wal_size=8GB", "maintenance_work_mem=1GB"),
)


@dataclass(frozen=True)
class Site:
    web: Web
    postgres: Postgres
    tenant_id: str

    def client(self, email: str) -> requests.Session:
        """Signed in to both the API and the dashboard."""
        client, login = _client(), f"{self.web.url}/login"
        credentials = {"email": email, "password": PASSWORD}
        form = client.get(login, timeout=TIMEOUT).text
        token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', form)[0]
        client.post(login, {**credentials, "csrfmiddlewaretoken": token}, timeout=TIMEOUT)
        answer = client.post(f"{self.web.url}/api/v1/auth/login", json=credentials, timeout=TIMEOUT)
        answer.raise_for_status()
        client.headers["Authorization"] = f"Bearer {answer.json()['access_token']}"
        return client


@contextmanager
def seeded_site(folder: Path, sessions: int) -> Iterator[Site]:
    """One `serve` on a private PostgreSQL. Of the sessions, 98% are OWNER's."""
    with Postgres(folder, *FOR_READING, *FOR_SEEDING) as postgres:
        variables = postgres.settings | {
            "VERAPROOF_DATA_DIR": str(folder / "data"),
            "VERAPROOF_SECRET_KEY": secrets.token_urlsafe(48),
            "VERAPROOF_RATE_LIMITS": "off",
        }
        subprocess.run(
            [*VERAPROOF, "createsuperuser", "--noinput", "--email", MASTER],
            env=clean_environment() | variables | {"DJANGO_SUPERUSER_PASSWORD": PASSWORD},
            cwd=folder,
            stdout=subprocess.DEVNULL,
            check=True,
            timeout=TIMEOUT,
        )
        with Web(folder / "web.log", variables) as web:
            tenant, other = _sign_up(web, OWNER), _sign_up(web, OTHER)
            print(f"Seeding {sessions:,} sessions.", file=sys.stderr)
            started = time.monotonic()
            seed(postgres, sessions, tenant, other)
            print(f"Seeded in {time.monotonic() - started:.0f} s.", file=sys.stderr)
            yield Site(web, postgres, tenant)


def _sign_up(web: Web, email: str) -> str:
    credentials = {"email": email, "password": PASSWORD}
    answer = _client().post(f"{web.url}/api/v1/auth/signup", json=credentials, timeout=TIMEOUT)
    answer.raise_for_status()
    return str(answer.json()["user"]["tenant_id"])


def _client() -> requests.Session:
    client = requests.Session()
    client.trust_env = False  # No proxy.
    return client
