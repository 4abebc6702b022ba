"""One run: phones arrive steadily, and the faults come one after another among them."""

import random
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from benchmarks.faults import records
from benchmarks.faults.callers import Callers
from benchmarks.faults.evidence import Evidence
from benchmarks.faults.injuries import Injuries
from benchmarks.faults.killing import Killer
from benchmarks.faults.receiver import receiving
from benchmarks.faults.relay import Relay
from benchmarks.stack.phone import Phone, Recording
from benchmarks.stack.process import LOOPBACK, Process, wait_until
from benchmarks.stack.product import Stack, scaled_out

# About a challenge's length, so that the first fault meets the first uploads.
LEAD_SECONDS = 10
SECONDS_PER_FAULT = 8
SETTINGS = {
    "VERAPROOF_WEBHOOK_ALLOW_HOSTS": LOOPBACK,
    "VERAPROOF_RATE_LIMITS": "sessions_create=100000/m",
    "VERAPROOF_WORKER_CONCURRENCY": "2",
    # Or an outage would end the attempts that it finds recording, and fewer would reach scoring.
    "VERAPROOF_SEAL_GRACE_SECONDS": "60",
}


def play(folder: Path, verifications: int, seed: int, seconds: float) -> Evidence:
    run, over = Evidence(verifications), threading.Event()
    with ExitStack() as running:
        # A killed process leaves its temporary files behind.
        stack = running.enter_context(
            scaled_out(folder, webs=0, workers=0, TMPDIR=str(folder), **SETTINGS)
        )
        storage = running.enter_context(Relay(stack.s3.port))
        receiver = running.enter_context(receiving(run.received))
        stack.settings["VERAPROOF_S3_ENDPOINT_URL"] = storage.url
        _start_product(stack)
        callers, killer = Callers(stack, run, seed, over), Killer(stack, run, over)
        callers.open_account(receiver.url)
        injuries = Injuries(stack, storage, receiver, callers, killer, run, random.Random(seed))
        scenario = Scenario(injuries, over, time.monotonic() + seconds)
        running.callback(scenario.end)
        scenario.play()
        records.read_into(run, stack)
    return run


def _start_product(stack: Stack) -> None:
    processes: list[Process] = [stack.add_web(), stack.add_web()]
    processes += [stack.add_worker(), stack.add_worker()]
    for process in processes:
        process.launch()
    for process in processes:
        process.wait_until_ready()


class Scenario:
    def __init__(self, injuries: Injuries, over: threading.Event, deadline: float) -> None:
        self._injuries, self._run = injuries, injuries.run
        self._over, self._deadline = over, deadline
        self._phones: list[threading.Thread] = []
        self._killers: list[threading.Thread] = []

    def play(self) -> None:
        self._killers.append(self._spawn("The supervisor", self._injuries.killer.supervise))
        plan = self._injuries.plan()
        # Phone 0 is kept for the storage's outage. The rest arrive in one wave for each fault.
        self._arrive(0, 0, self._hold_upload)
        self._arrive(-1, LEAD_SECONDS / 2, self._become_poison)
        numbers = range(1, self._run.wanted)
        waves = [numbers[start :: len(plan)] for start in range(len(plan))]
        self._send_wave(waves.pop())
        time.sleep(LEAD_SECONDS)
        for name, injure in plan:
            if not self._seconds_left():
                self._run.mishaps.append(f"The time was up before this: {name}.")
                break
            _say(f"{name}, with {len(self._run.accepted)} captures accepted")
            ends = time.monotonic() + SECONDS_PER_FAULT
            self._send_wave(waves.pop() if waves else range(0))
            injure(name)
            self._run.faults.append(name)
            time.sleep(max(0, ends - time.monotonic()))
        _say("Waiting for the last verdicts and deliveries")
        for phone in self._phones:
            phone.join(self._seconds_left())
        with suppress(TimeoutError):  # The checks name what is left.
            wait_until(partial(records.is_drained, self._injuries.stack), self._seconds_left())
        if unfinished := sum(phone.is_alive() for phone in self._phones):
            self._run.mishaps.append(f"{unfinished} phones were still waiting at the end.")
        self.end()

    def end(self) -> None:
        """Returns once nothing can start another process."""
        self._over.set()
        for killer in self._killers:
            killer.join()

    def _send_wave(self, numbers: range) -> None:
        for place, number in enumerate(numbers):
            self._arrive(number, SECONDS_PER_FAULT * place / len(numbers), lambda *_: None)

    def _arrive(
        self, number: int, delay: float, before_upload: Callable[[Phone, Recording], None]
    ) -> None:
        def verify() -> None:
            if not self._over.wait(delay):
                self._injuries.callers.verify(number, before_upload)

        self._phones.append(self._spawn(f"Phone {number}", verify))

    def _hold_upload(self, phone: Phone, recording: Recording) -> None:
        released = threading.Event()
        phone.close()  # The server would close its idle connections first.
        self._injuries.held_uploads.put((partial(phone.upload, recording), released.set))
        released.wait(self._seconds_left())

    def _become_poison(self, phone: Phone, recording: Recording) -> None:
        self._run.poison = phone.challenge["attempt_id"]
        self._killers.append(self._spawn("The poison", self._injuries.killer.act_as_poison))

    def _spawn(self, name: str, action: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                action()
            except Exception as error:
                if not self._over.is_set():
                    self._run.mishaps.append(f"{name} failed: {error!r}")

        thread = threading.Thread(target=guarded, daemon=True)
        thread.start()
        return thread

    def _seconds_left(self) -> float:
        return max(0, self._deadline - time.monotonic())


def _say(text: str) -> None:
    print(time.strftime("%H:%M:%S"), text, file=sys.stderr, flush=True)
