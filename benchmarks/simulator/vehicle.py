"""A bus. The sensors feel it, but the picture does not: the person and the room ride along."""

import numpy as np

from benchmarks.simulator.geometry import STEP, Array, Track, rotation, wobble


def riding(phone: Track, roughness: float, rng: np.random.Generator) -> Track:
    """The phone's path over the ground. `roughness` is the rms of braking, in m/s²."""
    count = len(phone.position)
    bends = wobble(rng, count, 0.05, 0.2) * (0.3, 4, 0.4)
    rocking = wobble(rng, count, 0.7, 2.5) * (0.3, 0.1, 0.5)
    body = rotation(np.radians(bends + rocking) * roughness)
    force = wobble(rng, count, 0.08, 0.5) * (0.7, 0.1, 1) + wobble(rng, count, 1.2, 12) * (
        0.4,
        1,
        0.4,
    )
    path: Array = np.cumsum(np.cumsum(force * roughness, axis=0), axis=0) * STEP**2
    return Track(body @ phone.orientation, path + np.einsum("nij,nj->ni", body, phone.position))
