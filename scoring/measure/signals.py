"""Filters for series whose samples are unevenly spaced and partly missing."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from scoring.arrays import Floats, Mask

_MAX_REACH = 60
_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Smoother:
    """Replaces each sample by a polynomial fitted to its neighbours under a Gaussian window."""

    neighbours: NDArray[np.intp]
    weights: Floats

    @classmethod
    def over(cls, times: Floats, usable: Mask, seconds: float, degree: int = 0) -> "Smoother":
        spacing = max(float(np.median(np.diff(times))), 1e-3) if len(times) > 1 else 1.0
        reach = int(np.clip(np.ceil(3.2 * seconds / spacing), 1, _MAX_REACH))
        index = np.arange(len(times))[:, None] + np.arange(-reach, reach + 1)
        neighbours = np.clip(index, 0, len(times) - 1)
        distance = np.clip((times[neighbours] - times[:, None]) / seconds, -8, 8)
        window = np.exp(-0.5 * distance**2) * usable[neighbours] * (index == neighbours)
        powers = distance[:, None, :] ** np.arange(degree + 1)[:, None]
        weighted = powers * window[:, None, :]
        normal = weighted @ powers.swapaxes(1, 2) + 1e-9 * np.eye(degree + 1)
        return cls(neighbours, np.linalg.solve(normal, weighted)[:, 0])

    def __call__(self, values: Floats) -> Floats:
        """Smooths along the first axis."""
        flat = values.reshape(len(values), -1)
        total = np.empty(flat.shape)
        # Block by block, as small matrix products: one large matrix would grow with the square.
        for start in range(0, len(flat), _BLOCK):
            rows = slice(start, start + _BLOCK)
            neighbours = self.neighbours[rows]
            first, last = neighbours[0, 0], neighbours[-1, -1]
            matrix = np.zeros((len(neighbours), last - first + 1))
            np.add.at(
                matrix, (np.arange(len(matrix))[:, None], neighbours - first), self.weights[rows]
            )
            total[rows] = matrix @ flat[first : last + 1]
        return total.reshape(values.shape)


def integrate(times: Floats, rates: Floats) -> Floats:
    """The running trapezoid sum of each column."""
    areas = (rates[1:] + rates[:-1]) / 2 * np.diff(times)[:, None]
    return np.vstack([np.zeros((1, rates.shape[1])), np.cumsum(areas, axis=0)])


def sample(times: Floats, columns: Floats, at: Floats) -> Floats:
    """Each column at these times, on a new last axis."""
    return np.stack([np.interp(at, times, column) for column in columns.T], axis=-1)


def rms(vectors: Floats) -> float:
    """The root mean square length of the rows."""
    return float(np.sqrt((vectors**2).sum() / max(len(vectors), 1)))


def correlation(first: Floats, second: Floats) -> float:
    """Pearson's r over all columns together, so that a lively axis counts for more."""
    if len(first) < 3:
        return 0.0
    first, second = first - first.mean(axis=0), second - second.mean(axis=0)
    return float((first * second).sum() / (np.sqrt((first**2).sum() * (second**2).sum()) + 1e-12))


def gaussian_smooth(columns: Floats, width: float) -> Floats:
    """For evenly spaced rows; `width` is the standard deviation, in rows."""
    kernel = cv2.getGaussianKernel(2 * int(3.5 * width) + 1, width)
    rows = np.ascontiguousarray(columns)
    return np.asarray(cv2.filter2D(rows, -1, kernel, borderType=cv2.BORDER_REPLICATE), float)


def usual_size(vectors: Floats) -> float:
    """The median length of the rows."""
    return float(np.median(np.linalg.norm(vectors, axis=1)))
