"""Tells when two requests are the same request."""

import hashlib
import json
import re
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from core.idempotency.services import KEY_HEADER
from core.throttling import caller_of

MAX_KEY_LENGTH = 255
_KEY = re.compile(rf"[ -~]{{1,{MAX_KEY_LENGTH}}}")


def key_of(request: Request) -> str:
    key = request.headers.get(KEY_HEADER, "").strip()
    if key and not _KEY.fullmatch(key):
        problem = f"Must be at most {MAX_KEY_LENGTH} printable ASCII characters, such as a UUID."
        raise ValidationError({KEY_HEADER: problem})
    return key


def identity(request: Request, key: str) -> str:
    environment = getattr(request.auth, "environment", "production")
    # An answer may hold a secret that a teammate must not be replayed. API keys have no user.
    user_id = str(getattr(request.user, "pk", None) or "")
    # Ids in a path may come in either letter case.
    return _digest(caller_of(request._request), user_id, environment, request.path.lower(), key)


def body_digest(request: Request, key: str) -> str:
    """Of the parsed body, so that spacing, key order and multipart boundaries do not count.

    The key, which is not stored, salts it: a copy of the database cannot test password guesses.
    """
    data = request.data
    return _digest(key, dict(data.lists()) if isinstance(data, QueryDict) else data)


def _digest(*parts: Any) -> str:
    text = json.dumps(parts, sort_keys=True, default=_file_digest)
    return salted_hmac("veraproof.idempotency", text, algorithm="sha256").hexdigest()


def _file_digest(file: "UploadedFile[bytes]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
