import secrets
from contextlib import ExitStack

import pytest

from benchmarks.stack.product import Stack
from benchmarks.stack.services import S3, Postgres, Redis

SETTINGS = {
    "VERAPROOF_LOG_FORMAT": "json",
    "VERAPROOF_WEBHOOK_ALLOW_HOSTS": "127.0.0.1",
    "VERAPROOF_RATE_LIMITS": "auth=off,branding=5/d",
    "VERAPROOF_DATABASE_POOL_SIZE": "5",
    "VERAPROOF_SEAL_GRACE_SECONDS": "60",
}


@pytest.fixture(scope="package")
def services(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scale")
    with ExitStack() as running:
        postgres, redis, s3 = (
            running.enter_context(each(folder)) for each in (Postgres, Redis, S3)
        )
        key = {"VERAPROOF_SECRET_KEY": secrets.token_urlsafe(48)}
        settings = postgres.settings | redis.settings | s3.settings | key | SETTINGS
        stack = Stack(folder, postgres, redis, s3, settings)
        for _ in range(2):
            running.callback(stack.add_web().kill)
            running.callback(stack.add_worker("--concurrency", "1").kill)
        yield stack


@pytest.fixture
def stack(services):
    """Two web processes and two workers. They first start together, on an empty database."""
    stopped = [each for each in (*services.webs, *services.workers) if not each.is_running]
    for process in stopped:
        process.launch()
    for process in stopped:
        process.wait_until_ready()
    return services


@pytest.fixture
def database(stack):
    with stack.postgres.connect() as connection:
        yield connection
