"""The outline and relief of the person in a frame, on a coarse field.

Metres, with y down and the face's usual place at the origin.
"""

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array

SIDE, ABOVE, BELOW = 0.45, 0.3, 0.65
DENSITY = 400  # cells a metre
SIZE = round(2 * SIDE * DENSITY), round((ABOVE + BELOW) * DENSITY)
X = ((np.arange(SIZE[0], dtype=np.float32) + 0.5) / DENSITY - SIDE)[None, :]
Y = ((np.arange(SIZE[1], dtype=np.float32) + 0.5) / DENSITY - ABOVE)[:, None]
# Points of the mesh
BROW, CHIN, EARS = 10, 152, [234, 454]

Window = tuple[slice, slice]


class Cutter:
    """GrabCut, seeded from the face. It keeps the first frame's colours, so edges hold still."""

    def __init__(self, window: Window) -> None:
        self.window = window  # the part of the field that the clip fills
        self.models = np.zeros((1, 65)), np.zeros((1, 65))

    def outline(self, picture: Array, points: Array) -> Array:
        """Metres inside the person's edge. Past the clip's edges it is a plain bust's."""
        usual, (x, y) = bust(points), _from_head(points)
        likely = usual > np.where(y < 0.1, -0.008, -0.025)
        labels = np.where(likely, cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
        labels[(usual < -0.09) & (y < 0.1) | (usual < -0.14)] = cv2.GC_BGD
        rim = np.ones(labels.shape, bool)
        rim[self.window][3:, 3:-3] = False
        labels[rim & (usual < -0.03) & (y < 0.03)] = cv2.GC_BGD
        chest = np.abs(x) < np.clip((y - 0.105) * 3, 0.03, 0.16)
        skull = np.hypot(x / 0.06, (y + 0.025) / 0.095) < 1
        collar = (Y[self.window[0].stop - 6] < Y) & (y > 0.08) & (np.abs(x) < 0.08)
        labels[(chest & (y > 0)) | skull | collar] = cv2.GC_FGD
        cv2.fillConvexPoly(labels, cv2.convexHull(_cells(points)), [cv2.GC_FGD])
        labels = labels[self.window].copy()
        if (labels % 2 == 0).sum() > 20:
            fresh = not self.models[0].any()
            mode = cv2.GC_INIT_WITH_MASK if fresh else cv2.GC_EVAL_FREEZE_MODEL
            cv2.setRNGSeed(0)
            cv2.grabCut(picture, labels, (0, 0, 1, 1), *self.models, 4 if fresh else 1, mode)
        person = _in_one_piece(labels % 2)
        inside = _distance(person) - _distance(1 - person)
        seen = padded(cv2.GaussianBlur(inside.clip(-0.03, 0.08), (0, 0), 1.3), self.window)
        rows, columns = self.window
        top, bottom = Y[rows.start, 0], Y[rows.stop - 1, 0]
        over, aside = np.maximum(top - Y, 0), np.abs(X - X.clip(*X[0, columns][[0, -1]]))
        # Cut-off hair is rounded off, cut-off shoulders slope on, and missing ones are added.
        continued = seen - 0.5 * over - 15 * over**2 - aside * np.where(y > 0.1, 0.3, 1)
        added = np.minimum(Y - bottom - _droop(x) + 0.01, 0.23 - np.abs(x))
        return np.asarray(np.where(bottom - 0.01 < Y, np.maximum(continued, added), continued))


def relief(points: Array) -> Array:
    """Metres before the plane through the ears: the mesh's face, on a skull, neck and chest."""
    x, y = _from_head(points)
    skull = 0.08 * np.sqrt(np.maximum(1 - (x / 0.092) ** 2 - ((y + 0.01) / 0.135) ** 2, 0))
    neck = 0.035 * np.sqrt(np.maximum(1 - (x / 0.065) ** 2, 0)) * (y > 0)
    chest = 0.06 * np.clip((y - 0.13) / 0.15, 0, 1) * np.maximum(1 - (x / 0.25) ** 2, 0)
    height = cv2.GaussianBlur(np.maximum(np.maximum(skull, neck), chest), (0, 0), 3)
    columns, rows = _cells(points).T
    wanted = points[EARS, 2].mean() - points[:, 2]
    # Broad shape first, then the nose and lips. Each fades away from the points.
    for blur in (6, 2):
        sums = np.zeros((*height.shape, 2), np.float32)
        misses = wanted - height[rows, columns]
        np.add.at(sums, (rows, columns), np.column_stack([misses, np.ones(len(misses))]))
        miss, weight = cv2.split(cv2.GaussianBlur(sums, (0, 0), blur))
        height += miss / (weight + 0.012)
    return height


def bust(points: Array) -> Array:
    """About how many metres inside a usual head and shoulders."""
    x, y = _from_head(points)
    head = (1 - np.hypot(x / 0.095, (y + 0.02) / 0.135)) * 0.11
    return np.asarray(np.maximum(head, np.minimum(y - 0.08 - _droop(x), 0.24 - np.abs(x))))


def padded(part: Array, window: Window) -> Array:
    """The whole field, with the window's edges repeated."""
    rows, columns = window
    margins = rows.start, SIZE[1] - rows.stop, columns.start, SIZE[0] - columns.stop
    return cv2.copyMakeBorder(part, *margins, cv2.BORDER_REPLICATE)


def beyond(window: Window) -> Array:
    """Metres from the window."""
    rows, columns = window
    return np.asarray(
        np.hypot(
            X - X.clip(X[0, columns.start], X[0, columns.stop - 1]),
            Y - Y.clip(Y[rows.start, 0], Y[rows.stop - 1, 0]),
        )
    )


def _from_head(points: Array) -> tuple[Array, Array]:
    across, down = points[EARS, 0].mean(), points[[BROW, CHIN], 1].mean()
    return X - np.float32(across), Y - np.float32(down)


def _droop(x: Array) -> Array:
    """How far shoulders fall from the neck."""
    return np.asarray(0.3 * np.abs(x) + 0.06 * (x / 0.22) ** 6)


def _cells(points: Array) -> Array:
    cells = (points[:, :2] + (SIDE, ABOVE)) * DENSITY
    return np.asarray(cells.clip(0, np.subtract(SIZE, 1)), np.int32)


def _in_one_piece(person: Array) -> Array:
    opened = cv2.morphologyEx(person, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    contours, _ = cv2.findContours(opened, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cv2.fillPoly(np.zeros_like(person), [max(contours, key=cv2.contourArea)], [1])


def _distance(mask: Array) -> Array:
    return np.asarray(cv2.distanceTransform(mask, cv2.DIST_L2, 3).clip(0, DENSITY) / DENSITY)
