"""This installation's public keys, for `veraproof verify-proof` without --key."""

import os

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import Error

from sessions_app.proofs.cli import CannotCheck
from sessions_app.proofs.public_keys import KeyList
from veraproof import backends

ADVICE = "Set VERAPROOF_DATA_DIR to the folder that `serve` uses, or check offline with --key."


def installed_keys() -> KeyList:
    if folder := backends.folder_without_database():
        raise CannotCheck(f"The database in {folder} is not set up. {ADVICE}")
    os.environ["DJANGO_SETTINGS_MODULE"] = "veraproof.settings"
    try:
        django.setup()
        from sessions_app.proofs.services.keys import key_list

        keys = key_list()
    except (ImproperlyConfigured, Error) as error:
        raise CannotCheck(f"Cannot read this installation's keys ({error}). {ADVICE}") from None
    if not keys.trusted:
        raise CannotCheck(f"This installation has signed nothing yet. {ADVICE}")
    return keys
