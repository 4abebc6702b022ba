"""The outer structure of a video file. FFmpeg reads a cut-off file to its end without a word."""

import io
from typing import IO

MATROSKA = "matroska"
QUICKTIME = "mov"

_EBML_MAGIC = b"\x1a\x45\xdf\xa3"
_FIRST_BOXES = (b"ftyp", b"styp", b"moov", b"mdat", b"free", b"wide", b"skip")
_SEGMENT = b"\x18\x53\x80\x67"
_CLUSTER = b"\x1f\x43\xb6\x75"


def demuxer_for(file: IO[bytes]) -> str | None:
    """Chosen here, so that FFmpeg never probes an upload with its other demuxers."""
    file.seek(0)
    head = file.read(8)
    file.seek(0)
    if head.startswith(_EBML_MAGIC):
        return MATROSKA
    return QUICKTIME if head[4:] in _FIRST_BOXES else None


def ends_early(file: IO[bytes]) -> bool:
    """Whether the file stops inside a part whose length it has announced."""
    skip_part = _skip_element if demuxer_for(file) == MATROSKA else _skip_box
    size = file.seek(0, io.SEEK_END)
    position = 0
    while position < size:
        file.seek(position)
        position += skip_part(file.read(16), size - position)
    return position > size


def _skip_box(header: bytes, remaining: int) -> int:
    length = int.from_bytes(header[:4])
    if len(header) < 8:
        return 8
    if length == 1:
        return max(int.from_bytes(header[8:]), 16)
    return length if length >= 8 else remaining


def _skip_element(header: bytes, remaining: int) -> int:
    name_length = 9 - header[0].bit_length()
    if len(header) <= name_length:
        # Chrome's whole recordings can end with the name of a block that never came.
        return remaining
    size_length = 9 - header[name_length].bit_length()
    if name_length > 4 or size_length > 8:
        return remaining
    header_length = name_length + size_length
    unknown = (1 << 7 * size_length) - 1
    size = int.from_bytes(header[name_length:header_length]) & unknown
    # A recorder cannot know these lengths in advance, so step inside.
    if size == unknown and header[:name_length] in (_SEGMENT, _CLUSTER):
        return header_length
    return header_length + size
