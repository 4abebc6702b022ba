from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from sessions_app.models import Attempt, Outcome
from tests.routes.table import EVERY_ROLE, everyone, page
from tests.sessions.phone import create_session

SESSION = "/dashboard/sessions/{session_id}"

ROUTES = {
    "GET /dashboard": page(200, team=EVERY_ROLE),
    "GET /dashboard/figures": page(200, team=EVERY_ROLE),
    "GET /dashboard/checklist/progress": page(200, team="developer"),
    "POST /dashboard/checklist/key": page(302, team="developer"),
    "POST /dashboard/checklist/test": page(302, team="developer"),
    "POST /dashboard/checklist/dismiss": page(302, team="developer"),
    "POST /dashboard/checklist/restore": page(302, team="developer"),
    "GET /test-finished": everyone(200),
    "GET /dashboard/sessions": page(200, team=EVERY_ROLE),
    f"GET {SESSION}": page(200, others=404, team=EVERY_ROLE),
    f"GET {SESSION}/update": page(200, others=404, team=EVERY_ROLE),
    f"POST {SESSION}/cancel": page(302, others=404, team="developer"),
    f"GET {SESSION}/record": page(200, others=404, team=EVERY_ROLE),
    f"GET {SESSION}/attempts/{{number}}/{{artifact_type}}": page(200, others=404, team=EVERY_ROLE),
}


def values(owner):
    session_id = create_session(owner.key_client("sandbox"))["session_id"]
    with scopes_disabled():
        Attempt.objects.create(
            session_id=session_id,
            number=1,
            consented_at=timezone.now(),
            started_at=timezone.now(),
            prompts=[],
            duration_ms=1000,
            outcome=Outcome.INCONCLUSIVE,
            imu_key=default_storage.save(f"sessions/{session_id}.json", ContentFile(b"{}")),
        )
    return {"session_id": session_id, "number": 1, "artifact_type": "imu"}
