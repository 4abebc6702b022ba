"""Fetches networks side by side, so that a machine with no connection waits only once."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from tqdm import tqdm

from scoring.networks import Network
from veraproof.networks.transfer import Transfer

# Of the patience: the silence after which a network's next address is asked as well.
_NEXT_ADDRESS_AFTER = 0.25
_WATCH_SECONDS = 0.02


class Download:
    """One network, from whichever of its sources delivers it first."""

    def __init__(self, network: Network, mirror: str | None) -> None:
        self.network = network
        self.transfers: list[Transfer] = []
        self._untried = _sources(network, mirror)

    @property
    def content(self) -> bytearray | None:
        return next((each.content for each in self.transfers if each.is_whole), None)

    @property
    def is_over(self) -> bool:
        has_failed = not self._untried and all(each.problem for each in self.transfers)
        return has_failed or self.content is not None

    @property
    def problems(self) -> list[str]:
        return [each.problem or f"Cannot get {each.source}: no answer." for each in self.transfers]

    def ask_next_source(self, silent_since: float) -> None:
        is_stuck = all(each.problem or each.heard_at < silent_since for each in self.transfers)
        if self._untried and is_stuck:
            self.transfers.append(Transfer(self.network, self._untried.pop(0)))
            self.transfers[-1].start()


def download(
    networks: Sequence[Network], mirror: str | None, patience: float
) -> Iterator[Download]:
    """Yields each as it ends, and the rest once no byte has come for `patience` seconds."""
    downloads = [Download(network, mirror) for network in networks]
    waiting = list(downloads)
    heard_at = time.monotonic()
    progress = None
    try:
        while waiting and time.monotonic() - heard_at < patience:
            for each in waiting:
                each.ask_next_source(time.monotonic() - _NEXT_ADDRESS_AFTER * patience)
            time.sleep(_WATCH_SECONDS)
            over = [each for each in waiting if each.is_over]
            moving = [one for each in waiting for one in each.transfers if one.content]
            heard_at = max([heard_at, *(one.heard_at for one in moving)])
            if moving and progress is None:
                progress = tqdm(desc="Networks", unit="B", unit_scale=True, mininterval=0.5)
            if progress is not None:
                leaders = [max(each.transfers, key=_received) for each in downloads]
                progress.total = sum(one.size or _received(one) for one in leaders)
                progress.update(sum(map(_received, leaders)) - progress.n)
            waiting = [each for each in waiting if each not in over]
            yield from over
    finally:
        if progress is not None:
            progress.close()
    yield from waiting


def _received(transfer: Transfer) -> int:
    return len(transfer.content)


def _sources(network: Network, mirror: str | None) -> list[str | Path]:
    if not mirror:
        return [network.url, *network.other_urls]
    if mirror.lower().startswith(("http://", "https://")):
        return [f"{mirror.rstrip('/')}/{network.file_name}"]
    return [Path(mirror).expanduser() / network.file_name]
