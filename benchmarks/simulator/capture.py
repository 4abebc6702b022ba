"""Puts hand, sensors, camera and subject together as one capture."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from benchmarks.simulator import encode, hand, light
from benchmarks.simulator.camera import frame_times, mount_camera
from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.exposure import Exposure
from benchmarks.simulator.geometry import Array, timeline
from benchmarks.simulator.kinds import KINDS, Label
from benchmarks.simulator.parcel import parcel_scene
from benchmarks.simulator.person import person_scene
from benchmarks.simulator.render import Renderer
from benchmarks.simulator.sensors import read_sensors
from benchmarks.simulator.surface import Surface
from benchmarks.simulator.vehicle import riding
from benchmarks.simulator.worn.scene import worn_scene
from scoring.challenge import Challenge, new_challenge

Y4M_FPS = 30


@dataclass(frozen=True)
class Capture:
    """Nothing is rendered until frames are asked for, so a trace alone is cheap."""

    kind: str
    seed: int
    challenge: Challenge
    conditions: Conditions

    @property
    def label(self) -> Label:
        return KINDS[self.kind]

    @property
    def seconds(self) -> float:
        return self.challenge.duration_ms / 1000

    @cached_property
    def trace(self) -> dict[str, Any]:
        given = self.conditions
        return {
            "version": 1,
            "camera": given.camera,
            "screen_angle": given.screen_angle,
            "duration_ms": self.challenge.duration_ms,
            "prompts": [prompt.to_dict() for prompt in self.challenge.prompts],
            "samples": self.samples(),
        }

    def samples(self) -> list[dict[str, Any]]:
        sensed = self.holds[1].track()
        if self.conditions.ride:
            sensed = riding(sensed, self.conditions.ride, self._rng("ride"))
        return read_sensors(sensed, self.seconds, self.conditions, self._rng("sensors"))

    def frames(self) -> Iterator[tuple[float, Array]]:
        """Each frame's stamp in seconds and its BGR pixels, before compression."""
        for stamp, pixels in self.recording():
            yield stamp / 1000, cv2.cvtColor(pixels, cv2.COLOR_YUV2BGR_I420)

    def write(self, folder: Path | str) -> tuple[Path, Path]:
        """Write video.webm (video.mp4 for H.264) and imu.json."""
        imu = write_trace(Path(folder), self.trace)
        return encode.write_video(imu.parent, self.recording(), self.conditions), imu

    def write_y4m(self, path: Path | str) -> Path:
        """Write raw video for Chromium's fake camera: frame n shows the trace's time n / 30."""
        moments = np.arange(round(self.seconds * Y4M_FPS)) / Y4M_FPS
        encode.write_y4m(Path(path), self.film(moments), self.conditions.size, Y4M_FPS)
        return Path(path)

    @cached_property
    def surfaces(self) -> list[Surface]:
        return self._subject()

    def _subject(self, given: Conditions | None = None, part: str = "subject") -> list[Surface]:
        given, times, rng = given or self.conditions, timeline(self.seconds), self._rng(part)
        if given.subject == "scene":
            return parcel_scene(times, given, rng)
        build = worn_scene if given.clip else person_scene
        return light.lit(build(times, given, self.holds[0], rng), given)

    @cached_property
    def holds(self) -> tuple[hand.Hold, hand.Hold]:
        """The path that the video shows and the path that the sensors feel."""
        answered = self.other_challenge() if self.kind == "other_challenge" else self.challenge
        return self._answer(answered, self._rng("hand"))

    def _answer(self, answered: Challenge, rng: np.random.Generator) -> tuple[hand.Hold, hand.Hold]:
        given, times = self.conditions, timeline(self.seconds)
        strokes = hand.follow(answered, given, rng)
        moving = hand.hold(strokes, times, given, rng)
        match self.kind:
            case "still_phone":
                lying = self.seed % 2 == 0
                return moving, hand.on_table(times) if lying else hand.hold([], times, given, rng)
            case "still_video":
                return hand.tripod(times, given), moving
            case "mimic" | "stabilised_mimic":
                return moving, hand.hold(hand.imitate(strokes, rng), times, given, rng)
        return moving, moving

    def other_challenge(self) -> Challenge:
        """Other moves at the same times: the hardest wrong answer to tell from the right one."""
        rng, issued = random.Random(f"other {self.seed}"), self.challenge.prompts
        while True:
            pairs = zip(issued, new_challenge(rng).prompts, strict=False)
            prompts = tuple(replace(prompt, move=other.move) for prompt, other in pairs)
            if prompts != issued or not issued:
                return replace(self.challenge, prompts=prompts)

    def recording(self) -> Iterator[tuple[int, Array]]:
        stamps, moments = frame_times(self.seconds, self.conditions, self._rng("clock"))
        return zip(stamps.tolist(), self.film(moments), strict=True)

    def film(self, moments: Array) -> Iterator[Array]:
        exposure = Exposure(timeline(self.seconds), self.conditions, self._rng("exposure"))
        return map(exposure.develop, self._render(moments), moments)

    def _render(self, moments: Array) -> Iterator[list[Array]]:
        renderer = Renderer(mount_camera(self.holds[0], self.conditions), self.surfaces)
        return map(renderer.render, moments)

    def _rng(self, part: str) -> np.random.Generator:
        return random_stream(self.kind, self.seed, part)


def write_trace(folder: Path, trace: dict[str, Any]) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    imu = folder / "imu.json"
    imu.write_text(json.dumps(trace, separators=(",", ":")) + "\n", encoding="utf-8")
    return imu


def random_stream(kind: str, seed: int, part: str) -> np.random.Generator:
    """Each part has its own random numbers, so pinning one condition leaves the rest alone."""
    return np.random.default_rng(list(f"{kind} {seed} {part}".encode()))
