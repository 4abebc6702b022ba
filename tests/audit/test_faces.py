"""Only Admins and Reviewers see faces, and the log says who did."""

from datetime import timedelta
from urllib.parse import urlsplit

import pytest

from tests.audit.reading import entries
from tests.sessions.phone import sample_files
from tests.sessions.stories import evidence_path, run_due_jobs
from tests.support.cast import client_for_key


@pytest.fixture
def scored(phone):
    phone.send(*sample_files("genuine"), sample="genuine")
    run_due_jobs()
    return phone


def test_each_role_sees_its_share_of_the_evidence(scored, owner):
    api, page = f"/api/v1/sessions/{scored.session_id}/artifacts", evidence_path(scored)

    for role, status in {"Admin": 200, "Reviewer": 200, "Developer": 403, "Viewer": 403}.items():
        member = owner.add_teammate(role)
        shown = member.pages.get(page).text
        for kind in ("video", "best_frame"):
            assert member.client.get(f"{api}/{kind}").status_code == status
            assert member.client.get(f"{api}/{kind}?attempt=1").status_code == status
            assert member.pages.get(f"{page}/attempts/1/{kind}").status_code == status
            assert (f"/attempts/1/{kind}" in shown) == (status == 200)
        assert member.client.get(f"{api}/imu").status_code == 200
        assert "Gyroscope" in shown
    watchers = {entry["actor_label"] for entry in entries(owner, action="video_viewed")}
    assert watchers == {f"admin.{owner.email}", f"reviewer.{owner.email}"}
    reader = owner.scoped_key_client("sessions:read")
    assert "faces:read" in reader.get(f"{api}/video").json()["detail"]


def test_one_sitting_is_one_entry(scored, owner, clock):
    video = f"{evidence_path(scored)}/attempts/1/video"

    for start in (0, 1000, 2000):
        assert owner.pages.get(video, HTTP_RANGE=f"bytes={start}-").status_code == 206
    assert len(entries(owner, action="video_viewed", target_id=scored.session_id)) == 1
    clock.shift(timedelta(minutes=11))
    owner.pages.get(video)
    assert len(entries(owner, action="video_viewed")) == 2


def test_a_links_use_is_laid_to_whoever_asked_for_it(scored, owner, anonymous):
    key = owner.create_key()
    link = anonymous.get(
        f"/api/v1/sessions/{scored.session_id}/artifacts/video",
        headers={"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]},
    ).json()["url"]
    assert entries(owner, action="video_viewed") == []

    anonymous.get(urlsplit(link).path, REMOTE_ADDR="203.0.113.7")

    [entry] = entries(owner, action="video_viewed")
    assert (entry["actor_type"], entry["actor_id"]) == ("api_key", key["key_id"])
    assert entry["address"] == "203.0.113.7"


def test_a_link_ends_with_the_access_of_whoever_asked_for_it(scored, owner, anonymous):
    reviewer, key = owner.add_teammate("Reviewer"), owner.create_key()
    path = f"/api/v1/sessions/{scored.session_id}/artifacts/video"
    links = [each.get(path).json()["url"] for each in (reviewer.client, client_for_key(key))]
    assert [anonymous.get(link).status_code for link in links] == [200, 200]

    owner.client.delete(f"/api/v1/team/members/{reviewer.user.pk}")
    owner.client.delete(f"/api/v1/api-keys/{key['key_id']}")

    assert [anonymous.get(link).status_code for link in links] == [403, 403]
