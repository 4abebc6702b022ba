import pytest

from benchmarks.stack.product import Web
from tests.scale.jobs import count
from tests.scale.partner import call
from tests.support.waiting import wait_for

pytestmark = pytest.mark.slow

PERIODIC_RUNS = "jobs_job WHERE is_periodic AND due_at > now()"


def test_one_process_does_all_the_work_without_redis_or_when_asked(services, tmp_path):
    with services.postgres.connect() as server:
        server.execute("CREATE DATABASE alone")
    alone = {"DATABASE_URL": services.postgres.url_of("alone"), "VERAPROOF_DATA_DIR": str(tmp_path)}
    with_redis = alone | {"REDIS_URL": services.redis.url.removesuffix("/0") + "/1"}

    with services.postgres.connect("alone") as database:
        for variables, arguments in ((alone, ()), (with_redis, ("--with-worker",))):
            with Web(tmp_path / "web.log", variables, *arguments) as web:
                assert call(web, "GET", "/health/ready").status_code == 200
                wait_for(lambda: count(database, PERIODIC_RUNS))
                assert web.stop() == 0
            assert "Traceback" not in web.output
            database.execute("DELETE FROM jobs_job")
