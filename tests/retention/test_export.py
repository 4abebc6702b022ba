import io
import json
import tracemalloc
import zipfile

from django_scopes import scopes_disabled

from core.audit.models import AuditEntry
from core.zips import zip_pieces
from sessions_app.retention.export.catalogue import EXPORTED, LEFT_OUT
from sessions_app.retention.ownership import paths_to_tenant
from tests.billing.customer import plan_id
from tests.retention.traces import captured, files_of
from tests.sessions.phone import TRACE, VIDEO
from tests.webhooks.hooks import Hook


def export(partner):
    response = partner.client.get("/api/v1/account/export", headers={"Accept": "application/zip"})
    assert response["Content-Type"] == "application/zip"
    with zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows(files, name):
    return [json.loads(line) for line in files[f"{name}.jsonl"].splitlines()]


def test_every_table_of_a_tenant_is_exported_or_left_out_on_purpose():
    assert sorted([*EXPORTED, *LEFT_OUT]) == sorted(paths_to_tenant())


def test_an_export_has_the_tenants_data_and_no_secret_or_stranger(owner, outsider, clock, receiver):
    owner.client.post("/api/v1/billing/upgrade", {"plan_id": plan_id("Starter")})
    hook, key = Hook(owner, receiver.url), owner.create_key()
    phone, stranger = captured(owner, clock, metadata={"name": "Zoë"}), captured(outsider, clock)

    files = export(owner)

    assert [row["metadata"] for row in rows(files, "sessions/sessions")] == [{"name": "Zoë"}]
    assert "checks" in rows(files, "sessions/attempts")[0]["report"]
    assert [row["email"] for row in rows(files, "team/users")] == [owner.email]
    assert len(rows(files, "webhooks/deliveries")) == len(rows(files, "billing/invoices")) == 1
    assert files["invoices/INV-00001.pdf"].startswith(b"%PDF")
    stored = {body for name, body in files.items() if name.startswith(f"files/{phone.session_id}/")}
    assert stored == {VIDEO, TRACE}
    everything = b"".join([*files.values(), *map(str.encode, files)]).decode(errors="replace")
    with scopes_disabled():
        assert AuditEntry.objects.filter(action="account.exported").count() == 1
        secrets = [
            *owner.tenant.api_keys.values_list("secret_hash", flat=True),
            *owner.tenant.webhooks.values_list("encrypted_secret", flat=True),
            *(hook.secret, key["api_key"], key["api_secret"], owner.user.password),
        ]
    strangers = [stranger.session_id, outsider.email, str(outsider.tenant.pk)]
    assert [each for each in secrets + strangers if each in everything] == []


def test_a_file_that_has_gone_does_not_break_the_export(owner, clock):
    files_of(captured(owner, clock))[0].unlink()
    assert sum(name.startswith("files/") for name in export(owner)) == 1


def test_memory_does_not_grow_with_the_number_of_files(tmp_path):
    def peak(count):
        members = ((f"{number:0200}.bin", [bytes(1000)]) for number in range(count))
        tracemalloc.start()
        with (tmp_path / "all.zip").open("wb") as file:
            file.writelines(zip_pieces(members))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        with zipfile.ZipFile(tmp_path / "all.zip") as archive:
            assert (len(archive.namelist()), archive.testzip()) == (count, None)
        return most

    assert peak(10_000) < 1.2 * peak(4000)
