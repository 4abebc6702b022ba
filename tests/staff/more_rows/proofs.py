from uuid import uuid4

from sessions_app.proofs.contacts import Contact
from sessions_app.proofs.models import GuessCount, Proof, ShareLink
from sessions_app.proofs.services import bindings, keys


def add_rows(partner, session):
    key = keys.current_key()
    Proof.objects.create(session=session, key=key, document="{}", issued_at=session.created_at)
    link = ShareLink.objects.create(session=session, token_hash=uuid4().hex)
    GuessCount.objects.create(session=session)
    bindings.bind(session, Contact("email", "customer@example.com"))
    binding = session.binding
    partner.secrets += [key.encrypted_private_key, link.token_hash, binding.salt, binding.digest]
