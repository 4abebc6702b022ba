"""At least one row of every model, with a recognisable value in each place that is secret."""

import pkgutil
from importlib import import_module
from uuid import uuid4

from django.apps import apps
from django.contrib.admin.models import CHANGE, LogEntry
from django.utils import timezone
from django_scopes import scopes_disabled

from accounts.keys import services as accounts
from billing import services as billing
from core.mail import send_mail
from sessions_app.capture.links import secret_for
from sessions_app.services import attempts, checklist, sessions
from tests.staff import more_rows
from tests.support.cast import Partner
from webhooks.services import emit
from webhooks.services.endpoints import create_webhook, rotate_secret

HIDDEN = "must-stay-hidden"
MARKUP = "<img src=x onerror=alert(1)>"


def everything(label):
    with scopes_disabled():
        return list(apps.get_model(label).objects.all())


def _add(label, **values):
    return apps.get_model(label).objects.create(**values)


@scopes_disabled()
def add_tenant():
    """Returns a new partner, whose `secrets` no page may hold."""
    partner = Partner(f"{uuid4().hex[:8]}@example.com")
    partner.secrets = []
    tenant, now = partner.tenant, timezone.now()
    key, key_secret = accounts.create_api_key(tenant, "production")
    accounts.use_api_key(str(key.key), key_secret)
    checklist.dismiss_checklist(partner.user)
    billing.set_details(tenant, name=MARKUP)
    billing.buy_credits(tenant, 100)
    card = {"brand": "visa", "last4": "4242", "exp_month": 1, "exp_year": 2040, "saved_at": now}
    _add("billing.Card", tenant=tenant, stripe_payment_method=HIDDEN, **card)
    _add("branding.Branding", tenant=tenant, logo_name=f"{uuid4().hex}.png")

    session = sessions.create_session(
        tenant,
        environment="production",
        return_url=f"https://example.com/?token={HIDDEN}",
        metadata={"note": MARKUP, "city": "Zürich"},
        api_key=key,
    )
    attempt = attempts.start_attempt(session.pk, platform="ios")
    session.attempts.update(video_sha256=HIDDEN, video_key=HIDDEN)
    fingerprint = attempt.fingerprints.create(stream="video", signature=HIDDEN.encode())
    fingerprint.words.create(tenant=tenant, environment="production", key=1, tick=1)

    # No worker runs in these tests, so nothing is sent to this address.
    url = f"http://127.0.0.1:9/{HIDDEN}"
    webhook, _ = create_webhook(tenant, url=url, enabled=True, events=["session.failed"])
    webhook, webhook_secret = rotate_secret(webhook)
    emit(tenant, "session.failed", session.pk, {"metadata": session.metadata})
    webhook.logs.create(
        delivery=webhook.deliveries.get(),
        url=url,
        request_headers={"webhook-signature": HIDDEN},
        response_body=MARKUP,
    )

    send_mail("quota", [partner.email], {"plan": HIDDEN})
    answer = {"body_digest": HIDDEN, "encrypted_answer": HIDDEN, "expires_at": now, "status": 201}
    _add("idempotency.KeyedRequest", id=HIDDEN + uuid4().hex, **answer)
    _add("adminpanel.HealthMinute", number=len(everything("adminpanel.HealthMinute")), requests=2)
    LogEntry.objects.log_actions(partner.user.pk, [key], CHANGE, "Looked.")
    for area in pkgutil.iter_modules(more_rows.__path__):
        import_module(f"{more_rows.__name__}.{area.name}").add_rows(partner, session)
    partner.secrets += [
        *(HIDDEN, partner.user.password.rpartition("$")[2], partner.pages.session.session_key),
        *(str(key.key), key.key.hex, key_secret, key.secret_hash, secret_for(session.pk)),
        *(webhook_secret, webhook.encrypted_secret, webhook.encrypted_previous_secret),
    ]
    return partner
