"""Django system checks, which every management command runs."""

import os
import re
from difflib import get_close_matches
from typing import Any

from django.core import checks

from veraproof import environment

# Read by the scoring process, which has no settings.
READ_ELSEWHERE = {"MODEL_DIR"}
# The tests' and the examples', and those that Kubernetes sets for a service named veraproof.
NOT_SETTINGS = re.compile(r"TEST_\w+|URL|(\w+_)?(SERVICE_(HOST|PORT)|PORT_\d+_(TCP|UDP))\w*")


@checks.register()
def unknown_variables(**kwargs: Any) -> list[checks.CheckMessage]:
    known = environment.names_read | READ_ELSEWHERE
    warnings: list[checks.CheckMessage] = []
    for variable, value in sorted(os.environ.items()):
        prefix, _, name = variable.partition("_")
        if prefix.upper() != "VERAPROOF" or (prefix.isupper() and name in known):
            continue
        if NOT_SETTINGS.fullmatch(name) or (name.endswith("PORT") and value.startswith("tcp://")):
            continue
        meant = get_close_matches(name.upper(), known, n=1)
        hint = f"Did you mean VERAPROOF_{meant[0]}?" if meant else "docs/settings.md lists them."
        message = f"{variable} is not a setting, and is ignored."
        warnings.append(checks.Warning(message, hint=hint, id="veraproof.W001"))
    return warnings
