import gc
import signal
import time
from argparse import ArgumentTypeError
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from core.commands import OperatorCommand
from core.jobs.models import Queue
from veraproof.networks import notice
from veraproof.serving.http import STOP_SIGNALS
from veraproof.serving.startup import started
from veraproof.worker import EmbeddedWorker

WATCH_SECONDS = 0.1


def queue_names(text: str) -> list[str]:
    names = text.lower().replace(",", " ").split()
    if not names or not set(names) <= set(Queue.values):
        raise ArgumentTypeError(f"{text!r} is not a list of {', '.join(Queue.values)}")
    return names


def at_least_one(text: str) -> int:
    if not (text.strip().isdecimal() and int(text) >= 1):
        raise ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


class Command(OperatorCommand):
    help = "Score captures, deliver webhooks and run periodic jobs, beside `veraproof serve`."
    _is_stopping = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--queues",
            type=queue_names,
            default=Queue.values,
            help=f"the queues to work on (default: {','.join(Queue.values)})",
        )
        parser.add_argument(
            "--concurrency",
            type=at_least_one,
            help="captures to score at once (default: VERAPROOF_WORKER_CONCURRENCY)",
        )

    def handle(
        self, *args: Any, queues: list[str], concurrency: int | None, **options: Any
    ) -> None:
        if not settings.REDIS_URL:
            raise CommandError(
                "A separate worker needs REDIS_URL and DATABASE_URL. "
                "Without them `veraproof serve` does all the work itself."
            )
        with started():
            for stop_signal in STOP_SIGNALS:
                signal.signal(stop_signal, self._ask_to_stop)
            worker = EmbeddedWorker(queues, concurrency)
            worker.start()
            gc.freeze()  # Full collections need not go through all that was imported.
            work = ", ".join(
                f"{queue} ({count} at once)" for queue, count in worker.threads.items()
            )
            if Queue.SCORING in queues and (off := notice.for_terminal()):
                self.say("\n".join(off))
            self.say(f"Working on {work}. Press Ctrl-C to stop.")
            while worker.is_working and not self._is_stopping:
                time.sleep(WATCH_SECONDS)
            self.say("Stopping once the work in hand is done.")
            worker.stop()
        if not self._is_stopping:
            raise CommandError("A queue's consumer has failed. The log above says why.")

    def _ask_to_stop(self, *signal_and_frame: object) -> None:
        self._is_stopping = True
        for stop_signal in STOP_SIGNALS:  # A second one ends the process.
            signal.signal(stop_signal, signal.SIG_DFL)
