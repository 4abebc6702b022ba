import os
import shutil
from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.utils import timezone
from django_scopes import scopes_disabled

from accounts.services import demo_tenant
from benchmarks.scoring.folder import read_folder
from sessions_app.models import Session
from sessions_app.retention.redaction import redact
from tests.captures.trial import approved, places, review
from tests.sessions.phone import VIDEO
from veraproof.captures import folder


def exported_in_log(partner):
    entries = partner.client.get("/api/v1/audit-log?action=video_exported").json()["entries"]
    return sorted(entry["target_id"] for entry in entries)


def stored_video(phone):
    with scopes_disabled():
        return Path(default_storage.path(Session.objects.get(pk=phone.session_id).video_key))


def test_it_is_private_and_in_the_audit_log(owner, clock, export, root):
    phone = approved(owner, clock)
    root.mkdir(mode=0o755)
    usual = os.umask(0o022)

    export()

    assert os.umask(usual) == 0o022
    assert [path for path in (root, *root.rglob("*")) if path.stat().st_mode & 0o077] == []
    assert exported_in_log(owner) == [phone.session_id]


def test_a_second_run_follows_the_reviewers_and_keeps_the_operators_own(owner, clock, export, root):
    kept, mended, reversed_, reopened, redacted = (approved(owner, clock) for _ in range(5))
    export()
    own = shutil.copytree(root / f"genuine/face/{kept.session_id}-1", root / "unusable/dark/mine")
    (own / "capture.json").write_text('{"device": "Mine"}')
    (root / f"genuine/face/{mended.session_id}-1/video.webm").unlink()
    review(owner, reversed_, "declined")
    review(owner, reopened, "review")
    redact(redacted.session_id)

    said = export()

    assert places(root) == sorted(
        [
            f"attack/face/{reversed_.session_id}-1",
            *(f"genuine/face/{phone.session_id}-1" for phone in (kept, mended)),
            "unusable/dark/mine",
        ]
    )
    assert all(case.files()[0].read_bytes() == VIDEO for case in read_folder(root))
    assert "added 1, relabelled 1 and removed 2" in said
    assert "Left out 1: redacted" in said
    assert "added 0, relabelled 0 and removed 0" in export()
    assert len(exported_in_log(owner)) == 6


def test_a_lost_or_changed_file_costs_only_its_own_capture(owner, clock, export, root):
    whole, lost, changed = (approved(owner, clock) for _ in range(3))
    stored_video(lost).unlink()
    stored_video(changed).write_bytes(VIDEO[:-1])

    with pytest.raises(CommandError, match="missing, or differ from their seals"):
        export()

    assert "Left out 2: lost or damaged" in export.said.getvalue()
    assert [path.parent.name for path in root.rglob("video.*")] == [f"{whole.session_id}-1"]


def test_the_tenant_as_people_type_it(owner, clock, export):
    approved(owner, clock)
    teammate = owner.add_teammate("Viewer")
    for typed in (" Owner@Example.COM ", teammate.email, f" {str(owner.tenant.pk).upper()}\n"):
        assert "1 capture in" in export(tenant=typed)


def test_a_tenant_that_cannot_be_exported_is_named(outsider, export, root):
    outsider.tenant.closed_at = timezone.now()
    outsider.tenant.save()
    for typed, message in {
        "Acme": "neither a tenant's id nor an email address",
        "nobody@example.com": "No tenant in the database",
        str(uuid4()): "No tenant in the database",
        outsider.email: "has been closed",
        str(demo_tenant().pk): "demo tenant",
    }.items():
        with pytest.raises(CommandError, match=message):
            export(tenant=typed)
    assert not root.exists()


def test_a_folder_that_is_not_its_own_is_left_alone(owner, outsider, clock, export, root):
    approved(owner, clock)
    root.mkdir()
    (root / "notes.txt").touch()
    with pytest.raises(CommandError, match="something other than an earlier export"):
        export()
    assert [path.name for path in root.iterdir()] == ["notes.txt"]

    (root / "notes.txt").unlink()
    with folder.claimed(root, owner.tenant), pytest.raises(CommandError, match="Another export"):
        export()
    export()
    with pytest.raises(CommandError, match="another tenant's export"):
        export(tenant=outsider.email)
    assert len(places(root)) == 1


def test_the_wrong_data_folder_is_named_and_not_made(server):
    result = server.run("captures", "export", "trial", "--tenant", "owner@example.com")
    assert (result.returncode, "VERAPROOF_DATA_DIR" in result.stderr) == (2, True)
    assert list(server.folder.iterdir()) == []
