import pytest
from django.core.files.base import ContentFile
from django.test import RequestFactory

from sessions_app.downloads import file_response
from veraproof.remote.s3 import BucketStorage

CONTENT = bytes(range(256)) * 4096


@pytest.fixture
def storage(services, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    storage = BucketStorage(
        bucket_name="direct",
        location="prefix",
        endpoint_url=services.s3.url,
        region_name="us-east-1",
        access_key="stand-in",
        secret_key="stand-in",
    )
    storage.bucket.create()
    return storage


def test_a_file_is_never_overwritten(storage):
    names = [storage.save("same.bin", ContentFile(content)) for content in (b"first", b"")]

    assert [storage.open(name).read() for name in names] == [b"first", b""]
    with pytest.raises(FileNotFoundError):
        storage.open("missing.bin")


@pytest.mark.parametrize(
    ("method", "span", "fetched", "body"),
    [
        ("get", "bytes=1000-1009", ["bytes=1000-1009"], slice(1000, 1010)),
        ("get", "", [f"bytes=0-{len(CONTENT) - 1}"], slice(None)),
        ("head", "", [], slice(0)),
    ],
)
def test_a_download_fetches_what_was_asked_for_and_no_more(storage, method, span, fetched, body):
    name, ranges = storage.save("video.webm", ContentFile(CONTENT)), []
    events = storage.connection.meta.client.meta.events
    events.register("before-send.s3.GetObject", lambda request, **_: ranges.append(request))
    request = getattr(RequestFactory(), method)("/", headers={"Range": span})

    response = file_response(request, storage.open(name), name)

    assert b"".join(response) == CONTENT[body]
    assert [each.headers["Range"].decode() for each in ranges] == fetched
