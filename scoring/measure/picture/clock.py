"""Guesses at when frames were really taken.

A camera exposes on a steady tick, but a browser stamps a frame when it gets round to it. Tremor
is too fast to survive that jitter. Which guess is right depends on the browser, so the alignment
tries each.
"""

import numpy as np

from scoring.arrays import Floats

_DROP_COST = 0.35
_SMOOTHING_FRAMES = 15


def candidate_times(stamps: Floats) -> list[Floats]:
    stamps = np.maximum.accumulate(stamps)
    candidates = [stamps]
    if len(stamps) < 10 or np.median(np.diff(stamps)) <= 0:
        return candidates
    for ticks in (_camera_ticks(stamps), np.arange(len(stamps), dtype=float)):
        times = _on_ticks(stamps, ticks)
        if all(np.abs(times - other).max() > 0.003 for other in candidates):
            candidates.append(times)
    return candidates


def _on_ticks(stamps: Floats, ticks: Floats) -> Floats:
    """A straight line through the ticks, bent slowly to follow a frame rate that drifts."""
    line = np.polyval(np.polyfit(ticks, stamps, 1), ticks)
    reach = 3 * _SMOOTHING_FRAMES
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / _SMOOTHING_FRAMES) ** 2)
    drift = np.convolve(stamps - line, kernel) / np.convolve(np.ones(len(line)), kernel)
    return np.maximum.accumulate(line + drift[reach:-reach])


def _camera_ticks(stamps: Floats) -> Floats:
    """Gives each frame its own tick, and skips one only where the later stamps stay late."""
    period, phase = _period_and_phase(stamps)
    position = (stamps - phase) / period
    options = np.round(position)[:, None] + np.arange(-3, 2)
    error = np.abs(position[:, None] - options)
    cost = np.where(error < 0.3, error**2 / 0.6, error - 0.15)
    advance = options[1:, :, None] - options[:-1, None, :]
    transition = np.where(advance < 1, 100.0, _DROP_COST * (advance - 1))
    total, came_from = cost[0], []
    for step_cost, step_transition in zip(cost[1:], transition, strict=True):
        routes = step_transition + total
        came_from.append(routes.argmin(axis=1))
        total = routes.min(axis=1) + step_cost
    path = [int(total.argmin())]
    for sources in reversed(came_from):
        path.append(int(sources[path[-1]]))
    return options[np.arange(len(stamps)), path[::-1]]


def _period_and_phase(stamps: Floats) -> tuple[float, float]:
    """The beat that the stamps keep best, looked for around their usual gap."""
    usual = 1 / np.median(np.diff(stamps))
    low, high = 0.8 * usual, 1.3 * usual
    # Refined on ever longer stretches, so that the search does not grow with the square.
    for count in (150, 600, len(stamps)):
        part = stamps[:count]
        rates = np.linspace(low, high, 400)
        # Each rate's phasors follow from the last one's by a product, which is cheaper than exp.
        phasors = np.tile(np.exp(2j * np.pi * (rates[1] - rates[0]) * part), (len(rates), 1))
        phasors[0] = np.exp(2j * np.pi * rates[0] * part)
        beats = phasors.cumprod(axis=0).sum(axis=1)
        best = int(np.abs(beats).argmax())
        width = 1 / max(part[-1] - part[0], 1)
        low, high = rates[best] - width, rates[best] + width
        if count >= len(stamps):
            break
    return 1 / rates[best], float(np.angle(beats[best]) / (2 * np.pi * rates[best]))
