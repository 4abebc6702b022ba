"""Start-up checks of the billing settings."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.checks import Error
from fontTools.ttLib import TTLibError

from billing.pdf.fonts import characters_of


def check_settings(**kwargs: Any) -> list[Error]:
    errors = []
    if bool(settings.STRIPE_SECRET_KEY) != bool(settings.STRIPE_WEBHOOK_SECRET):
        errors.append(
            Error(
                "Stripe is half set up, so no card could be saved.",
                hint="Set both VERAPROOF_STRIPE_SECRET_KEY and VERAPROOF_STRIPE_WEBHOOK_SECRET, "
                "or neither.",
                id="billing.E001",
            )
        )
    for font in settings.INVOICE_FONTS:
        try:
            characters_of(Path(font))
        except (OSError, TTLibError):
            errors.append(
                Error(
                    f"{font} cannot be read as a font.",
                    hint="VERAPROOF_INVOICE_FONTS lists paths of .ttf, .otf or .ttc files.",
                    id="billing.E002",
                )
            )
    return errors
