"""Index keys for a signature, after Haitsma and Kalker's audio fingerprints.

A word holds the signs of the tremor around one of its peaks. Peaks move with the signal, so
trimming changes no word. Only the clearest words are stored; a search tries every peak, and both
values of each word's least certain bits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats
from scoring.measure.signals import sample
from scoring.reuse.signature import RATE

# Far enough apart for the signs to be nearly independent.
_TAP_TICKS = RATE // 10
_TAPS = 18
WORD_BITS = 2 * _TAPS
_UNCERTAIN_BITS = 7
_TICKS_PER_STORED_WORD = RATE // 3
# A word that is partly silence would be shared by many captures.
_MOST_SILENT_BITS = 4


class Word(NamedTuple):
    key: int
    tick: int


def words_to_store(tremor: Floats) -> list[Word]:
    ticks, taps = _around_peaks(tremor)
    clarity = np.sort(np.abs(taps), axis=1)[:, : 2 * _UNCERTAIN_BITS].mean(axis=1)
    keys = _canonical(_bits(taps))
    # Spread over the whole stream, so that any part of it can be found.
    clearest = {ticks[i] // _TICKS_PER_STORED_WORD: i for i in np.argsort(clarity, kind="stable")}
    return [Word(int(keys[i]), int(ticks[i])) for i in clearest.values()]


def words_to_seek(tremor: Floats) -> dict[int, int]:
    """Each key with the tick of its peak."""
    ticks, taps = _around_peaks(tremor)
    uncertain = 1 << np.argsort(np.abs(taps), axis=1, kind="stable")[:, :_UNCERTAIN_BITS]
    choices = np.arange(2**_UNCERTAIN_BITS) >> np.arange(_UNCERTAIN_BITS)[:, None] & 1
    keys = _canonical(_bits(taps)[:, None] ^ (uncertain @ choices))
    return dict(zip(keys.ravel().tolist(), np.repeat(ticks, keys.shape[1]).tolist(), strict=True))


def _around_peaks(tremor: Floats) -> tuple[NDArray[np.int64], Floats]:
    """Each peak's tick, and a row of one axis's taps followed by the other's."""
    power = (tremor**2).sum(axis=1)
    before, here, after = power[:-2], power[1:-1], power[2:]
    peaks = np.flatnonzero((here > before) & (here >= after))
    curvature = (before - here)[peaks] + (after - here)[peaks]
    exact = peaks + 1 + (before[peaks] - after[peaks]) / (2 * curvature)
    at = exact[:, None] + (np.arange(_TAPS) - _TAPS // 2) * _TAP_TICKS
    taps = sample(np.arange(len(tremor), dtype=float), tremor, at)
    taps = taps.swapaxes(1, 2).reshape(-1, WORD_BITS)
    whole = (at[:, 0] >= 0) & (at[:, -1] < len(tremor))
    whole &= (taps == 0).sum(axis=1) <= _MOST_SILENT_BITS
    return peaks[whole] + 1, taps[whole]


def _bits(taps: Floats) -> NDArray[np.int64]:
    return (taps > 0) @ (1 << np.arange(WORD_BITS))


def _canonical(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """The same key for a stream that is mirrored or turned on its side."""
    ones = (1 << _TAPS) - 1
    first, second = (np.minimum(axis, axis ^ ones) for axis in (bits & ones, bits >> _TAPS))
    return np.minimum(first, second) << _TAPS | np.maximum(first, second)
