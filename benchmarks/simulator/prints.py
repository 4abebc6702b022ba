"""A real hand films a photograph or a screen that shows a solid subject."""

from dataclasses import replace
from functools import cached_property

import cv2
import numpy as np

from benchmarks.simulator import hand
from benchmarks.simulator.camera import mount_camera
from benchmarks.simulator.capture import Capture
from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array, Track, rotation, timeline, wobble
from benchmarks.simulator.render import Renderer
from benchmarks.simulator.surface import Surface, fixed

# Wider than the phone's view, so that no move reaches the edge.
PHOTO_PIXELS = (1280, 1440)
# Finer than the phone's own pixels, so that the print is no softer than a real subject.
DETAIL = 1.25
SCENE_DISTANCE = 0.8
SHEET_HALF_WIDTH, SHEET_ABOVE, SHEET_BELOW = 0.115, 0.14, 0.26
LAST_SINE = 0.97  # of the angle at which a bent print turns out of sight


class FlatPicture(Capture):
    """One photograph or screen fills the view. Every third seed shows a scene."""

    @cached_property
    def surfaces(self) -> list[Surface]:
        given = self.conditions
        shot = given if given.subject == "face" else replace(given, distance=SCENE_DISTANCE)
        subject = Capture(self.kind, self.seed, self.challenge, shot).surfaces
        askew = rotation(self._rng("print").normal(0, np.radians([3, 3, 1])))
        placement = fixed([0, 0, 0], _facing(given) @ askew)
        return [Surface(_photograph(subject, shot), _density(given), placement)]


class FlatFace(Capture):
    """A life-size head and shoulders, cut out (even seeds) or on a sheet, before a real wall."""

    @cached_property
    def surfaces(self) -> list[Surface]:
        given, rng, count = self.conditions, self._rng("print"), len(timeline(self.seconds))
        wall, *person = (part.at(0) for part in self._subject())
        photo = _photograph([wall, *person], given)
        outline = _sheet(_density(given)) if self.seed % 2 else _cut_out(person, given)
        sway = np.radians(given.sway)
        held = Track(
            _facing(given) @ rotation(wobble(rng, count, 0.12, 0.8) * sway),
            wobble(rng, count, 0.1, 0.6) * sway * 0.15,
        )
        sheet = Surface(photo, _density(given), held, outline)
        return [wall, _bent(sheet, given) if given.bend_radius else sheet]


class Screen(Capture):
    """A screen fills the view and plays a video from a fixed camera, blinks and all."""

    @cached_property
    def surfaces(self) -> list[Surface]:
        given = self.conditions
        facing = _facing(given)
        glass = facing @ rotation(self._rng("print").normal(0, np.radians([3, 3, 1])))
        return [_flattened(part, facing, glass, given.distance) for part in self._subject()]


def _flattened(part: Surface, facing: Array, glass: Array, distance: float) -> Surface:
    """The part where a camera at this distance sees it, in the plane of the glass."""
    seen = part.placement.position @ facing
    shrink = distance / (distance - seen[:, 2].mean())
    position = (seen * (shrink, shrink, 0)) @ glass.T
    placement = Track(np.broadcast_to(glass, (len(position), 3, 3)), position)
    play = part.living
    living = (lambda time: play(time) | {"relief": None}) if play else None
    density = float(part.density / shrink)
    return replace(part, density=density, placement=placement, relief=None, living=living)


def _bent(sheet: Surface, given: Conditions) -> Surface:
    """Curved away from the phone, round a cylinder. What goes round the back is lost."""
    assert sheet.alpha is not None
    radius, axis = given.bend_radius, int(given.bend_axis == "vertical")
    count = sheet.alpha.shape[axis]
    sine = (np.arange(count) - count / 2) / sheet.density / radius
    angle = np.arcsin(sine.clip(-LAST_SINE, LAST_SINE))

    def spread(values: Array) -> Array:
        along = np.expand_dims(values, 1 - axis)
        return np.ascontiguousarray(np.broadcast_to(along, PHOTO_PIXELS[::-1]), np.float32)

    layers = [*sheet.planes, sheet.alpha]
    if not given.stretched:
        u, v = np.meshgrid(*(np.arange(side, dtype=np.float32) for side in PHOTO_PIXELS))
        paper = spread(count / 2 + angle * radius * sheet.density)
        across, down = (paper, v) if axis else (u, paper)
        layers = [cv2.remap(layer, across, down, cv2.INTER_LINEAR) for layer in layers]
    *planes, alpha = layers
    alpha = alpha * spread(np.abs(sine) < LAST_SINE).astype(np.uint8)
    relief = spread(radius * (np.cos(angle) - 1))
    return replace(sheet, planes=tuple(planes), alpha=alpha, relief=relief)


def _photograph(surfaces: list[Surface], given: Conditions) -> tuple[Array, ...]:
    """Y, U and V at full size, from where the phone starts."""
    camera = mount_camera(hand.tripod(timeline(0), given), replace(given, stabilisation=0))
    camera = replace(camera, size=PHOTO_PIXELS, focal=given.focal * DETAIL)
    return tuple(cv2.resize(plane, PHOTO_PIXELS) for plane in Renderer(camera, surfaces).render(0))


def _cut_out(person: list[Surface], given: Conditions) -> Array:
    white = [
        replace(
            part, planes=tuple(np.full_like(plane, 255) for plane in part.planes), gain=1, sun=0
        )
        for part in person
    ]
    # The renderer's empty background is mid grey.
    cover = (_photograph(white, given)[0].astype(np.int16) - 130) * 2.1
    return np.asarray(cover.clip(0, 255), np.uint8)


def _sheet(density: float) -> Array:
    width, height = PHOTO_PIXELS
    x, y = (np.arange(width) - width / 2) / density, (height / 2 - np.arange(height)) / density
    inside = np.outer((y < SHEET_ABOVE) & (y > -SHEET_BELOW), np.abs(x) < SHEET_HALF_WIDTH)
    return inside.astype(np.uint8) * 255


def _density(given: Conditions) -> float:
    return given.focal * DETAIL / given.distance


def _facing(given: Conditions) -> Array:
    return rotation([np.radians(given.tilt if given.camera == "user" else -given.tilt), 0, 0])
