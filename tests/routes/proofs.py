from datetime import UTC, datetime

import time_machine

from tests.proofs.stories import share, unreadable
from tests.routes.table import EVERY_ROLE, bearer_or_key, everyone, page

PROOF = "/sessions/{session_id}/proof"
SHARERS = "developer reviewer"
READ = {"scope": "sessions:read", "team": EVERY_ROLE}
SHARE = {"scope": "evidence:write", "team": SHARERS}

ROUTES = {
    f"GET /api/v1{PROOF}": bearer_or_key(200, others=403, **READ),
    f"GET /api/v1{PROOF}/links": bearer_or_key(200, others=403, **READ),
    f"POST /api/v1{PROOF}/links": bearer_or_key(201, others=403, **SHARE),
    f"DELETE /api/v1{PROOF}/links/{{link_id}}": bearer_or_key(204, others=403, **SHARE),
    "POST /api/v1/proofs/match": bearer_or_key(400, **READ),
    "GET /api/v1/proofs/keys": everyone(200),
    "GET /proof/{token}": everyone(200),
    "GET /proof/{token}/download": everyone(200),
    f"GET /dashboard{PROOF}": page(200, others=404, team=EVERY_ROLE),
    f"GET /dashboard{PROOF}/links": page(200, others=404, team=EVERY_ROLE),
    f"POST /dashboard{PROOF}/links": page(302, others=404, team=SHARERS),
    f"POST /dashboard{PROOF}/links/{{link_id}}/revoke": page(302, others=404, team=SHARERS),
    "GET /dashboard/proofs/check": page(200, team=EVERY_ROLE),
    "POST /dashboard/proofs/check": page(400, team=EVERY_ROLE),
}


def values(owner):
    with time_machine.travel(datetime.now(UTC)) as clock:
        phone = unreadable(owner, clock)
        link = share(phone)
    token = link["url"].rpartition("/")[2]
    return {"session_id": phone.session_id, "link_id": link["link_id"], "token": token}
