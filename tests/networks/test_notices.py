"""The start-up text, the dashboard and /health say what is off, and only that."""

import pytest
from django.utils.html import escape

from scoring.networks import FACE_FINDER, FACE_MESH, FACE_TEMPLATES, NETWORKS, TEXTURE
from veraproof.serving.welcome import welcome


@pytest.mark.parametrize(
    ("missing", "off"),
    [
        ((), ()),
        ((TEXTURE,), (TEXTURE,)),
        ((FACE_MESH, FACE_TEMPLATES), (FACE_MESH, FACE_TEMPLATES)),
        ((FACE_FINDER,), NETWORKS),
        (NETWORKS, NETWORKS),
    ],
)
def test_each_place_names_what_is_off(folder, anonymous, owner, master, missing, off):
    folder.mkdir(parents=True)
    for network in {*NETWORKS} - {*missing}:
        (folder / network.file_name).touch()

    health = anonymous.get("/health")
    public = [
        escape(health.text),
        owner.pages.get("/dashboard").text,
        master.pages.get("/dashboard/admin/health").text,
    ]
    for text in (*public, escape(welcome("http://127.0.0.1", "/try", None, "utf-8"))):
        assert tuple(network for network in NETWORKS if escape(network.job) in text) == off
        assert ("veraproof models install" in text) == bool(off)
    assert not any(str(folder) in text for text in public)
    assert (health.status_code, health.json()["status"]) == (200, "ok")
    if missing:
        assert health.json()["networks"]["missing"] == [each.file_name for each in missing]
    else:
        assert health.json() == {"status": "ok"}


def test_serve_fetches_nothing_and_a_json_log_says_what_is_off(no_networks, server, mirror):
    # Any request that it made would end at this proxy on loopback.
    proxies = dict.fromkeys(("http_proxy", "https_proxy"), mirror.origin)
    server.start(VERAPROOF_MODEL_DOWNLOAD="on", VERAPROOF_LOG_FORMAT="json", **proxies)

    assert TEXTURE.job in server.output
    assert "is not a setting" not in server.output
    assert (mirror.asked, list(no_networks.iterdir())) == ([], [])
