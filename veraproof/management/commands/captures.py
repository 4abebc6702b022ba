from argparse import ArgumentTypeError
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.template.defaultfilters import pluralize

from accounts.models import Environment
from core.commands import OperatorCommand
from veraproof.backup.command import explaining_failure
from veraproof.captures.export import Tally, export
from veraproof.captures.labels import LABELS, LeftOut, Selection
from veraproof.captures.tenants import tenant_named

ABOUT = (
    "Write a tenant's captures to FOLDER for `scripts/benchmark --folder`. Those that a reviewer "
    "approved are genuine, and those declined are attacks. Run it again to bring FOLDER up to date."
)


def day(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a day such as 2026-12-31") from None


def folder_path(text: str) -> Path:
    if not text.strip():
        raise ArgumentTypeError("it is blank")
    return Path(text).expanduser().resolve()


class Command(OperatorCommand):
    help = "Export captures for the benchmark."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        commands = parser.add_subparsers(required=True, metavar="export")
        add = commands.add_parser("export", help=ABOUT, description=ABOUT).add_argument
        add("folder", metavar="FOLDER", type=folder_path, help="new, empty or an earlier export")
        add("--tenant", required=True, help="its id, or the email address of one of its users")
        add(
            "--environment",
            type=lambda text: text.strip().lower(),
            choices=Environment.values,
            help="default: both",
        )
        add("--since", type=day, metavar="DAY", help="only sessions from this day on, in UTC")
        for name, meaning in (("device", "the phone"), ("kind", "the setting or the attack")):
            about = f"the metadata key that names {meaning} (default: {name})"
            add(f"--{name}-key", default=name, metavar="KEY", help=about)

    def handle(self, *args: Any, folder: Path, tenant: str, **options: Any) -> None:
        chosen = {key: options[key] for key in ("environment", "since", "device_key", "kind_key")}
        selection = Selection(tenant_named(tenant), **chosen)
        advice = "What was written is whole, and the next run goes on from there."
        try:
            with explaining_failure(advice):
                tally = export(selection, folder)
        except KeyboardInterrupt:
            raise CommandError(f"Stopped. {advice}", returncode=130) from None
        self.say("\n".join(_summary(tally, folder)))
        if tally.left_out[LeftOut.DAMAGED]:
            raise CommandError(
                "Some stored files are missing, or differ from their seals. Check that "
                "VERAPROOF_DATA_DIR and the S3 settings are the server's."
            )
        if not tally.labels:
            raise CommandError("No capture here has a reviewer's decision. See docs/trial.md.")


def _summary(tally: Tally, folder: Path) -> Iterator[str]:
    total = tally.labels.total()
    labels = ", ".join(f"{tally.labels[label]:,} {label}" for label in LABELS.values())
    yield f"{total:,} capture{pluralize(total)} in {folder}: {labels}."
    yield f"This run added {tally.new:,}, relabelled {tally.moved:,} and removed {tally.removed:,}."
    for reason, count in tally.left_out.most_common():
        yield f"Left out {count:,}: {reason}."
    if total and tally.left_out[LeftOut.AUTOMATIC]:
        yield "Error rates from this folder hold only for the captures that reach your reviewers."
    if total:
        yield "It holds faces and is not encrypted. A redaction reaches it only at the next export."
