import signal
import threading
from typing import Any

from django.core.management import BaseCommand

from veraproof.worker import EmbeddedWorker


class Command(BaseCommand):
    help = "Score captures, deliver webhooks and run periodic jobs."

    def handle(self, *args: Any, **options: Any) -> None:
        stopping = threading.Event()
        for stop_signal in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop_signal, lambda *_: stopping.set())
        worker = EmbeddedWorker()
        worker.start()
        self.stdout.write("Working. Stop with Ctrl-C.")
        self.stdout.flush()
        stopping.wait()
        worker.stop()
