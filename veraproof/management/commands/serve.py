import sys
from pathlib import Path
from typing import Any

import ifaddr
from django.conf import settings
from django.core.management import CommandError, CommandParser

from adminpanel.health.recorder import recording
from core.commands import OperatorCommand
from sessions_app.tryout import try_path
from veraproof.networks import notice
from veraproof.serving.addresses import all_addresses, lan_addresses, url_host
from veraproof.serving.certificate import ensure_certificate
from veraproof.serving.claims import listen, port_number
from veraproof.serving.http import serve_until_stopped
from veraproof.serving.startup import started
from veraproof.serving.welcome import NO_WORKER, welcome
from veraproof.worker import EmbeddedWorker

LOOPBACK = "127.0.0.1"
EVERY_INTERFACE = ("0.0.0.0", "::")


class Command(OperatorCommand):
    help = "Migrate the database, then serve the API and the capture page and score captures."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=port_number, default=8000, help="default: 8000")
        parser.add_argument(
            "--host", help=f"address to listen on (default: {LOOPBACK}, or with --lan the LAN's)"
        )
        parser.add_argument(
            "--lan",
            action="store_true",
            help="serve HTTPS on the local network and print a QR code for your phone",
        )
        parser.add_argument(
            "--with-worker",
            action="store_true",
            help="with REDIS_URL, work in this process too, as it always does without",
        )

    def handle(self, *args: Any, host: str | None, port: int, lan: bool, **options: Any) -> None:
        if lan and settings.PUBLIC_URL:
            raise CommandError(
                "--lan makes its own address. Drop it or unset VERAPROOF_PUBLIC_URL."
            )
        advertised = self._advertised_host(host, lan)
        settings.ALLOWED_HOSTS.append(url_host(advertised))
        if host in EVERY_INTERFACE:
            own_addresses = [*EVERY_INTERFACE, *all_addresses(ifaddr.get_adapters())]
            settings.ALLOWED_HOSTS.extend(map(url_host, own_addresses))

        has_worker = options["with_worker"] or not settings.REDIS_URL
        # The port first: a mistake there should not have to wait for a migration.
        with listen(host or advertised, port) as listener, started():
            tls = ensure_certificate(settings.DATA_DIR, advertised) if lan else None
            address = f"{url_host(advertised)}:{listener.getsockname()[1]}"
            origin = settings.PUBLIC_URL or f"{'https' if tls else 'http'}://{address}"
            certificate = tls.certificate if tls else None
            if settings.LOG_FORMAT == "json":  # For a collector, which must get no credential.
                message = f"VeraProof is serving at {origin}. Press Ctrl-C to stop."
                if off := notice.for_terminal():
                    self.say("\n".join(off))
            else:
                message = self.greeting(origin, certificate)
            if not has_worker:
                self.say(NO_WORKER)
            worker = EmbeddedWorker()
            if has_worker:
                worker.start()
            try:
                with recording():
                    serve_until_stopped(listener, tls, on_ready=lambda: self.say(message))
            finally:
                self.say("Stopping once the work in hand is done.")
                worker.stop()

    def greeting(self, origin: str, certificate: Path | None) -> str:
        return welcome(origin, try_path(), certificate, sys.stdout.encoding)

    def _advertised_host(self, host: str | None, lan: bool) -> str:
        if host and host not in EVERY_INTERFACE:
            return host
        if not lan:
            return "::1" if host == "::" else LOOPBACK
        candidates = lan_addresses(ifaddr.get_adapters())
        if not candidates:
            raise CommandError(
                "This machine has no address on a private network. "
                "Join the phone's Wi-Fi, or name an address with --host."
            )
        if others := ", ".join(candidates[1:]):
            self.say(f"If the phone cannot reach {candidates[0]}, try --host with: {others}")
        return candidates[0]
