from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from sessions_app.models import Attempt, Outcome
from tests.routes.table import everyone, page
from tests.sessions.phone import create_session

SESSION = "/dashboard/sessions/{session_id}"

ROUTES = {
    "GET /dashboard": page(200),
    "GET /dashboard/figures": page(200),
    "GET /dashboard/checklist/progress": page(200),
    "POST /dashboard/checklist/key": page(302),
    "POST /dashboard/checklist/test": page(302),
    "POST /dashboard/checklist/dismiss": page(302),
    "POST /dashboard/checklist/restore": page(302),
    "GET /test-finished": everyone(200),
    "GET /dashboard/sessions": page(200),
    f"GET {SESSION}": page(200, others=404),
    f"GET {SESSION}/update": page(200, others=404),
    f"POST {SESSION}/cancel": page(302, others=404),
    f"GET {SESSION}/record": page(200, others=404),
    f"GET {SESSION}/attempts/{{number}}/{{artifact_type}}": page(200, others=404),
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
