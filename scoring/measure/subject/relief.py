"""Sets a face's change of shape against the phone's turn.

When the view turns, each point slides in proportion to its depth. So one depth for each of the
warp's bends, and one keystone, explain every glimpse. Depths are in face heights.
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Complexes, Floats
from scoring.measure.alignment import Alignment
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH
from scoring.measure.signals import correlation
from scoring.measure.subject.shape import Shapes
from scoring.read.trace import Trace

# A warp that fits worse than this has slid off the face, or onto another one.
LEAST_LIKENESS = 0.55
_LEAST_GLIMPSES = 10

# A head's own turns are slow, so each glimpse largely repeats the last one's error. Left in, that
# lets a video of a turning head match the phone by chance one time in twenty.
_REPEATED = 0.9

# The standard errors by which the face must be seen to answer the phone. A video of a head that
# turns has depth too, but turns when it likes: real clips reach this for 3 in 500 challenges.
_LEAST_ANSWER = 3
# A head that follows the phone still gives 0.015. Far less is a gyroscope that exaggerates.
_LEAST_DOME = 0.01

# Below this share the measure of the view is too rough to divide by.
_LEAST_VIEW = 0.3

# Ways to read the five unknowns: the depth of x², xy, y² and the nose, and the keystone.
_DOME = 0.1 * np.array([0.6, 0, 0.4, -1, 0])
_NOSE = 0.1 * np.array([0, 0, 0, -1, 0])
_USUAL_HEAD = np.array([0.9, 0, -0.1, -1.1, 0.6])
# The curvatures with the nose's share given back. A face curves a third as much downwards.
_ACROSS = 0.1 * np.array([1, 0, 0, -0.75, 0])
_DOWN = 0.1 * np.array([0, 0, 1, -0.5, 0]) / 0.3
_DIAGONAL = 0.1 * np.array([0, 1, 0, 0, 0]) / (2 * 0.3**0.5)
# The share of a sheet's one curvature that shows up in the other direction.
_LEAK = 0.05


@dataclass(frozen=True)
class Estimate:
    value: float
    doubt: float
    """Its standard error."""

    def least(self, errors: float) -> float:
        return self.value - errors * self.doubt


@dataclass(frozen=True)
class Relief:
    dome: Estimate
    """How far the face's middle slides past its rim, for each radian of the phone's turn."""
    depth: Estimate
    """What no bent sheet has, a nose or a curve in both directions, for each radian of view."""
    view: Estimate
    """The share of the phone's turn by which the view of the face changed. A head that follows the
    phone takes from it, and so does a phone that turns on the spot."""
    drift: float
    """How far the face moves in the picture, against a phone that is turned on the spot."""
    match: float
    """Pearson's r between the face's change of shape and the turn."""

    @property
    def answers(self) -> bool:
        return self.dome.least(_LEAST_ANSWER) > 0 and self.dome.value >= _LEAST_DOME


def measure_relief(shapes: Shapes, alignment: Alignment, trace: Trace) -> Relief | None:
    fitted = shapes.likeness >= LEAST_LIKENESS
    if fitted.sum() < _LEAST_GLIMPSES:
        return None
    about_x, about_y = np.radians(alignment.angles_at_frames(trace)[shapes.steps, :2])[fitted].T
    # As the way that the room sweeps through a front camera's picture.
    turn = (about_y - 1j * about_x) * np.exp(1j * np.radians(trace.screen_angle))
    return relief_of(
        turn - turn.mean(), shapes.bends[fitted], shapes.position[fitted], shapes.height
    )


def dome_slide(shapes: Shapes) -> Complexes:
    """In each glimpse. In a real head it goes the way that the room sweeps."""
    return shapes.bends @ _DOME[:4]


def relief_of(turn: Complexes, bends: Complexes, position: Complexes, height: float) -> Relief:
    design, seen = _design(turn), np.hstack([bends.real, bends.imag])
    unknowns, covariance = _solve(*(each[1:] - _REPEATED * each[:-1] for each in (design, seen)))

    def estimate(reading: Floats) -> Estimate:
        return Estimate(
            float(reading @ unknowns), abs(float(reading @ covariance @ reading)) ** 0.5
        )

    drift = np.vdot(turn, position).real / (np.vdot(turn, turn).real + 1e-9) / USUAL_FOCAL_LENGTH
    # The keystone shows how far the face turned to the camera's axis, and not to the camera.
    keystone = estimate(np.eye(5)[4] * USUAL_FOCAL_LENGTH / height)
    view = Estimate(keystone.value - drift, keystone.doubt)
    share = min(max(view.value, _LEAST_VIEW), 1)
    depths = (estimate(reading / share) for reading in (_NOSE, _least_curve(unknowns)))
    depth = max(depths, key=lambda each: each.least(1))
    match = _match(turn, seen - design @ unknowns, seen)
    return Relief(estimate(_DOME), depth, view, float(drift), match)


def _design(turn: Complexes) -> Floats:
    """For each glimpse, what each unknown adds to the four bends across and the four down."""
    design = np.zeros((len(turn), 8, 5))
    across, down = turn.real[:, None], turn.imag[:, None]
    design[:, :4, :4], design[:, 4:, :4] = (each[..., None] * np.eye(4) for each in (across, down))
    design[:, [0, 5], 4], design[:, [1, 6], 4] = across, down
    return design


def _solve(design: Floats, seen: Floats) -> tuple[Floats, Floats]:
    """Least squares in which a stray glimpse counts for less, and so do bends that speech moves."""
    weights, precision = np.ones(len(seen)), np.eye(8)
    for _ in range(5):
        x, y = (each - np.average(each, 0, weights) for each in (design, seen))
        weighted = weights[:, None, None] * (precision @ x)
        covariance = np.linalg.inv(np.einsum("nti,ntj->ij", weighted, x) + 1e-9 * np.eye(5))
        unknowns = covariance @ np.einsum("nti,nt->i", weighted, y)
        errors = y - x @ unknowns
        scatter = (errors.T * weights) @ errors / (len(seen) - 2)
        # A few dozen glimpses say little about how the errors go together.
        precision = np.linalg.inv(0.7 * scatter + np.diag(0.3 * scatter.diagonal() + 1e-8))
        misfit = ((errors @ precision) * errors).sum(axis=1)
        weights = 1 / (1 + misfit / (4 * np.median(misfit) + 1e-12))
        weights /= weights.mean()
    return unknowns, covariance @ _spread(weighted, errors * weights[:, None] ** 0.5) @ covariance


def _spread(pulls: Floats, errors: Floats) -> Floats:
    """Newey and West's allowance for errors that go together, also from one glimpse to the next."""
    count, spread = len(errors), np.zeros((5, 5))
    for lag, share in enumerate((0.5, 0.75, 0.5, 0.25)):
        together = errors[: count - lag].T @ errors[lag:] / (count - 2)
        spread += share * np.einsum("nti,ntj->ij", pulls[: count - lag], together @ pulls[lag:])
    return spread + spread.T


def _least_curve(unknowns: Floats) -> Floats:
    """Paper stays straight along one line, however it is bent. This reads the straightest line."""
    readings = np.array([[_ACROSS, _DIAGONAL], [_DIAGONAL, _DOWN]])
    least, most = (way @ (way @ readings) for way in np.linalg.eigh(readings @ unknowns)[1].T)
    return np.asarray(least - _LEAK * most)


def _match(turn: Complexes, errors: Floats, seen: Floats) -> float:
    """Reads the turn back as a usual head would show it, so that a mirrored one is no match."""
    noise = errors.std(axis=0) + 1e-6
    pattern = _design(np.array([1, 1j])) @ _USUAL_HEAD / noise
    read = np.linalg.lstsq(pattern.T, (seen / noise).T)[0].T
    return correlation(np.column_stack([turn.real, turn.imag]), read)
