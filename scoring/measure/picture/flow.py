"""Splits the corners' movement into what all share and what depends on their distance.

Points and shifts are complex numbers, x + iy, in lengths of the picture's longer side. A corner
at z with depth d moves by `pan + spin * z + d * (pan_by_depth + spin_by_depth * z)`. Each step
has its own four terms and each corner its own d, so the two are fitted in turns. Without d, a
face that stays put while the room sweeps past would be averaged with the room.
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Complexes, Floats, Mask
from scoring.measure.picture.tracks import Tracks

# A phone's focal length in longer sides. Only the small bend of a turn's flow depends on it.
USUAL_FOCAL_LENGTH = 0.8

MIN_CORNERS = 6
_ROUNDS = 5
_NOISE_PIXELS = 0.03


@dataclass(frozen=True, eq=False)
class Flow:
    """One value for each step. The real part of `spin` is zoom, the imaginary part roll."""

    stamps: Floats
    pan: Complexes
    spin: Complexes
    pan_by_depth: Complexes
    spin_by_depth: Complexes
    depth_range: tuple[float, float]
    """From the layer that moves least to the one that moves most; 0 is their middle."""
    tracked: Mask
    """Whether enough corners agreed for the step to be trusted."""
    corners: Floats
    noise: Floats
    """The standard error of `pan`."""
    slips: Mask
    """For each step and slot, whether the corner went its own way."""

    def at_depth(self, depth: float) -> tuple[Complexes, Floats]:
        """Pan and roll. Past the range, parallax is extended towards an infinite distance."""
        seen = float(np.clip(depth, *self.depth_range))
        return self.pan + depth * self.pan_by_depth, (self.spin + seen * self.spin_by_depth).imag


def fit_flow(tracks: Tracks) -> Flow:
    pixel = 1 / max(tracks.size)
    centre = (np.array(tracks.size) - 1) / 2
    points = _complex(tracks.points + tracks.shifts / 2 - centre) * pixel
    shifts = _complex(tracks.shifts) * pixel
    alive, corner = tracks.alive, np.maximum(tracks.ids, 0)
    floor = (_NOISE_PIXELS * pixel) ** 2

    pan = _median(shifts.real, alive) + 1j * _median(shifts.imag, alive)
    misfit = np.abs(shifts - pan[:, None]) ** 2
    # The first cut is wide: it has to keep the second layer of the scene.
    scale: Floats = _median(misfit, alive) + _median(np.abs(shifts) ** 2, alive) + floor
    weights: Floats = alive / (1 + misfit / (16 * scale[:, None])) ** 2
    depth: Floats = np.zeros(alive.shape)
    for round_ in range(_ROUNDS + 1):
        bend = points * (pan[:, None].conj() * points).real / USUAL_FOCAL_LENGTH**2
        terms = _fit_steps(points, shifts - bend, depth, weights)
        pan = terms[:, 0]
        relative = shifts - bend - terms[:, :1] - terms[:, 1:2] * points
        parallax = terms[:, 2:3] + terms[:, 3:] * points
        if round_ == 0:
            depth = _first_depths(relative, corner, weights)
            continue
        if round_ < _ROUNDS:
            depth = _fit_depths(relative, parallax, corner, weights)
        misfit = np.abs(relative - depth * parallax) ** 2
        scale = _median(misfit, alive) + floor
        weights = _robust_weights(misfit / scale[:, None], corner, alive)
        if round_ < _ROUNDS:
            depth = _standardised(depth, weights)

    if np.vdot(terms[:, 0], terms[:, 2]).real < 0:
        depth, terms = -depth, terms * [1, 1, -1, -1]
    corners = weights.sum(axis=1) ** 2 / ((weights**2).sum(axis=1) + 1e-12)
    # Lost corners scatter as widely as they move; parallax and blur stay well below that.
    allowed = (0.6 * pixel) ** 2 + 0.35**2 * _median(np.abs(shifts) ** 2, alive)
    trusted = depth[weights > 0.25]
    low, high = np.percentile(trusted, [5, 95]) if len(trusted) else (0.0, 0.0)
    return Flow(
        tracks.stamps,
        pan=terms[:, 0],
        spin=terms[:, 1],
        pan_by_depth=terms[:, 2],
        spin_by_depth=terms[:, 3],
        depth_range=(float(low), float(high)),
        tracked=(corners >= MIN_CORNERS) & (scale < allowed),
        corners=corners,
        slips=misfit > np.maximum(25 * scale[:, None], (0.7 * pixel) ** 2),
        noise=np.sqrt(scale / np.maximum(corners, 1)),
    )


def _complex(pairs: Floats) -> Complexes:
    return pairs[..., 0] + 1j * pairs[..., 1].astype(np.float64)


def _median(values: Floats, alive: Mask) -> Floats:
    """Of each step's live corners; 0 where it has none."""
    count = alive.sum(axis=1)
    ordered = np.sort(np.where(alive, values, np.inf), axis=1)
    return np.where(count > 0, ordered[np.arange(len(count)), (count - 1) // 2], 0)


def _for_each_corner(values: Floats, corner: np.ndarray) -> Floats:
    """Sums over each corner's life, given back in every slot that it held."""
    return np.bincount(corner.ravel(), values.ravel())[corner]


def _fit_steps(points: Complexes, shifts: Complexes, depth: Floats, weights: Floats) -> Complexes:
    basis = np.stack([np.ones_like(points), points, depth, depth * points], axis=1)
    weighted = basis.conj() * weights[:, None]
    # The ridge settles terms that a step's corners cannot tell apart.
    ridge = np.diag([1e-6, 1e-4, 2e-2, 2e-2]) * (weights.sum(axis=1) / 10 + 1e-3)[:, None, None]
    normal = weighted @ basis.swapaxes(1, 2) + ridge
    return np.linalg.solve(normal, weighted @ shifts[..., None])[..., 0]


def _first_depths(relative: Complexes, corner: np.ndarray, weights: Floats) -> Floats:
    """A few rounds of power iteration, started from the corners that stand out most."""
    strongest = np.abs(relative) ** 2 * weights
    depth = _standardised(_for_each_corner(strongest, corner) ** 0.5, weights)
    for _ in range(4):
        parallax = (weights * depth * relative).sum(axis=1, keepdims=True)
        parallax /= (weights * depth**2).sum(axis=1, keepdims=True) + 1
        depth = _standardised(_fit_depths(relative, parallax, corner, weights), weights)
    return depth


def _fit_depths(
    relative: Complexes, parallax: Complexes, corner: np.ndarray, weights: Floats
) -> Floats:
    power = weights * np.abs(parallax) ** 2
    agreement = _for_each_corner(weights * (parallax.conj() * relative).real, corner)
    # A corner seen only while the phone was still stays in the middle.
    return agreement / (_for_each_corner(power, corner) + 0.05 * power.mean() + 1e-30)


def _standardised(depth: Floats, weights: Floats) -> Floats:
    total = weights.sum() + 1e-12
    centred = depth - (weights * depth).sum() / total
    return np.clip(centred / (np.sqrt((weights * centred**2).sum() / total) + 1e-30), -4, 4)


def _robust_weights(misfit: Floats, corner: np.ndarray, alive: Mask) -> Floats:
    """Distrusts a corner in a step where it jumps, and throughout if it is always noisy."""
    usual = _for_each_corner(np.minimum(misfit, 30) * alive, corner)
    usual /= _for_each_corner(alive.astype(float), corner) + 1e-9
    return alive / (1 + misfit / 12) ** 2 / (1 + usual / 3)
