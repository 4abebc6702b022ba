"""The WebSocket, on a real server."""

import sqlite3
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from tests.branding.files import encoded
from tests.sessions.phone import hashes, sample_files
from tests.sessions.sockets import Watched, close_code, receive, server, watched

__all__ = ["server", "watched"]


def until_complete(socket):
    updates = [receive(socket)]
    while updates[-1]["state"] != "complete":
        updates.append(receive(socket))
    return updates


def test_a_listener_sees_the_state_and_then_each_change_up_to_the_verdict(server, watched):
    video, imu = sample_files("genuine")
    with watched.listen() as socket:
        updates = [receive(socket)]
        socket.send("ping")
        attempt = watched.start(sample="genuine")
        updates.append(receive(socket, timeout=5))  # Sooner than the periodic check would send it.
        time.sleep(attempt["duration_ms"] / 1000)
        server.post(f"{watched.attempt}/seal", json=hashes(video, imu))
        server.post(f"{watched.attempt}/capture", files={"video": video, "imu": imu})
        updates += until_complete(socket)

    session = watched.read()
    assert [(u["event"], u["state"], u["timestamp"]) for u in updates] == [
        (entry["event"], entry["state"], entry["at"]) for entry in session["timeline"]
    ]
    assert {update["final_trust_score"] for update in updates[:-1]} == {None}
    assert (updates[-1]["type"], updates[-1]["status"]) == ("session.update", "success")
    for name in ("tier_1_score", "tier_2_score", "final_trust_score", "correlation_value"):
        assert updates[-1][name] == session[name]
    with watched.listen() as socket:
        assert receive(socket) == updates[-1]


def test_listeners_who_join_amid_changes_miss_none(server, watched):
    def follow():
        with watched.listen() as socket:
            return [update["sequence"] for update in until_complete(socket)]

    watched.start()
    with ThreadPoolExecutor(8) as pool:
        listeners = []
        for state in ["pan", "return"] * 4:
            listeners.append(pool.submit(follow))
            server.post(f"{watched.attempt}/phase", json={"state": state})
        server.post(f"{watched.link}/cancel")

    last = len(watched.read()["timeline"])
    for seen in (listener.result() for listener in listeners):
        assert seen == list(range(seen[0], last + 1))


def test_a_refusal_has_its_close_code_and_no_token_is_logged(server, watched):
    refusals = [
        (4401, {"token": ""}),
        (4401, {"token": "not-a-token-but-a-secret"}),
        (4401, {"token": watched.token_lasting(-5)}),
        (4403, {"token": Watched(server).token}),
        (4404, {"path": f"/sessions/{uuid.uuid4()}"}),
        (4404, {"path": "/elsewhere"}),
    ]
    for code, request in refusals:
        with watched.listen(**request) as socket:
            assert close_code(socket) == code
    server.get(f"/ws{watched.path}?token={watched.token}")

    assert "/ws/sessions/" in server.output
    assert watched.token.rsplit(".", 1)[1] not in server.output
    assert "but-a-secret" not in server.output


def test_the_socket_closes_when_its_token_expires(watched):
    with watched.listen(watched.token_lasting(3)) as socket:
        assert receive(socket)["state"] == "idle"
        assert close_code(socket) == 4401


def test_a_suspension_closes_the_socket_before_the_next_update(server, watched):
    with watched.listen() as socket:
        receive(socket)
        with closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3")) as database, database:
            database.execute(
                "UPDATE accounts_tenant SET suspended_at = created_at WHERE id = ?",
                [uuid.UUID(watched.session["tenant_id"]).hex],
            )
        server.post(f"{watched.link}/cancel")
        assert close_code(socket) == 4403
    with watched.listen() as socket:
        assert close_code(socket) == 4403


def test_a_failure_to_publish_does_not_fail_the_change(transactional_db, phone, settings, caplog):
    settings.CHANNEL_LAYERS = {"default": {"BACKEND": "no.such.Layer"}}

    assert phone.post("/cancel").json()["status"] == "cancelled"
    assert "Could not publish" in caplog.text


def test_the_server_takes_a_full_size_logo_and_refuses_a_larger_one(server):
    bearer = server.sign_up()
    for size, status in ((2 * 1024 * 1024, 200), (3 * 1024 * 1024, 413)):
        files = {"file": encoded().ljust(size)}
        response = server.post("/api/v1/branding/logo", files=files, headers=bearer)
        assert response.status_code == status
    assert "2 MB for a logo" in response.json()["detail"]
