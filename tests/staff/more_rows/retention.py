from sessions_app.retention.policy import set_policy


def add_rows(partner, session):
    set_policy(partner.tenant, capture_days=30)
