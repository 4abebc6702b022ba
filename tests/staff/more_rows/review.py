from django.utils import timezone
from django_scopes import scope

from sessions_app.review.models import Hold, Source
from sessions_app.review.services import history, rules

MARKUP = "<img src=x onerror=alert(1)>"


def add_rows(partner, session):
    with scope(tenant=partner.tenant):
        condition = {"type": "keyword", "keyword": MARKUP}
        rules.create_rule(partner.tenant, name=MARKUP, condition=condition, decision="review")
        rules.set_strict_mode(partner.tenant, True)
        history.add_decision(session, "review", Source.USER, user=partner.user, reason=MARKUP)
        Hold.objects.create(
            session=session,
            holder_id=partner.user.pk,
            holder_name=partner.email,
            expires_at=timezone.now(),
        )
