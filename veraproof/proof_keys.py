"""This installation's public keys, for `veraproof verify-proof` without --key."""

import os

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import Error

from sessions_app.proofs.cli import CannotCheck, Keys

ADVICE = "Set VERAPROOF_DATA_DIR to the folder that `serve` uses, or check offline with --key."


def installed_keys() -> Keys:
    os.environ["DJANGO_SETTINGS_MODULE"] = "veraproof.settings"
    try:
        django.setup()
        from sessions_app.proofs.services.keys import trusted_keys

        keys = trusted_keys()
    except (ImproperlyConfigured, Error) as error:
        raise CannotCheck(f"Cannot read this installation's keys ({error}). {ADVICE}") from None
    if not keys:
        raise CannotCheck(f"This installation has signed nothing yet. {ADVICE}")
    return keys
