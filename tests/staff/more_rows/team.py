from uuid import uuid4

from accounts.team import invitations


def add_rows(partner, session):
    email = f"{uuid4().hex[:8]}@example.com"
    invitation, link = invitations.invite(partner.user, email, "Viewer", "http://localhost")
    partner.secrets += [invitation.token_hash, link.partition("token=")[2]]
