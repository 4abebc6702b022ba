"""What `serve` prints once it is ready: where to go next."""

import io
import json
import secrets
import shlex
from pathlib import Path

import segno

from veraproof.networks import notice

NO_WORKER = (
    "With REDIS_URL this process scores nothing and delivers nothing: "
    "run `veraproof worker` beside it, or add --with-worker."
)


def welcome(origin: str, try_path: str, certificate: Path | None, encoding: str) -> str:
    try_url = origin + try_path
    lines = ["", f"VeraProof is serving at {origin}"]
    lines += ["", "Create your account:", f"  {origin}/signup"]
    lines += ["", "Try a verification:", f"  {try_url}"]
    if origin.startswith("https:"):
        lines += ["", _qr_code(try_url, encoding)]
    else:
        lines += ["  (A phone's camera needs HTTPS: to use your own, start with --lan.)"]
    if certificate:
        lines += [
            "Scan the code with a phone on the same network. The certificate is self-signed, so",
            'the browser warns once: choose "Show Details" or "Advanced", then continue.',
        ]
    lines += ["", "Or create your account through the API:", _sign_up_command(origin, certificate)]
    lines += ["", f"Try the API at {origin}/api/v1/docs", f"or read it at {origin}/api/v1/redoc"]
    if off := notice.for_terminal():
        lines += ["", *off]
    return "\n".join([*lines, "", "Press Ctrl-C to stop.", ""])


def _qr_code(url: str, encoding: str) -> str:
    drawing = io.StringIO()
    has_block_characters = encoding.lower().startswith("utf")
    segno.make_qr(url).terminal(drawing, compact=has_block_characters, border=2)
    return drawing.getvalue()


def _sign_up_command(origin: str, certificate: Path | None) -> str:
    # People paste this as it stands, so the password must not be one that everybody knows.
    body = {"email": "you@example.com", "password": f"Vp1-{secrets.token_hex(8)}"}
    trust = f" --cacert {shlex.quote(str(certificate))}" if certificate else ""
    url = shlex.quote(f"{origin}/api/v1/auth/signup")
    return (
        f"  curl{trust} {url} \\\n"
        "    -H 'Content-Type: application/json' \\\n"
        f"    -d '{json.dumps(body)}'"
    )
