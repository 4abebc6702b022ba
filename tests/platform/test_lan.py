import io
import re
import stat
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import cv2
import ifaddr
import numpy as np
import pytest
import time_machine
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID

from veraproof.serving.addresses import lan_addresses
from veraproof.serving.certificate import ensure_certificate


def adapters(**addresses):
    return [ifaddr.Adapter(name, name, [ifaddr.IP(ip, 24, name)]) for name, ip in addresses.items()]


@pytest.mark.parametrize(
    ("interfaces", "expected"),
    [
        (adapters(lo="127.0.0.1", docker0="172.17.0.1", eth0="10.0.0.5"), "10.0.0.5 172.17.0.1"),
        (adapters(eth0="192.168.0.2", wlp3s0="10.1.1.9"), "10.1.1.9 192.168.0.2"),
        (adapters(bridge100="192.168.64.1", en0="172.20.10.2"), "172.20.10.2 192.168.64.1"),
        (adapters(tailscale0="100.64.0.7", en0="192.168.1.4"), "192.168.1.4 100.64.0.7"),
        (adapters(lo="127.0.0.1", en0="169.254.3.3", en1=("fe80::1", 0, 2)), ""),
        (adapters(eth0="93.184.216.34"), ""),
    ],
)
def test_the_address_that_a_phone_can_reach_comes_first(interfaces, expected):
    assert lan_addresses(interfaces) == expected.split()


def certificate_for(folder, host):
    return x509.load_pem_x509_certificate(ensure_certificate(folder, host).certificate.read_bytes())


def test_the_certificate_has_what_ios_asks_for(tmp_path):
    certificate = certificate_for(tmp_path, "192.168.1.4")

    extension = certificate.extensions.get_extension_for_class
    names = extension(x509.SubjectAlternativeName).value
    assert names.get_values_for_type(x509.IPAddress) == [ip_address("192.168.1.4")]
    assert list(extension(x509.ExtendedKeyUsage).value) == [ExtendedKeyUsageOID.SERVER_AUTH]
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc < timedelta(days=398)
    assert stat.S_IMODE((tmp_path / "lan-key.pem").stat().st_mode) == 0o600


def test_the_certificate_is_kept_until_it_no_longer_fits(tmp_path):
    first = certificate_for(tmp_path, "192.168.1.4")
    assert certificate_for(tmp_path, "192.168.1.4") == first

    moved = certificate_for(tmp_path, "laptop.local")
    assert moved != first

    (tmp_path / "lan-key.pem").write_text("cut off")
    repaired = certificate_for(tmp_path, "laptop.local")
    assert repaired != moved

    with time_machine.travel(datetime.now(UTC) + timedelta(days=380)):
        assert certificate_for(tmp_path, "laptop.local") != repaired


def scan(output):
    """Read the QR code as a camera would see it on a dark terminal."""
    lines = [line.rstrip("\n") for line in io.StringIO(output) if "█" in line or "▀" in line]
    rows = [[cell in lit for cell in line] for line in lines for lit in ("█▀", "█▄")]
    picture = np.pad(np.array(rows[:-1], dtype=np.uint8), 2, constant_values=1) * 255
    return cv2.QRCodeDetectorAruco().detectAndDecode(picture.repeat(8, 0).repeat(8, 1))[0]


def test_lan_serves_https_and_its_qr_code_opens_the_capture_page(server):
    server.migrated().start("--lan", "--host", "127.0.0.1", PYTHONIOENCODING="utf-8")

    link = scan(server.output)
    page = server.http.get(link)

    assert link == re.search(r"https://\S+/try/\S+", server.output)[0]
    assert page.status_code == 200
    assert page.url.startswith(f"https://127.0.0.1:{server.port}/verify/")
    body = {"return_url": "https://example.com"}
    session = server.post("/api/v1/sessions", json=body, headers=server.sign_up()).json()
    assert session["session_url"].startswith(f"https://127.0.0.1:{server.port}/verify/")
