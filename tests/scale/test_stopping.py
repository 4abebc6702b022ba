import http.client
import json

import redis

from core.jobs.models import Queue
from core.live import REDIS_CHANNEL
from tests.scale.jobs import blocked_job, busy_workers, count, wake
from tests.scale.partner import Partner, call, receive_until
from tests.support.waiting import wait_for


def test_listeners_and_workers_outlive_a_restart_of_redis(stack):
    first, second = stack.webs[:2]
    partner = Partner(first)
    session_id, _ = partner.create_session(first)
    assert call(first, "GET", "/health/ready").json() == {
        "status": "ok",
        "checks": {"database": "ok", "redis": "ok", "storage": "ok"},
    }
    with partner.watch(first, session_id) as socket:
        socket.recv(60)
        stack.redis.kill()
        try:
            unready = call(first, "GET", "/health/ready")
            assert (unready.status_code, unready.json()["checks"]["redis"]) == (503, "down")
            assert unready.headers["Retry-After"]
            assert call(first, "GET", "/health/live").status_code == 200
        finally:
            stack.redis.start()

        with redis.Redis.from_url(stack.redis.url) as client:
            wait_for(lambda: client.pubsub_numsub(REDIS_CHANNEL)[0][1])
            partner.api(second, "POST", f"/sessions/{session_id}/cancel")
            receive_until(socket, lambda message: '"cancelled"' in json.dumps(message))

            wait_for(lambda: client.info()["blocked_clients"] == 6)  # Two workers, three queues.
            for queue in Queue.values:
                wake(stack, queue, job_id=0)
            wait_for(lambda: not any(map(client.llen, Queue.values)))


def test_sigterm_lets_each_process_finish_what_it_has_begun(stack, database):
    web = stack.webs[1]
    processes = [web, *stack.workers[:2]]
    request = http.client.HTTPConnection("127.0.0.1", web.port, timeout=60)
    headers = {"Content-Type": "application/json", "Content-Length": "2"}
    request.request("POST", "/api/v1/auth/login", b"{", headers)

    with blocked_job(stack, database, messages=2) as job_id:
        wait_for(lambda: busy_workers(database) == 2)
        call(web, "GET", "/health/live")  # By now it has read the earlier request's head too.
        for process in processes:
            process.child.terminate()
        wait_for(lambda: all("Stopping" in worker.output for worker in processes[1:]))
        assert all(process.is_running for process in processes)
        request.send(b"}")
        assert request.getresponse().status == 400
        request.close()

    assert [process.child.wait(60) for process in processes] == [0, 0, 0]
    assert count(database, "jobs_job WHERE id = %s AND due_at > now()", job_id) == 1
    assert count(database, "jobs_worker") == 0
    for process in processes:
        entries = [json.loads(line) for line in process.output.splitlines()]
        assert all({"time", "level", "logger", "message"} <= set(entry) for entry in entries)
        assert "Stopping once the work in hand is done." in [each["message"] for each in entries]
