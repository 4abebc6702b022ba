"""`veraproof models install`. It needs no database and starts no Django."""

import argparse
import sys
from collections.abc import Sequence

from scoring.networks import NETWORKS, Network, model_dir
from veraproof.networks.install import InstallError, install

EXIT_INTERRUPTED = 130


def main(argv: Sequence[str], networks: Sequence[Network] = NETWORKS) -> int:
    mirror = _parser().parse_args(argv).mirror
    try:
        outcomes = [_install(network, mirror and mirror.strip()) for network in networks]
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    if all(outcomes):
        return 0
    if not mirror:
        print("Without access to these addresses, use --from FOLDER or a mirror.", file=sys.stderr)
    return 1


def _install(network: Network, mirror: str | None) -> bool:
    try:
        is_new = install(network, model_dir(), mirror)
    except InstallError as error:
        print(error, file=sys.stderr)
        return False
    print(f"{'Installed' if is_new else 'Already installed:'} {model_dir() / network.file_name}")
    return True


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="veraproof models", description="Manage the two networks that look at faces."
    )
    command = parser.add_subparsers(required=True, metavar="install").add_parser(
        "install",
        help="download both networks and check their hashes",
        description="Download both networks into VERAPROOF_MODEL_DIR (default: models/ in the "
        "data folder) and check their hashes. A file that is already right is kept.",
    )
    command.add_argument(
        "--from",
        dest="mirror",
        metavar="SOURCE",
        help="a base URL or a folder that holds both files under their own names",
    )
    return parser
