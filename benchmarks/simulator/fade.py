"""One person dissolves slowly into another, under one true movement of the phone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import cv2

from benchmarks.simulator.camera import mount_camera
from benchmarks.simulator.capture import Capture
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.render import Renderer
from benchmarks.simulator.surface import Surface


class Fade(Capture):
    """Both faces have one size and place. The room stays for even seeds and fades too for odd."""

    @cached_property
    def span(self) -> tuple[float, float]:
        """When it starts and ends. Each person is seen alone for at least 15% of the capture."""
        rng = self._rng("fade")
        length = rng.uniform(0.25, 0.7)
        start = rng.uniform(0.15, 0.85 - length)
        return start * self.seconds, (start + length) * self.seconds

    @cached_property
    def second_surfaces(self) -> list[Surface]:
        given = replace(self.conditions, clip=self.conditions.other_clip)
        wall, *person = self._subject(given, "second subject")
        first_wall, *first_person = self.surfaces
        pairs = zip(person, first_person, strict=True)
        person = [replace(new, placement=old.placement) for new, old in pairs]
        return [wall if self.seed % 2 else first_wall, *person]

    def _render(self, moments: Array) -> Iterator[list[Array]]:
        camera = mount_camera(self.holds[0], self.conditions)
        first, second = Renderer(camera, self.surfaces), Renderer(camera, self.second_surfaces)
        start, end = self.span
        for moment in moments:
            share = (moment - start) / (end - start)
            if 0 < share < 1:
                pairs = zip(first.render(moment), second.render(moment), strict=True)
                yield [cv2.addWeighted(old, 1 - share, new, share, 0) for old, new in pairs]
            else:
                yield (first if share <= 0 else second).render(moment)
