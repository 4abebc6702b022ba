from uuid import uuid4

import pytest
from botocore.exceptions import ClientError
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage

from sessions_app.retention.expiry import delete_files
from sessions_app.storage import folder_of


class LockedObjects(FileSystemStorage):
    """Refuses as a bucket does, with an error that is no OSError."""

    def delete(self, name):
        if name.endswith("locked"):
            raise ClientError({"Error": {"Code": "AccessDenied"}}, "DeleteObject")
        super().delete(name)


def test_a_file_that_cannot_be_deleted_saves_no_other(settings):
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": f"{__name__}.LockedObjects"}}
    sessions = [[str(uuid4()), str(uuid4())] for _ in range(2)]
    keys = [
        default_storage.save(f"{folder_of(*session)}/{name}", ContentFile(b"x"))
        for session, name in zip(sessions, ("locked", "free"), strict=True)
    ]

    with pytest.raises(ClientError):
        delete_files(sessions)

    assert [default_storage.exists(key) for key in keys] == [True, False]
