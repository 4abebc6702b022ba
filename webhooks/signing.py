"""Signatures as Standard Webhooks specifies them."""

import base64
import secrets

import standardwebhooks
from django.utils import timezone

from core.secrets import decrypt, encrypt
from webhooks.models import Webhook, WebhookEvent

PURPOSE = "webhook signing secret"


def new_secret() -> tuple[str, str]:
    """The secret to show once, and its encrypted form to store."""
    secret = f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    return secret, encrypt(secret, purpose=PURPOSE)


def is_overlapping(webhook: Webhook) -> bool:
    until = webhook.previous_secret_expires_at
    return until is not None and timezone.now() < until


def signed_headers(webhook: Webhook, event: WebhookEvent) -> dict[str, str]:
    now = timezone.now()
    stored = [webhook.encrypted_secret]
    if is_overlapping(webhook):
        stored.append(webhook.encrypted_previous_secret)
    signers = [standardwebhooks.Webhook(decrypt(each, purpose=PURPOSE)) for each in stored]
    return {
        "content-type": "application/json",
        "user-agent": "VeraProof-Webhooks/1",
        "webhook-id": event.message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(
            signer.sign(event.message_id, now, event.body) for signer in signers
        ),
    }
