from urllib.parse import urlsplit

import pytest
from asgiref.sync import async_to_sync
from django.core.files.storage import default_storage
from django.test import AsyncClient

from sessions_app.downloads import CHUNK_BYTES
from tests.sessions.phone import TRACE, VIDEO

MP4 = b"\0\0\0\x18ftypmp42" + bytes(50)
SIZE = len(VIDEO)


def link(phone, artifact="video"):
    return urlsplit(phone.read(f"/artifacts/{artifact}").json()["url"]).path


def test_a_link_needs_no_credentials_and_gives_the_uploaded_bytes(phone, anonymous):
    phone.send()
    video, imu = anonymous.get(link(phone)), anonymous.get(link(phone, "imu"))

    assert (video.getvalue(), imu.getvalue()) == (VIDEO, TRACE)
    assert (video["Content-Type"], imu["Content-Type"]) == ("video/webm", "application/json")
    assert (video["Cache-Control"], video["X-Content-Type-Options"]) == ("no-store", "nosniff")
    head = anonymous.head(link(phone))
    assert (head["Content-Length"], head.getvalue()) == (str(SIZE), b"")


@pytest.mark.parametrize(
    ("content", "content_type"),
    [(MP4, "video/mp4"), (b"<script>alert(1)</script>", "application/octet-stream")],
    ids=["mp4", "html"],
)
def test_the_bytes_decide_the_content_type(phone, anonymous, content, content_type):
    phone.send(content)
    response = anonymous.get(link(phone))
    assert (response["Content-Type"], response.getvalue()) == (content_type, content)


def test_a_link_lasts_an_hour_and_cannot_be_altered(phone, anonymous):
    phone.send()
    url = link(phone)
    assert anonymous.get(url.replace("/files/", "/files/a")).status_code == 403
    phone.clock.shift(3598)
    assert anonymous.get(url).getvalue() == VIDEO
    phone.clock.shift(3)
    expired = anonymous.get(url)
    assert expired.status_code == 403
    assert "expired" in expired.json()["detail"]


def test_what_does_not_exist_is_404(phone, anonymous):
    assert phone.read("/artifacts/video").status_code == 404
    phone.send()
    for artifact in ("optical_flow", "audio", "api", "video?attempt=2"):
        assert phone.read(f"/artifacts/{artifact}").status_code == 404
    url = link(phone)
    default_storage.delete(phone.read().json()["video_s3_key"])
    assert anonymous.get(url).status_code == 404


def test_an_earlier_attempt_s_files_can_be_asked_for(worker, phone, anonymous):
    for video in (VIDEO, MP4):
        phone.send(video)
        phone.wait()
    assert anonymous.get(link(phone)).getvalue() == MP4
    assert anonymous.get(link(phone, "video?attempt=1")).getvalue() == VIDEO


@pytest.mark.parametrize(
    ("header", "start", "stop"),
    [
        ("bytes=0-0", 0, 1),
        ("bytes=10-19", 10, 20),
        ("bytes=100-", 100, SIZE),
        ("bytes=-5", SIZE - 5, SIZE),
        ("bytes=-99999", 0, SIZE),
        (f"bytes=5-{'9' * 20}", 5, SIZE),
    ],
)
def test_a_range(phone, anonymous, header, start, stop):
    phone.send()
    response = anonymous.get(link(phone), headers={"Range": header})

    assert (response.status_code, response.getvalue()) == (206, VIDEO[start:stop])
    assert response["Content-Range"] == f"bytes {start}-{stop - 1}/{SIZE}"
    assert response["Content-Length"] == str(stop - start)


def test_a_range_that_is_outside_or_not_understood(phone, anonymous):
    phone.send()
    for header in (f"bytes={SIZE}-", "bytes=-0", f"bytes={'9' * 20}-"):
        response = anonymous.get(link(phone), headers={"Range": header})
        assert (response.status_code, response["Content-Range"]) == (416, f"bytes */{SIZE}")
    for header in ("bytes=9-2", "bytes=-", "bytes=0-1,5-6", "frames=1-2"):
        response = anonymous.get(link(phone), headers={"Range": header})
        assert (response.status_code, response.getvalue()) == (200, VIDEO)


def test_under_asgi_a_file_is_read_piece_by_piece(phone):
    video = VIDEO * 400
    phone.send(video)
    url = link(phone)

    async def download():
        response = await AsyncClient().get(url)
        assert response.is_async
        return [piece async for piece in response.streaming_content]

    pieces = async_to_sync(download)()
    assert b"".join(pieces) == video
    assert max(map(len, pieces)) == CHUNK_BYTES
