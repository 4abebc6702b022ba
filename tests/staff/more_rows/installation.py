from veraproof.installation.models import KeyCheck
from veraproof.installation.services import claim_secret_key


def add_rows(partner, session):
    claim_secret_key()
    partner.secrets.append(KeyCheck.objects.get().value)
