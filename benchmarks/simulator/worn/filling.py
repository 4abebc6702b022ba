"""Invents what a clip does not show: the room behind its person, and the body past its edges."""

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.worn import figure

CLEARANCE = 0.014  # metres round the person that stray hair may reach


def empty_room(picture: Array, outline: Array) -> Array:
    """The room's shading spreads into the gap, and its detail is mirrored in from the sides."""
    height, width = picture.shape[:2]
    gap = cv2.resize(outline, (width, height)) + CLEARANCE
    known: Array = np.clip(-gap / 0.006, 0, 1)
    if known.mean() < 0.01:
        return np.full_like(picture, 170)
    room = picture.astype(np.float32)
    shading = cv2.GaussianBlur(spread(room, known), (0, 0), width / 30)
    detail, filled = (room - shading) * known[..., None], known
    # The head's two sides serve as mirrors, so that upright things stay upright.
    head_rows = np.flatnonzero((gap > 0).any(axis=1))
    head = np.flatnonzero((gap[: head_rows[0] + len(head_rows) // 2] > 0).any(axis=0))
    columns, middle = np.arange(width), (head[0] + head[-1]) / 2
    from_left = _folded(columns, 0, head[0]) if head[0] > width / 20 else None
    from_right = _folded(columns, head[-1], width - 1) if head[-1] < width * 0.95 else None
    near_left = np.clip((middle - columns) / (width / 20) + 0.5, 0, 1).astype(np.float32)
    for source, share in ((from_left, near_left), (from_right, 1), (from_left, 1)):
        if source is not None:
            room_left = (1 - filled) * share
            detail = detail + detail[:, source] * room_left[..., None]
            filled = filled + known[:, source] * room_left
    return np.asarray(np.clip(shading + detail, 0, 255), np.uint8)


def whole_body(picture: Array, outline: Array, window: figure.Window) -> Array:
    """Colours for the whole field: the person's own at the clip's edge, then cloth or hair."""
    person = outline[window] > 0.004
    known = np.zeros(outline.shape, np.float32)
    known[window] = person
    colours = spread(figure.padded(picture.astype(np.float32), window), known)
    hem = person & (figure.Y[window[0]] > figure.Y[window[0].stop - 1] - 0.02)
    off_neck = hem & (np.abs(figure.X[:, window[1]]) > 0.07)
    cloth = np.median(picture[next(part for part in (off_neck, hem, person) if part.any())], axis=0)
    crown = picture[person & (figure.Y[window[0]] < 0)]
    hair = np.median(crown[crown.sum(axis=1) <= np.percentile(crown.sum(axis=1), 25)], axis=0)
    below = figure.Y > 0.05
    reach = 0.015 + 0.05 * np.exp(-((figure.X / 0.06) ** 2)) * below
    share = np.clip(figure.beyond(window) / reach, 0, 1)[..., None]
    plain = np.where(below[..., None], cloth, hair)
    return np.asarray(colours * (1 - share) + plain * share, np.uint8)


def spread(picture: Array, known: Array) -> Array:
    """Fills the unknown part smoothly from its surroundings, coarse to fine."""
    weight = known[..., None]
    if min(known.shape) <= 2:
        return np.full_like(picture, (picture * weight).sum((0, 1)) / (known.sum() + 1e-6))
    share = cv2.pyrDown(known)
    half = cv2.pyrDown(picture * weight) / (share[..., None] + 1e-6)
    coarse = cv2.pyrUp(spread(half, np.minimum(share * 3, 1)), dstsize=known.shape[::-1])
    return np.asarray(picture * weight + coarse * (1 - weight), np.float32)


def _folded(places: Array, low: int, high: int) -> Array:
    span = high - low
    return np.asarray(high - np.abs((places - low) % (2 * span) - span))
