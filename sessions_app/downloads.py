"""Sends a file in pieces, whole or one range of it."""

import os
import re
from collections.abc import AsyncIterator, Iterator
from typing import IO

from asgiref.sync import sync_to_async
from django.core.handlers.asgi import ASGIRequest
from django.http import HttpRequest, HttpResponseBase, JsonResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from sessions_app.storage import content_type

CHUNK_BYTES = 256 * 1024
SINGLE_RANGE = re.compile(r"bytes=([0-9]{0,20})-([0-9]{0,20})", re.IGNORECASE)


def file_response(request: HttpRequest, file: IO[bytes], name: str) -> HttpResponseBase:
    """Takes over `file` and closes it."""
    size = file.seek(0, os.SEEK_END)
    wanted = _requested_range(request.headers.get("Range", ""), size)
    if wanted is not None and not wanted:
        file.close()
        return JsonResponse(
            {"detail": f"The range lies outside the file's {size} bytes."},
            status=416,
            headers={"Content-Range": f"bytes */{size}"},
        )
    span = wanted or range(size)
    # Django reads a plain iterator to its end before it sends anything under ASGI.
    pieces = _AsyncPieces if isinstance(request, ASGIRequest) else _SyncPieces
    response = StreamingHttpResponse(
        pieces(file, range(0) if request.method == "HEAD" else span),
        status=206 if wanted else 200,
        content_type=content_type(name),
        headers={
            "Accept-Ranges": "bytes",
            "Cache-Control": "no-store",
            "Content-Disposition": content_disposition_header(False, name),
            "Content-Length": len(span),
            "X-Content-Type-Options": "nosniff",
        },
    )
    if wanted:
        response["Content-Range"] = f"bytes {span.start}-{span.stop - 1}/{size}"
    return response


def _requested_range(header: str, size: int) -> range | None:
    """None for the whole file, which HTTP allows for any header that is not understood."""
    match = SINGLE_RANGE.fullmatch(header.strip())
    if not match or not any(match.groups()):
        return None
    first, last = match.groups()
    if not first:
        return range(max(size - int(last), 0), size)
    if not last:
        return range(int(first), size)
    return range(int(first), min(int(last) + 1, size)) if int(first) <= int(last) else None


class _Pieces:
    def __init__(self, file: IO[bytes], span: range) -> None:
        file.seek(span.start)
        if end_at := getattr(file, "end_at", None):  # A bucket is then asked for the span alone.
            end_at(span.stop)
        self._file, self._left = file, len(span)

    def read(self) -> bytes:
        piece = self._file.read(min(self._left, CHUNK_BYTES))
        self._left -= len(piece)
        return piece

    def close(self) -> None:
        self._file.close()


class _SyncPieces(_Pieces):
    def __iter__(self) -> Iterator[bytes]:
        return iter(self.read, b"")


class _AsyncPieces(_Pieces):
    async def __aiter__(self) -> AsyncIterator[bytes]:
        try:
            while piece := await sync_to_async(self.read, thread_sensitive=False)():
                yield piece
        finally:
            # A video player hangs up mid-file, and Django then never closes the response.
            self.close()
