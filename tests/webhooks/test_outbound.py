"""The address guard and the client. Only this test's own receiver is ever connected to."""

import ssl
import time
from ipaddress import ip_address

import pytest

from core import outbound
from core.outbound import client
from core.outbound.guard import is_public
from tests.webhooks.hooks import WEBHOOKS, Hook, settings_for
from veraproof.serving.certificate import ensure_certificate

SETTING = "VERAPROOF_WEBHOOK_ALLOW_HOSTS"
LOOPBACK = ["127.0.0.1", "LocalHost.", "app.localhost", "127.1", "2130706433", "0x7f.0.0.1"]
LOOPBACK += ["0177.0.0.1", "[::ffff:127.0.0.1]", "[::ffff:7f00:1]", "\uff11\uff12\uff17.0.0.1"]


def post(url, seconds=5):
    return outbound.post(url, b"{}", {}, seconds=seconds, max_bytes=100)


@pytest.mark.parametrize("host", LOOPBACK)
def test_loopback_is_refused_in_any_spelling_until_allowed(owner, receiver, settings, host):
    url = f"http://{host}:{receiver.port}/"
    settings.WEBHOOK_ALLOW_HOSTS = []
    response = owner.client.post(WEBHOOKS, settings_for(url))
    assert (response.status_code, SETTING in response.json()["detail"]) == (400, True)
    with pytest.raises(outbound.Refused, match=SETTING):
        post(url)
    assert receiver.requests == []
    settings.WEBHOOK_ALLOW_HOSTS = ["127.0.0.1"]
    assert post(url).status == 200


def test_which_addresses_count_as_public():
    """Arithmetic alone: none of these is resolved, saved or called."""
    inside = "10.1.2.3 172.16.0.9 192.168.1.9 169.254.7.7 100.64.0.9 0.0.0.0 224.0.0.9 192.0.0.100"
    inside += " 240.0.0.9 :: ::1 fe80::9 fd12::9 fec0::9 ff0e::9 ::7f00:1 64:ff9b::a01:203"
    inside += " 2002:a01:203:: 2001::9"
    assert [each for each in inside.split() if is_public(ip_address(each))] == []
    assert all(is_public(ip_address(each)) for each in ("172.32.0.9", "2a00::9", "64:ff9b::ac20:9"))


def test_a_name_is_checked_again_at_each_connection(owner, receiver, network, settings):
    settings.WEBHOOK_ALLOW_HOSTS = []
    hook = Hook(owner, f"http://partner.test:{receiver.port}/")
    assert "does not resolve" in hook.test()["error_message"]

    network.names["partner.test"] = ["127.0.0.1"]
    result = hook.test()
    assert (result["status_code"], SETTING in result["error_message"]) == (0, True)
    assert receiver.requests == []
    assert [hook.put().status_code, hook.put(enabled=False).status_code] == [400, 200]


@pytest.mark.parametrize(
    ("entry", "allowed"),
    [
        ("Partner.TEST", True),
        ("partner.test:{port}", True),
        ("http://partner.test:{port}/", True),
        ("127.0.0.0/8", True),
        ("partner.test:1", False),
        ("test", False),
        ("[", False),
    ],
)
def test_the_allow_list(receiver, network, settings, entry, allowed):
    network.names["partner.test"] = ["127.0.0.1"]
    settings.WEBHOOK_ALLOW_HOSTS = [entry.format(port=receiver.port)]
    url = f"http://partner.test:{receiver.port}/"
    if allowed:
        assert post(url).status == 200
    else:
        with pytest.raises(outbound.Refused):
            post(url)


def test_a_name_is_resolved_once_and_sent_as_the_host(receiver, network):
    network.names["xn--strae-oqa.test"] = ["127.0.0.1"]
    post(f"http://Straße.test:{receiver.port}/é?a=%20#top")
    assert network.lookups == ["xn--strae-oqa.test"]
    assert receiver.requests[0].headers["host"] == f"xn--strae-oqa.test:{receiver.port}"
    assert receiver.requests[0].path == "/%C3%A9?a=%20"


def test_credentials_are_refused(receiver):
    with pytest.raises(outbound.Refused, match="password"):
        post(receiver.url.replace("//", "//partner.test@"))


def test_redirects_and_proxies_are_ignored(hook, receiver, listen, monkeypatch):
    elsewhere = listen()
    for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
        monkeypatch.setenv(name, elsewhere.url)
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    receiver.status, receiver.headers = 307, {"Location": elsewhere.url}
    assert "Redirects are not followed" in hook.test()["error_message"]
    assert elsewhere.requests == []


def endless(start, piece, pause):
    yield start
    while True:
        time.sleep(pause)
        yield piece


def test_the_deadline_covers_an_answer_that_drips(receiver):
    receiver.answer = lambda: endless(b"HTTP/1.1 200 OK\r\nX-Slow: ", b"x", 0.02)
    with pytest.raises(outbound.TimedOut):
        post(receiver.url, seconds=0.3)


def test_an_endless_body_is_cut_by_size_or_by_time(receiver):
    receiver.answer = lambda: endless(b"HTTP/1.1 200 OK\r\n\r\n", b"x" * 4096, 0)
    assert post(receiver.url) == outbound.Answer(200, b"x" * 100)
    receiver.answer = lambda: endless(b"HTTP/1.1 200 OK\r\n\r\n", b"x", 0.05)
    answer = post(receiver.url, seconds=0.5)
    assert (answer.status, len(answer.body) < 100) == (200, True)


@pytest.mark.parametrize(("raw", "message"), [(b"", "closed"), (b"hello\r\n", "not valid HTTP")])
def test_a_broken_answer_is_explained(hook, receiver, raw, message):
    receiver.answer = lambda: [raw]
    assert message in hook.test()["error_message"]


def test_https_checks_the_certificate_and_its_name(listen, network, tmp_path, monkeypatch):
    files = ensure_certificate(tmp_path, "partner.test")
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(files.certificate, files.key)
    port = listen(tls=tls).port
    network.names = {"partner.test": ["127.0.0.1"], "other.test": ["127.0.0.1"]}
    with pytest.raises(outbound.OutboundError, match="certificate"):
        post(f"https://partner.test:{port}/")

    monkeypatch.setenv("SSL_CERT_FILE", str(files.certificate))
    client._tls.cache_clear()
    try:
        assert post(f"https://partner.test:{port}/") == outbound.Answer(200, b"ok")
        with pytest.raises(outbound.OutboundError, match="mismatch"):
            post(f"https://other.test:{port}/")
    finally:
        client._tls.cache_clear()
