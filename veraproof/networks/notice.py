"""What the server says while networks are missing."""

import shlex

from scoring import networks

INSTALL = "veraproof models install"


def for_terminal() -> list[str]:
    if not (missing := networks.missing()):
        return []
    folder = networks.model_dir()
    return [
        f"{len(missing)} of the {len(networks.NETWORKS)} neural networks "
        f"{'is' if len(missing) == 1 else 'are'} not in {folder}, so this is off:",
        *(f"  - {job}" for job in networks.jobs_off()),
        "To turn it on, with no restart (--from FOLDER needs no connection):",
        f"  VERAPROOF_MODEL_DIR={shlex.quote(str(folder))} {INSTALL}",
    ]


def for_health() -> dict[str, object]:
    """Anyone may read it, so it names no folder."""
    if not (missing := networks.missing()):
        return {}
    return {
        "networks": {
            "missing": [network.file_name for network in missing],
            "off": networks.jobs_off(),
            "fix": f"Run `{INSTALL}` on the server. No restart is needed.",
        }
    }
