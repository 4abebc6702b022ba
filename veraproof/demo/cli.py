"""Not a management command, because it must choose the data folder before the settings load."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

import django
from django.core.management import CommandError, call_command

from veraproof.demo import folder as demo_folder
from veraproof.serving.claims import port_number


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        _run(options)
    except (demo_folder.Unusable, CommandError) as error:
        print(f"veraproof demo: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="veraproof demo",
        description="Fill a separate data folder with a demo tenant, and serve its dashboard.",
    )
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=demo_folder.DEFAULT,
        help="a new or empty folder, or an earlier demo's (default: ./%(default)s)",
    )
    parser.add_argument("--port", type=port_number, default=8000, help="default: 8000")
    parser.add_argument("--lan", action="store_true", help="serve HTTPS on the local network")
    parser.add_argument("--no-serve", action="store_true", help="stop once the folder is filled")
    return parser


def _run(options: Namespace) -> None:
    folder = options.data_dir.expanduser().resolve()
    password = demo_folder.claim(folder)
    demo_folder.use(folder)
    if password is None:
        password = _fill(folder)
    else:
        django.setup()

    from veraproof.demo.serving import ServeDemo, how_to_sign_in

    if options.no_serve:
        print(how_to_sign_in(password, origin=None))
    else:
        call_command(ServeDemo(password), port=options.port, lan=options.lan)


def _fill(folder: Path) -> str:
    password = demo_folder.new_password()
    try:
        django.setup()
        from veraproof.demo.history import fill

        call_command("migrate", interactive=False, verbosity=0)
        fill(password)
    except BaseException:
        demo_folder.abandon(folder)
        raise
    demo_folder.finish(folder, password)
    return password
