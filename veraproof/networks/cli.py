"""`veraproof models`. It needs no database and starts no Django."""

import argparse
import sys
from collections.abc import Sequence

from django.core.exceptions import ImproperlyConfigured

from scoring.networks import NETWORKS, Network, installed, model_dir
from veraproof import environment
from veraproof.networks.install import InstallError, install, is_usable
from veraproof.networks.transfer import TIMEOUT_SECONDS

EXIT_BAD_SETTING, EXIT_INTERRUPTED = 2, 130
# A second address that stalls adds a quarter, which still keeps an offline set-up under 10 s.
SET_UP_PATIENCE_SECONDS = 7.0


def main(argv: Sequence[str], networks: Sequence[Network] = NETWORKS) -> int:
    options = _parser().parse_args(argv)
    try:
        if options.command == "setup":
            return _set_up(networks)
        return _install(networks, options.mirror and options.mirror.strip())
    except ImproperlyConfigured as error:
        _warn(f"veraproof: {error}")
        return EXIT_BAD_SETTING
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED


def _install(networks: Sequence[Network], mirror: str | None) -> int:
    wanted = []
    for network in networks:
        if (path := installed(network)) and is_usable(path, network):
            print(f"Already installed: {path}")
        else:
            wanted.append(network)
    if not wanted or _fetch(wanted, mirror, TIMEOUT_SECONDS):
        return 0
    if not mirror:
        _warn("Without access to the networks' addresses, use --from FOLDER or a mirror.")
    return 1


def _set_up(networks: Sequence[Network]) -> int:
    """Replaces nothing, and lets whatever comes next go on without the networks."""
    may_download = environment.switch("MODEL_DOWNLOAD", default=True)
    for network in networks:
        if (path := installed(network)) and not is_usable(path, network):
            _warn(f"{path} cannot be loaded. `veraproof models install` replaces it.")
    wanted = [network for network in networks if not installed(network)]
    if wanted and may_download:
        _warn("Fetching the networks, once. VERAPROOF_MODEL_DOWNLOAD=off skips this.")
        if not _fetch(wanted, None, SET_UP_PATIENCE_SECONDS):
            _warn("Going on without the missing networks.")
    return 0


def _fetch(networks: Sequence[Network], mirror: str | None, patience: float) -> bool:
    try:
        outcomes = install(networks, model_dir(), mirror, patience)
    except InstallError as error:
        _warn(str(error))
        return False
    for network, problems in outcomes.items():
        if problems:
            _warn("\n".join(problems))
        else:
            print(f"Installed {model_dir() / network.file_name}")
    return not any(outcomes.values())


def _warn(text: str) -> None:
    print(text, file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="veraproof models", description="Manage the four networks that look at faces."
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="{install,setup}")
    commands.add_parser(
        "install",
        help="download the networks and check their hashes",
        description="Download the networks into VERAPROOF_MODEL_DIR (default: models/ in the "
        "data folder) and check their hashes. A file that is there is kept, unless it is damaged.",
    ).add_argument(
        "--from",
        dest="mirror",
        metavar="SOURCE",
        help="a base URL or a folder that holds the files under their own names",
    )
    commands.add_parser(
        "setup",
        help="the same for a start-up script, which must go on without them",
        description="Download the missing networks, unless VERAPROOF_MODEL_DOWNLOAD is off. "
        "With no connection it gives up within 10 s, and still exits 0.",
    )
    return parser
