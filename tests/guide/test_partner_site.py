import signal
import subprocess
import sys
import time

import pytest
import requests

from tests.sessions.phone import hashes
from tests.support.server import CHECKOUT
from tests.support.waiting import wait_for

pytestmark = pytest.mark.slow

ACCOUNT = {"email": "shop@example.com", "password": "Correct-horse-1"}


@pytest.fixture
def shop(veraproof, environment):
    command = [sys.executable, CHECKOUT / "examples/partner_site.py", "--port=0"]
    command += [f"--{name}={value}" for name, value in ACCOUNT.items()]
    with subprocess.Popen(
        [*command, f"--veraproof={veraproof.url}"],
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
        # A test run in the background would otherwise pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield next(line for line in process.stdout if "is open" in line).split()[-1]
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0
        finally:
            process.kill()
    token = veraproof.post("/api/v1/auth/login", json=ACCOUNT).json()["access_token"]
    bearer = {"Authorization": f"Bearer {token}"}
    assert veraproof.get("/api/v1/webhooks", headers=bearer).json() == []


def send_sample(browser, link, name):
    attempt = browser.post(f"{link}/attempts", json={"consent": True, "sample": name}).json()
    files = {
        part: browser.get(f"{link}/samples/{name}/{part}").content for part in ("video", "imu")
    }
    time.sleep(attempt["duration_ms"] / 1000)
    path = f"{link}/attempts/{attempt['attempt_id']}"
    browser.post(f"{path}/seal", json=hashes(**files)).raise_for_status()
    browser.post(f"{path}/capture", files=files).raise_for_status()


def test_the_shop_believes_only_the_signed_webhook(shop):
    with requests.Session() as browser:
        browser.trust_env = False
        assert "Verify me" in browser.get(shop).text
        link = browser.post(f"{shop}/verify").url

        unsigned = {"is_test": False, "data": {"status": "success"}}
        assert browser.post(f"{shop}/webhook", json=unsigned).status_code == 400
        assert "Waiting" in browser.get(f"{shop}/done?status=success").text

        send_sample(browser, link, "genuine")
        wait_for(lambda: "Waiting" not in browser.get(shop).text, timeout=120, interval=0.3)
        assert "You are verified" in browser.get(f"{shop}/done").text
