from sessions_app.models import Tally, Topic


def add_rows(partner, session):
    """SQLite makes none of its own. One of zero changes no count."""
    Tally.objects.create(
        tenant=partner.tenant,
        environment=session.environment,
        day=session.created_at.date(),
        topic=Topic.STATUS,
    )
