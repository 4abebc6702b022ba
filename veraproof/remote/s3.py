"""Files in a bucket."""

import io
import os
import threading
from http import HTTPStatus
from typing import Any

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage
from storages.utils import ReadBytesWrapper, clean_name, is_seekable

from veraproof.backends import CONNECT_SECONDS

SILENCE_SECONDS = 10
TRIES = 2
# Above the largest capture, so that a crash never leaves half an upload in the bucket.
ONE_REQUEST_BYTES = 64 * 1024 * 1024


class BucketStorage(S3Storage):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        client_config = Config(
            connect_timeout=CONNECT_SECONDS,
            read_timeout=SILENCE_SECONDS,
            retries={"mode": "standard", "total_max_attempts": TRIES},
            max_pool_connections=50,
            signature_version="s3v4",
            s3={"addressing_style": options.get("addressing_style")},
            # Many S3-compatible stores refuse the checksums that boto3 would otherwise add.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        transfer = TransferConfig(use_threads=False, multipart_threshold=ONE_REQUEST_BYTES)
        super().__init__(
            client_config=client_config, transfer_config=transfer, file_overwrite=False, **options
        )
        self._shared: Any = None
        self._connecting = threading.Lock()

    @property
    def connection(self) -> Any:
        """One for the process: the library's one for each thread would mean one per request.

        Only its client, which is thread-safe, holds state that the threads share.
        """
        with self._connecting:
            self._shared = self._shared or super().connection
        return self._shared

    def _open(self, name: str, mode: str = "rb") -> Any:
        if mode != "rb":
            return super()._open(name, mode)
        reader = _Reader(self._client, self.bucket_name, self._key(name), self.size(name))
        return BucketFile(reader, name)

    # These three use the client, since the library builds a new class for each object it names.

    def _save(self, name: str, content: Any) -> Any:
        if not is_seekable(content) or content.size >= ONE_REQUEST_BYTES:
            return super()._save(name, content)
        key = self._key(name)
        content.seek(0)
        options = self._get_write_parameters(key, content)
        body = ReadBytesWrapper(content)
        self._client.put_object(Bucket=self.bucket_name, Key=key, Body=body, **options)
        return clean_name(name)

    def size(self, name: str) -> int:
        try:
            head = self._client.head_object(Bucket=self.bucket_name, Key=self._key(name))
        except ClientError as error:
            if error.response["ResponseMetadata"]["HTTPStatusCode"] == HTTPStatus.NOT_FOUND:
                raise FileNotFoundError(name) from None
            raise
        return int(head["ContentLength"])

    def delete(self, name: str) -> None:
        try:
            self._client.delete_object(Bucket=self.bucket_name, Key=self._key(name))
        except self._client.exceptions.NoSuchKey:  # Some stores say so, where Amazon's does not.
            return

    @property
    def _client(self) -> Any:
        return self.connection.meta.client

    def _key(self, name: str) -> str:
        return str(self._normalize_name(clean_name(name)))


class _Reader(io.BufferedIOBase):
    """Streams from where it is first read. The library's file downloads everything first."""

    def __init__(self, client: Any, bucket: str, key: str, size: int) -> None:
        self._client, self._address = client, {"Bucket": bucket, "Key": key}
        self.size = self.stop = size
        self._position = 0
        self._body: Any = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        start = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self.size}[whence]
        if start + offset != self._position:
            self._hang_up()
            self._position = max(start + offset, 0)
        return self._position

    def read(self, size: int | None = -1) -> bytes:
        left = self.stop - self._position
        wanted = left if size is None or size < 0 else min(size, left)
        if wanted <= 0:
            return b""
        self._body = self._body or self._fetch()
        # Reading to the end makes botocore check the length, and frees the connection for reuse.
        piece: bytes = self._body.read(None if wanted == left else wanted)
        self._position += len(piece)
        return piece

    def close(self) -> None:
        self._hang_up()
        super().close()

    def _fetch(self) -> Any:
        span = f"bytes={self._position}-{self.stop - 1}"
        try:
            return self._client.get_object(**self._address, Range=span)["Body"]
        except self._client.exceptions.NoSuchKey:
            raise FileNotFoundError(self._address["Key"]) from None

    def _hang_up(self) -> None:
        if self._body:
            self._body.close()
        self._body = None


class BucketFile(File):  # type: ignore[type-arg]
    def __init__(self, reader: _Reader, name: str) -> None:
        super().__init__(reader, name)  # type: ignore[arg-type]
        self._reader = reader

    def end_at(self, stop: int) -> None:
        """Call it before reading: nothing from `stop` on is then asked of the bucket."""
        self._reader.stop = min(stop, self._reader.size)
