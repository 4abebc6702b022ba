"""Light level, exposure drift and sensor noise."""

import cv2
import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array, sample, wobble

BLACK = (16, 128, 128)
NOISE_SHARE = (1, 0.5, 0.5)
SPARE = 256  # each frame takes its noise from another place in one larger tile


class Exposure:
    def __init__(self, times: Array, given: Conditions, rng: np.random.Generator) -> None:
        self.rng, self.defocus = rng, given.defocus
        drift = wobble(rng, len(times), 0.1, 0.6)[:, 0]
        self.gain = given.light * np.exp(drift * given.exposure_drift)
        side = max(given.size) + SPARE
        self.noise = np.clip(rng.normal(128, 16, (side, side)), 0, 255).round().astype(np.uint8)
        self.noise_gain = given.noise / 16

    def develop(self, planes: list[Array], time: float) -> Array:
        """One frame in I420 layout."""
        gain = float(sample(self.gain, time))
        developed = []
        for plane, black, share in zip(planes, BLACK, NOISE_SHARE, strict=True):
            if self.defocus:
                plane = cv2.GaussianBlur(plane, (0, 0), self.defocus * len(plane) / len(planes[0]))
            top, left = self.rng.integers(SPARE, size=2)
            noise = self.noise[top : top + plane.shape[0], left : left + plane.shape[1]]
            level = self.noise_gain * share
            lift = black * (1 - gain) - 128 * level
            developed.append(cv2.addWeighted(plane, gain, noise, level, lift).ravel())
        return np.concatenate(developed).reshape(-1, planes[0].shape[1])
