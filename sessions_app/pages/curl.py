"""The command that creates a session, ready to paste."""

import hashlib
import json
import shlex
from base64 import b64encode

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port

from core.urls_public import absolute_url

BODY = {"return_url": "https://example.com/done", "metadata": {"customer": "first-call"}}


def curl_line(request: HttpRequest, key: str = "$API_KEY", secret: str = "$API_SECRET") -> str:
    parts = [
        f"curl {shlex.quote(absolute_url(request, '/api/v1/sessions'))}",
        *_own_certificate(request),
        f'-H "X-API-Key: {key}"',
        f'-H "X-API-Secret: {secret}"',
        '-H "Content-Type: application/json"',
        f"-d {shlex.quote(json.dumps(BODY))}",
    ]
    return " \\\n  ".join(parts)


def _own_certificate(request: HttpRequest) -> list[str]:
    """`serve --lan` signs its own. Pinning its key works from machines that lack the file."""
    path = settings.DATA_DIR / "lan-certificate.pem"
    if settings.PUBLIC_URL or not request.is_secure() or not path.is_file():
        return []
    certificate = x509.load_pem_x509_certificate(path.read_bytes())
    names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    host = split_domain_port(request.get_host())[0].strip("[]")
    if host not in {str(name.value) for name in names}:
        return []
    key = certificate.public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    return [f"--insecure --pinnedpubkey sha256//{b64encode(hashlib.sha256(key).digest()).decode()}"]
