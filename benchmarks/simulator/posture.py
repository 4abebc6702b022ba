"""How a person moves before the phone: sway, a head that follows it, and leaving the picture."""

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import LEAD, STEP, Array, Track, ease, rotation, sample, wobble
from benchmarks.simulator.hand import Hold

# From the point between the eyes and the middle of the skull at which the camera aims.
NECK = np.array([0, -0.1, -0.06])
FOLLOWING_LAG = 0.06
FOLLOWING_BLUR = 0.1  # seconds: a head follows the moves and not the tremor
LEAVING_SECONDS = 0.7


class Posture:
    def __init__(
        self, times: Array, given: Conditions, hold: Hold, rng: np.random.Generator
    ) -> None:
        sway = np.radians(given.sway)
        self.bow = np.array([np.radians(given.tilt), 0, 0])
        self.lean = wobble(rng, len(times), 0.1, 0.5) * sway * 0.15
        self.nod = wobble(rng, len(times), 0.12, 0.8) * sway * (0.8, 1, 0.5)
        self.following = _towards(hold, times) * given.follow
        across, down = np.multiply(given.off_centre, given.size) * given.distance / given.zoom
        self.lean += rotation(self.bow) @ (across, -down, 0)
        if given.away:
            self.lean[:, 0] += _leaving(times, given, rng)

    def head(self, centre: Array) -> Track:
        # People bow their head most of the way towards a phone held low.
        return self._about_neck(centre, self.nod + self.bow * 0.8, 1)

    def torso(self, centre: Array) -> Track:
        return self._about_neck(centre, self.nod * 0.15 + self.bow * 0.4, 0.15)

    def bust(self, centre: Array) -> Track:
        """Head and shoulders as one, square to the phone: a clip has a pose and nods of its own."""
        track = self._about_neck(centre, self.nod * 0.3 + self.bow, 1)
        return Track(track.orientation, track.position + rotation(self.bow) @ NECK - NECK)

    def _about_neck(self, centre: Array, turn: Array, following: float) -> Track:
        orientation = rotation(turn)
        if self.following.any():
            orientation = rotation(self.following * following) @ orientation
        return Track(orientation, self.lean + NECK + orientation @ (centre - NECK))


def _towards(hold: Hold, times: Array) -> Array:
    """The rotation vectors that would keep the face towards the phone."""
    path = cv2.GaussianBlur(hold.position, (1, 0), 0, sigmaY=FOLLOWING_BLUR / STEP)
    sight = sample(path, times - FOLLOWING_LAG) - (0, 0, NECK[2])
    sight /= np.linalg.norm(sight, axis=1, keepdims=True)
    return np.cross(sample(sight, 0), sight)


def _leaving(times: Array, given: Conditions, rng: np.random.Generator) -> Array:
    """Metres to one side: out of view for `away` seconds, and back."""
    gone = rng.uniform(0.25, 0.45) * (times[-1] - LEAD)
    out = ease((times - gone) / LEAVING_SECONDS + 1) - ease(
        (times - gone - given.away) / LEAVING_SECONDS
    )
    return np.asarray(out * rng.choice([-1, 1]) * (0.8 * given.distance + 0.15))
