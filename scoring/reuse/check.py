"""Has this video or this trace been seen before?"""

from base64 import b64decode
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from scoring.arrays import Floats
from scoring.check.rule import Finding, Measure, Rule, Side
from scoring.report import Check
from scoring.reuse.history import Entry, History
from scoring.reuse.likeness import likeness
from scoring.reuse.signature import Stream, unpack
from scoring.reuse.words import words_to_seek, words_to_store

# Two takes of one challenge reach about 0.6 at their best shift; a copy, 0.85 and more.
CLOSEST = Measure(
    "closest", "Correlation with an earlier capture", 0.75, side=Side.BELOW, ceiling=1
)
# A search is as good as trying every stored signature at every shift, so chance gets many tries.
LEAST_SIGMAS = 6.5

# The engine has no history. Whoever has one replaces this outcome with `check_and_remember`'s.
_ALONE = CLOSEST.skipped("There are no earlier captures to compare this one with.")
REUSE = Rule("reuse", 2, lambda _: _ALONE, (CLOSEST,), failure="The recording had been used before")
NO_HISTORY = REUSE.reported(_ALONE)

# Bounds the work where many captures share words. Those that share the most go first.
_MOST_CANDIDATES = 1000
_NOUNS = {Stream.VIDEO: "video", Stream.TRACE: "motion trace"}


class Match(NamedTuple):
    correlation: float
    name: str


def check_and_remember(
    history: History, fingerprints: Mapping[str, Sequence[str]], name: str
) -> Check:
    """Later captures that repeat this one will call it `name`."""
    matches = {}
    for stream in Stream:
        if not (signatures := [b64decode(text) for text in fingerprints.get(stream, ())]):
            continue
        tremors = [unpack(signature) for signature in signatures]
        found = _matches(history, stream, tremors)
        matches[stream] = max(found, default=Match(0, ""), key=lambda match: match.correlation)
        # A copy is left out, so that a thousand replays do not make a thousand candidates.
        if matches[stream].correlation < CLOSEST.threshold:
            history.add(stream, Entry(name, signatures[0]), words_to_store(tremors[0]))
    return REUSE.reported(_judge(matches))


def _matches(history: History, stream: Stream, tremors: Sequence[Floats]) -> Iterator[Match]:
    sought = [words_to_seek(tremor) for tremor in tremors]
    votes = Counter(
        (hit.entry, guess, hit.tick - ticks[hit.key])
        for hit in history.find(stream, set().union(*sought))
        for guess, ticks in enumerate(sought)
        if hit.key in ticks
    )
    candidates = sorted(votes, key=lambda candidate: (-votes[candidate], candidate))
    candidates = candidates[:_MOST_CANDIDATES]
    entries = history.entries({number for number, _, _ in candidates})
    for number, guess, shift in candidates:
        if entry := entries.get(number):
            tremor, stored = tremors[guess], unpack(entry.signature)
            correlation, sigmas = likeness(tremor, stored, shift)
            if sigmas >= LEAST_SIGMAS or np.array_equal(tremor, stored):
                yield Match(correlation, entry.name)


def _judge(matches: Mapping[Stream, Match]) -> Finding:
    if not matches:
        return CLOSEST.skipped("Neither stream has enough movement to be recognised by.")
    closest = max(match.correlation for match in matches.values())
    if closest < CLOSEST.threshold:
        compared = " and the ".join(_NOUNS[stream] for stream in matches)
        return CLOSEST.passed(closest, f"Nothing seen before matches the {compared}.")
    repeats = [
        f"the {_NOUNS[stream]} was seen before in {match.name}"
        for stream, match in matches.items()
        if match.correlation >= CLOSEST.threshold
    ]
    sentence = ", and ".join(repeats)
    return CLOSEST.failed(closest, f"{sentence[0].upper()}{sentence[1:]}.")
