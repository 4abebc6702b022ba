"""Whether two signatures that share a word are the same tremor."""

from typing import NamedTuple

import numpy as np

from scoring.arrays import Floats
from scoring.measure.signals import sample
from scoring.reuse.signature import RATE

_SHORTEST_OVERLAP = 2 * RATE
_WORTH_A_LOOK = 0.45
_NUDGES = (-1, -0.5, 0, 0.5, 1)
# Keeps a perfect match of a plain pattern, such as a motor's hum, from counting as proof.
_HIGHEST_CORRELATION = 0.98


class Likeness(NamedTuple):
    correlation: float
    sigmas: float
    """How many standard deviations the correlation stands above chance."""


def likeness(new: Floats, old: Floats, shift: int) -> Likeness:
    """Over all that the two have in common, with tick 0 of `new` laid on tick `shift` of `old`."""
    ticks = np.arange(max(0, -shift), min(len(new), len(old) - shift))
    if len(ticks) < _SHORTEST_OVERLAP:
        return Likeness(0, 0)
    new, old_ticks = new[ticks], np.arange(len(old), dtype=float)
    roughly = old[ticks + shift]
    # Nearly every candidate shares a word by chance, and is dismissed here at little cost.
    if max(_correlation(new, roughly), _correlation(new, roughly[:, ::-1])) < _WORTH_A_LOOK:
        return Likeness(0, 0)
    layings = [sample(old_ticks, old, ticks + shift + float(nudge)) for nudge in _NUDGES]
    layings += [laid[:, ::-1] for laid in layings]
    old = max(layings, key=lambda laid: _correlation(new, laid))
    r = _correlation(new, old)
    spread = np.sqrt(max(_independent_values(new, old) - 3, 0))
    return Likeness(r, float(np.arctanh(min(r, _HIGHEST_CORRELATION)) * spread))


def _correlation(new: Floats, old: Floats) -> float:
    """Either axis may be mirrored."""
    power = (new**2).sum() * (old**2).sum()
    return float(np.abs((new * old).sum(axis=0)).sum() / np.sqrt(power + 1e-12))


def _independent_values(new: Floats, old: Floats) -> float:
    """Bartlett's count: a regular shake, or one that is mostly silence, has few."""
    spectra = [np.abs(np.fft.fft(part, axis=0)) ** 2 for part in (new, old)]
    by_frequency = spectra[0].sum() * spectra[1].sum() / ((spectra[0] * spectra[1]).sum() + 1e-12)
    powers = [(part**2).sum(axis=1) for part in (new, old)]
    by_time = powers[0].sum() * powers[1].sum() / (len(new) * (powers[0] @ powers[1]) + 1e-12)
    return float(by_frequency * min(by_time, 1))
