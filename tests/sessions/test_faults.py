import pytest
from django.core.files.storage import default_storage

from core.jobs.models import Job
from core.jobs.runner import run


def test_an_attempt_that_cannot_be_scored_still_ends(phone):
    phone.send()
    default_storage.delete(phone.read().json()["video_s3_key"])
    job = Job.objects.get()

    for _ in range(3):
        assert phone.status()["state"] == "analyzing"
        run(job.pk)
        phone.clock.shift(10)

    assert phone.outcomes() == [("inconclusive", "scoring_failed")]
    assert phone.status()["state"] == "idle"
    assert Job.objects.get().set_aside_at
    assert phone.start().status_code == 201


def test_a_storage_that_fails_gives_no_202_and_the_upload_can_be_repeated(
    phone, settings, tmp_path
):
    phone.record()
    media = tmp_path / "media"
    media.write_text("a file where the folder should be")
    settings.MEDIA_ROOT = media

    with pytest.raises(OSError):
        phone.upload()

    assert not Job.objects.exists()
    media.unlink()
    assert phone.upload().status_code == 202
