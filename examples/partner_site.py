"""A tiny shop that verifies its customers with VeraProof. See docs/integration.md.

It makes its own sandbox key and webhook, and keeps outcomes in memory. A real site reads its
credentials from its configuration, and stores outcomes with its signed-in customers.
"""

import argparse
import secrets
from contextlib import ExitStack, suppress
from html import escape
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

import requests
from standardwebhooks import Webhook, WebhookVerificationError

EVENTS = [f"session.{name}" for name in ("completed", "failed", "timeout", "cancelled", "decided")]
MAX_EVENT_BYTES = 100_000
BUTTON = '<form method="post" action="/verify"><button>Verify me</button></form>'


class Shop(ThreadingHTTPServer):
    def __init__(self, port: int, veraproof_url: str) -> None:
        super().__init__(("127.0.0.1", port), Pages)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.api = f"{veraproof_url.rstrip('/')}/api/v1"
        self.session_of: dict[str, str] = {}
        self.outcome_of: dict[str, dict[str, Any]] = {}

    def call(self, method: str, path: str, headers: dict[str, str], body: Any = None) -> Any:
        response = requests.request(method, self.api + path, headers=headers, json=body, timeout=30)
        if not response.ok:
            raise requests.HTTPError(f"{method} {path}: {response.text}")
        return response.json() if response.content else None

    def connect(self, account: dict[str, str], cleanup: ExitStack) -> None:
        def as_owner(method: str, path: str, body: Any = None) -> Any:
            # Logs in each time, because the shop may run for longer than a token lasts.
            token = self.call("POST", "/auth/login", {}, account)["access_token"]
            return self.call(method, path, {"Authorization": f"Bearer {token}"}, body)

        try:
            self.call("POST", "/auth/signup", {}, account)
        except requests.HTTPError as error:
            print(f"Logging in instead of signing up. {error}")
        key = as_owner("POST", "/api-keys", {"environment": "sandbox"})
        cleanup.callback(as_owner, "DELETE", f"/api-keys/{key['key_id']}")
        self.credentials = {"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]}

        # Unique, so that a webhook left by a run that was killed is no duplicate.
        url = f"{self.url}/webhook?run={secrets.token_hex(4)}"
        webhook = as_owner("POST", "/webhooks", {"url": url, "enabled": True, "events": EVENTS})
        cleanup.callback(as_owner, "DELETE", f"/webhooks/{webhook['webhook_id']}")
        self.verifier = Webhook(webhook["secret"])


class Pages(BaseHTTPRequestHandler):
    server: Shop

    def do_GET(self) -> None:
        # The cookie says whose outcome to show. The redirect's query could say anything.
        cookie = SimpleCookie(self.headers.get("Cookie", "")).get("customer")
        session_id = self.server.session_of.get(cookie.value if cookie else "")
        if session_id is None:
            self.show("Welcome to the shop", BUTTON)
        elif (outcome := self.server.outcome_of.get(session_id)) is None:
            self.show("Waiting for the result", BUTTON, Refresh="2")
        elif outcome["decision"] == "review":
            self.show("We are taking a closer look", "", Refresh="5")
        elif outcome["decision"] == "approved":
            self.show("You are verified", f"<p>Environment: {escape(outcome['environment'])}</p>")
        else:
            self.show("We could not verify you", BUTTON)

    def do_POST(self) -> None:
        if self.path == "/verify":
            self.start_verification()
        elif self.path.partition("?")[0] == "/webhook":
            self.receive_event()
        else:
            self.send_error(404)

    def start_verification(self) -> None:
        shop, customer = self.server, secrets.token_hex(16)
        body = {"return_url": f"{shop.url}/done"}
        try:
            session = shop.call("POST", "/sessions", shop.credentials, body)
        except requests.RequestException as error:
            self.send_error(502, explain=str(error))
            return
        shop.session_of[customer] = session["session_id"]
        self.send_response(303)
        self.send_header("Set-Cookie", f"customer={customer}; HttpOnly; SameSite=Lax")
        self.send_header("Location", session["session_url"])
        self.end_headers()

    def receive_event(self) -> None:
        try:
            length = int(self.headers.get("Content-Length", 0))
            body = self.rfile.read(max(0, min(length, MAX_EVENT_BYTES)))
            event = self.server.verifier.verify(body, dict(self.headers))
        except (WebhookVerificationError, ValueError):
            self.send_error(400)
            return
        if not event["is_test"]:
            # An event can arrive twice or late, so the latest decision wins.
            known = self.server.outcome_of.get(event["session_id"], {})
            if event["data"].get("version", 0) >= known.get("version", 0):
                self.server.outcome_of[event["session_id"]] = event["data"]
        self.send_response(204)
        self.end_headers()

    def show(self, title: str, html: str, **headers: str) -> None:
        self.send_response(200)
        for name, value in {"Content-Type": "text/html; charset=utf-8", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(
            '<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">'
            f'<title>{title}</title><body style="font-family: system-ui; margin: 3rem">'
            f"<h1>{title}</h1>{html}".encode()
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--email", required=True)
    parser.add_argument("--password", required=True)
    parser.add_argument("--veraproof", default="http://127.0.0.1:8000", metavar="URL")
    parser.add_argument("--port", type=int, default=8100)
    options = parser.parse_args()
    try:
        with Shop(options.port, options.veraproof) as shop, ExitStack() as cleanup:
            shop.connect({"email": options.email, "password": options.password}, cleanup)
            with suppress(KeyboardInterrupt):
                print(f"The shop is open at {shop.url}", flush=True)
                shop.serve_forever()
    except OSError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
