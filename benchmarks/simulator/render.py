"""Draws surfaces, back to front, as a rolling-shutter camera sees them.

Rays are cast on a coarse grid only; the texture coordinates between them are interpolated.
Frames stay in YUV 4:2:0, which halves the work and is what the encoders take.
"""

import cv2
import numpy as np

from benchmarks.simulator import light
from benchmarks.simulator.camera import Camera
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.surface import Surface

CELL = 8
CELL_SIZES = (CELL, CELL // 2, CELL // 2)  # in the Y, U and V planes
RELIEF_STEPS = 7
RELIEF_DAMPING = 0.65  # keeps the iteration stable on steep slopes
SLOPE_REACH = 0.004  # metres to each side
KNOTS = 9  # poses across one readout


class Renderer:
    def __init__(self, camera: Camera, surfaces: list[Surface]) -> None:
        self.camera, self.surfaces = camera, surfaces
        width, height = camera.size
        # One spare cell all round, because interpolation is flat in the outermost half cell.
        x, y = np.meshgrid(
            *((np.arange(-1, side // CELL + 1) + 0.5) * CELL - side / 2 for side in camera.size)
        )
        self.shape = x.shape
        rays = np.stack([x / camera.focal, y / camera.focal, np.ones_like(x)]).reshape(3, -1)
        # The sensor is read along the phone's length, whichever way up it is held.
        angle = np.radians(camera.screen_angle)
        order = (np.cos(angle) * y / height + np.sin(angle) * x / width).ravel()
        knots = np.linspace(-0.55, 0.55, KNOTS)
        self.delays = knots * camera.readout
        weights = np.stack([np.interp(order, knots, row) for row in np.eye(KNOTS)])
        self.weights = weights.astype(np.float32)
        self.rays = (weights[:, None] * rays).reshape(3 * KNOTS, -1).astype(np.float32)

    def render(self, time: float) -> list[Array]:
        """The Y, U and V planes of the frame whose middle row is exposed at this time."""
        rows, columns = self.shape
        planes = [np.full((rows * size, columns * size), 128, np.uint8) for size in CELL_SIZES]
        orientation, position = self.camera.view.at(time + self.delays)
        directions = np.hstack(list(orientation)).astype(np.float32) @ self.rays
        origins = position.T.astype(np.float32) @ self.weights
        lens = self.camera.lens.at(time + np.array([-0.5, 0.5]) * self.camera.shutter)
        for surface in self.surfaces:
            self._draw(planes, surface.at(time), time, origins, directions, lens)
        return [p[size:-size, size:-size] for p, size in zip(planes, CELL_SIZES, strict=True)]

    def _draw(
        self,
        planes: list[Array],
        surface: Surface,
        time: float,
        origins: Array,
        directions: Array,
        lens: tuple[Array, Array],
    ) -> None:
        axes, centre = (part.astype(np.float32) for part in surface.placement.at(time))
        start = (axes.T @ (origins - centre[:, None])).reshape(3, *self.shape)
        if start[2, 0, 0] <= 0:
            return
        u, v, z = _intersect(surface, start, (axes.T @ directions).reshape(3, *self.shape))
        left, top, columns, rows = _cells_covered(surface, u, v)
        if not columns:
            return
        cells = np.s_[top : top + rows, left : left + columns]
        middle = (top + rows // 2, left + columns // 2)
        height, width = surface.planes[0].shape
        offset = np.array([u[middle] - width / 2, height / 2 - v[middle]]) / surface.density
        streak = self._streak(centre + axes @ np.append(offset, z[middle]), lens)

        maps: dict[tuple[int, ...], list[Array]] = {}

        def look_up(texture: Array, size: int, outside: int | None) -> Array:
            key = (size, *texture.shape)
            if key not in maps:
                coarse = _within(texture, surface, u[cells], v[cells])
                maps[key] = [cv2.resize(axis, None, fx=size, fy=size) for axis in coarse]
            return _look_up(texture, maps[key], outside)

        cover: dict[int, Array] = {}
        if surface.alpha is not None and surface.alpha.size < height * width / 2:
            # A coarse outline loses nothing at half size.
            cover[CELL // 2] = _blur(look_up(surface.alpha, CELL // 2, 0), streak / 2)
            cover[CELL] = cv2.resize(cover[CELL // 2], None, fx=2, fy=2)
        elif surface.alpha is not None:
            cover[CELL] = _blur(look_up(surface.alpha, CELL, 0), streak)
            cover[CELL // 2] = cv2.resize(cover[CELL], None, fx=0.5, fy=0.5)
        gain = _gain(surface, u[cells], v[cells])
        for index, size in enumerate(CELL_SIZES):
            texture = surface.planes[index]
            patch = look_up(
                texture, size, int(texture[-1, texture.shape[1] // 2]) if cover else None
            )
            if size == CELL:
                patch = _blur(patch, streak)
            if gain is not None:
                patch = light.relight(patch, index, gain)
            behind = planes[index][top * size :, left * size :][: rows * size, : columns * size]
            behind[:] = _blend(behind, patch, cover[size]) if cover else patch

    def _streak(self, point: Array, lens: tuple[Array, Array]) -> Array:
        """How many pixels a point of the world travels while the shutter is open."""
        seen = np.einsum("nji,nj->ni", lens[0], point - lens[1])
        pixels = self.camera.focal * seen[:, :2] / np.maximum(seen[:, 2:], 0.01)
        return np.asarray(np.clip(pixels[1] - pixels[0], -60, 60))


def _intersect(surface: Surface, start: Array, direction: Array) -> tuple[Array, Array, Array]:
    """The texel and height at which each ray meets the surface."""
    height, width = surface.planes[0].shape
    scale = surface.density / np.minimum(direction[2], -0.02)
    u_slope, v_slope = direction[0] * scale, -direction[1] * scale
    u = width / 2 + start[0] * surface.density - start[2] * u_slope
    v = height / 2 - start[1] * surface.density - start[2] * v_slope
    z = np.zeros_like(u)
    if surface.relief is not None:
        rows, columns = surface.relief.shape
        z += surface.relief[rows // 2, columns // 2]
        for _ in range(RELIEF_STEPS):
            z += RELIEF_DAMPING * (_height(surface, u + z * u_slope, v + z * v_slope) - z)
    return u + z * u_slope, v + z * v_slope, z


def _height(surface: Surface, u: Array, v: Array) -> Array:
    assert surface.relief is not None
    u, v = _within(surface.relief, surface, u, v)
    return cv2.remap(surface.relief, u, v, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _within(texture: Array, surface: Surface, u: Array, v: Array) -> tuple[Array, Array]:
    """Coordinates in the surface's Y plane, as those of a texture that may be coarser."""
    if texture.shape == surface.planes[0].shape:
        return u, v
    down, across = (
        own / full for own, full in zip(texture.shape, surface.planes[0].shape, strict=True)
    )
    return u * across + (across - 1) / 2, v * down + (down - 1) / 2


def _gain(surface: Surface, u: Array, v: Array) -> Array | float | None:
    if surface.sun and surface.relief is not None:
        step = SLOPE_REACH * surface.density
        rise = _height(surface, u + step, v) - _height(surface, u - step, v)
        return light.sunlight(surface, rise / (2 * SLOPE_REACH))
    return None if surface.gain == 1 else surface.gain


def _cells_covered(surface: Surface, u: Array, v: Array) -> cv2.typing.Rect:
    if surface.alpha is None:
        return 0, 0, u.shape[1], u.shape[0]
    hit = cv2.remap(surface.alpha, *_within(surface.alpha, surface, u, v), cv2.INTER_NEAREST)
    return cv2.boundingRect(cv2.dilate(hit, np.ones((5, 5), np.uint8)))


def _look_up(texture: Array, coordinates: list[Array], outside: int | None) -> Array:
    """Beyond its edge the texture is `outside` or, several times slower, mirrored."""
    u, v = coordinates
    border = cv2.BORDER_REFLECT if outside is None else cv2.BORDER_CONSTANT
    return cv2.remap(texture, u, v, cv2.INTER_LINEAR, borderMode=border, borderValue=[outside or 0])


def _blend(behind: Array, patch: Array, cover: Array) -> Array:
    return cv2.add(
        cv2.multiply(patch, cover, scale=1 / 255), cv2.multiply(behind, ~cover, scale=1 / 255)
    )


def _blur(image: Array, streak: Array) -> Array:
    length = float(np.hypot(*streak))
    if length < 1.5:
        return image
    taps = int(length) + 1
    # Mirrored exactly, so that the blur never shifts the picture.
    offsets = np.rint(np.outer((np.arange(taps) - (taps - 1) / 2) / taps, streak)).astype(int)
    reach = np.abs(offsets).max(axis=0)
    across, down = reach.tolist()
    padded = cv2.copyMakeBorder(image, down, down, across, across, cv2.BORDER_REPLICATE)
    total: Array = np.zeros(image.shape, np.uint16)
    for x, y in offsets + reach:
        total += padded[y : y + image.shape[0], x : x + image.shape[1]]
    return cv2.convertScaleAbs(total, alpha=1 / taps)
