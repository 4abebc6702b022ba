"""Evidence that survives a stabiliser, which makes the picture follow a smoothed turn."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.measure.alignment import Alignment, picture_steps
from scoring.measure.inertia import GRID_RATE
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH, Flow
from scoring.measure.shake import Shake
from scoring.measure.signals import gaussian_smooth, integrate, sample, usual_size
from scoring.measure.steps import DEPTHS, LEAST_GAIN, MOST_GAIN, SWEEP_WINDOW_SECONDS, Steps
from scoring.read.trace import Trace

# Bells of these widths in seconds, and their slopes, add up to any lag or look-ahead.
_WIDTHS = (0.04, 0.1, 0.2, 0.35)

# A stabiliser that meets the edge of its crop is not linear, so a few of those are tried too.
_TRAILING_SECONDS = (0.12, 0.25, 0.5)
_CROP_DEGREES = (2, 3.2, 5)
_LAGS = (0.04, 0.1, 0.17, 0.25)


@dataclass(frozen=True)
class Stabiliser:
    shake_left: float
    """The shake of the picture's steadiest layer, as a share of the hand's."""
    fit: float
    """Pearson's r between the picture's pan and the gyroscope's, through the best smoothing."""
    shake_match: float
    """How well what is left of the shake matches the hand's; chance seldom reaches 1."""
    is_noise: bool
    """Whether tracking noise alone could be the picture's shake."""
    evenness: float
    """The shake of the steadiest layer that is in view, as a share of the liveliest one's."""

    @property
    def shares_shake(self) -> bool:
        return self.shake_match >= 1


def measure_stabiliser(flow: Flow, alignment: Alignment, shake: Shake, trace: Trace) -> Stabiliser:
    steps, usable = alignment.steps, alignment.usable
    # Wrong frame times add a shake of their own, and with no tremor to match the fit may pick them.
    shakes = min((_shakes(each, usable) for each in picture_steps(flow, trace)), key=np.min)
    picture, in_view = shakes.min(), shakes[DEPTHS <= 1]
    hand = usual_size(alignment.gyro_tremor[usable])
    noise = np.degrees(np.median((flow.noise / steps.durations)[usable])) / USUAL_FOCAL_LENGTH
    return Stabiliser(
        shake_left=float(max(picture**2 - 2 * noise**2, 0) ** 0.5 / (hand + 1e-9)),
        fit=_smoothed_fit(alignment, trace),
        shake_match=shake.match,
        is_noise=bool(picture < 3 * noise),
        evenness=float(in_view.min() / (in_view.max() + 1e-9)),
    )


def _shakes(steps: Steps, usable: Mask) -> Floats:
    return np.array([usual_size(layer) for layer in steps.picture.tremor[usable].swapaxes(0, 1)])


def _smoothed_fit(alignment: Alignment, trace: Trace) -> float:
    times = alignment.times[alignment.usable]
    grid = np.arange(times[0] - 1.5, times[-1] + 1.5, 1 / GRID_RATE)
    angles = sample(trace.times, integrate(trace.times, trace.gyro[:, :2]), grid)
    pans = _centred(alignment.steps.picture.sweep[alignment.usable][..., :2])
    layers = pans.swapaxes(1, 2).reshape(-1, len(DEPTHS))

    def terms(path: Floats, width: float) -> list[Floats]:
        """The path's smoothed rate, and its slope, which stands for a small shift in time."""
        rates = np.gradient(gaussian_smooth(path, width * GRID_RATE), axis=0) * GRID_RATE
        return [rates, np.gradient(rates, axis=0) * GRID_RATE * width]

    def fit(parts: list[Floats], lag: float = 0) -> float:
        columns = _centred(sample(grid, np.hstack(parts), times + lag)).reshape(len(times), -1, 2)
        design = columns.swapaxes(1, 2).reshape(len(layers), -1)
        weights = np.linalg.lstsq(design, layers)[0]
        r = np.sqrt(((design @ weights) ** 2).sum(axis=0) / ((layers**2).sum(axis=0) + 1e-9))
        # A stabiliser delays a sweep, but neither reverses it nor changes its size.
        gains = weights[::2].sum(axis=0)
        return float((r * ((gains > LEAST_GAIN) & (gains < MOST_GAIN))).max())

    linear = fit([part for width in _WIDTHS for part in terms(angles, width)])
    followers = [terms(path, SWEEP_WINDOW_SECONDS) for path in _followers(angles)]
    # The fitted offset has swallowed the follower's lag, which is given back here.
    return max(linear, *(fit(parts, lag) for parts in followers for lag in _LAGS))


def _followers(angles: Floats) -> Floats:
    """Views that trail the phone, and are dragged along once their crop runs out of room."""
    seconds, room = np.array(list(product(_TRAILING_SECONDS, _CROP_DEGREES))).T[..., None]
    view = np.tile(angles[0], (len(room), 1))
    paths = []
    for angle in angles:
        view = angle + ((view - angle) * (1 - 1 / (seconds * GRID_RATE))).clip(-room, room)
        paths.append(view)
    return np.array(paths).swapaxes(0, 1)


def _centred(values: Floats) -> Floats:
    return values - values.mean(axis=0)
