import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError

from benchmarks.scoring.folder import read_folder
from benchmarks.stack.services import S3
from tests.captures.trial import approved
from tests.sessions.phone import VIDEO


@pytest.fixture
def bucket(tmp_path, settings, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with S3(tmp_path) as s3:
        options = {"bucket_name": "trial", "endpoint_url": s3.url, "region_name": "us-east-1"}
        options |= {"access_key": "stand-in", "secret_key": "stand-in"}
        options |= {"object_parameters": {"ServerSideEncryption": "AES256"}}
        backend = {"BACKEND": "veraproof.remote.s3.BucketStorage", "OPTIONS": options}
        settings.STORAGES = settings.STORAGES | {"default": backend}
        default_storage.bucket.create()
        yield default_storage.bucket


@pytest.mark.slow
def test_captures_come_out_of_an_encrypted_bucket(bucket, owner, clock, export, root):
    whole, lost = approved(owner, clock), approved(owner, clock)
    bucket.objects.filter(Prefix=f"sessions/{owner.tenant.pk}/{lost.session_id}").delete()

    with pytest.raises(CommandError, match="S3 settings"):
        export()

    (case,) = read_folder(root)
    assert (case.name, case.files()[0].read_bytes()) == (f"{whole.session_id}-1", VIDEO)
