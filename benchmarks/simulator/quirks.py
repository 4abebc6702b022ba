"""Honest captures as odd devices deliver them: changes to a trace, and to a video's frames."""

from collections.abc import Callable
from itertools import permutations, product
from typing import Any

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array

Document = dict[str, Any]
TraceQuirk = Callable[[Document], Document]
VideoQuirk = Callable[[float, Array], Array]

# Such as "+z-x+y": the first column holds z, and the second minus x.
ALL_AXES = [
    "".join(sign + name for sign, name in zip(signs, order, strict=True))
    for order in permutations("xyz")
    for signs in product("+-", repeat=3)
]
SENSORS = ("gyro", "accel")


def readings(change: Callable[[Array], Array], *fields: str) -> TraceQuirk:
    """`change` gets all of one field's readings at once."""

    def quirk(trace: Document) -> Document:
        rows = trace["samples"]
        for field in (field for field in fields if field in rows[0]):
            values = (change(np.array([row[field] for row in rows], float)) + 0.0).tolist()
            rows = [row | {field: value} for row, value in zip(rows, values, strict=True)]
        return trace | {"samples": rows}

    return quirk


def axes(layout: str, *fields: str) -> TraceQuirk:
    order = ["xyz".index(name) for name in layout[1::2]]
    signs = [int(f"{sign}1") for sign in layout[::2]]
    return readings(lambda values: values[:, order] * signs, *fields)


def scaled(factor: float, *fields: str) -> TraceQuirk:
    return readings(lambda values: (values * factor).round(4), *fields)


def rounded(step: float, *fields: str) -> TraceQuirk:
    return readings(lambda values: (values / step).round() * step, *fields)


def stuck(axis: int, value: float, *fields: str) -> TraceQuirk:
    return readings(lambda values: np.where(np.arange(3) == axis, value, values), *fields)


def frozen(after: float, *fields: str) -> TraceQuirk:
    """From this share of the capture on."""
    return readings(
        lambda values: values[np.arange(len(values)).clip(max=int(after * len(values)))], *fields
    )


def repeated(times: int) -> TraceQuirk:
    return readings(lambda values: values[np.arange(len(values)) // times * times], *SENSORS)


def glitch(size: float, length: int = 1) -> TraceQuirk:
    return readings(
        lambda values: values + size * ((np.arange(len(values)) + 50) % 170 < length)[:, None],
        "gyro",
    )


def thinned(every: int) -> TraceQuirk:
    return lambda trace: trace | {"samples": trace["samples"][::every]}


def clock(ahead: float = 0, rate: float = 1) -> TraceQuirk:
    """`ahead` is in seconds. The prompts stay on the page's clock."""
    return readings(lambda times: times * rate + 1000 * ahead, "t")


def screen_turned(degrees: int) -> TraceQuirk:
    return lambda trace: trace | {"screen_angle": (trace.get("screen_angle", 0) + degrees) % 360}


def other_camera(trace: Document) -> Document:
    return trace | {"camera": "environment" if trace["camera"] == "user" else "user"}


def mirrored(_: float, image: Array) -> Array:
    return cv2.flip(image, 1)


def turned(quarters: int) -> VideoQuirk:
    return lambda _, image: np.ascontiguousarray(np.rot90(image, quarters))


def lens_switch(at: float, zoom: float, shift: float = 0, exposure: float = 1) -> VideoQuirk:
    """`shift` is a share of the width. For a zoom below 1, the frames before are the nearer."""

    def quirk(time: float, image: Array) -> Array:
        if (time >= at) != (zoom > 1):
            return image
        height, width = image.shape[:2]
        matrix = cv2.getRotationMatrix2D((width / 2, height / 2), 0, max(zoom, 1 / zoom))
        matrix[:, 2] += shift * width * np.array([1, 0.5])
        near = cv2.warpAffine(image, matrix, (width, height), borderMode=cv2.BORDER_REPLICATE)
        return cv2.convertScaleAbs(near, alpha=exposure)

    return quirk


TRACE_QUIRKS: dict[str, TraceQuirk] = {
    "tablet-angle": screen_turned(90),
    "swapped-angle": screen_turned(180),
    "other-camera": other_camera,
    "all-zero": scaled(0, *SENSORS),
    "dead-gyroscope": scaled(0, "gyro"),
    "dead-accelerometer": scaled(0, "accel"),
    "dead-axis": stuck(1, 0, "gyro"),
    "stuck-axis": stuck(0, 12.5, "gyro"),
    "stuck-gravity-axis": stuck(2, 19.6, "accel"),
    "only-noise": readings(
        lambda values: np.random.default_rng(0).normal(0, 0.3, values.shape).round(1), "gyro"
    ),
    "frozen": frozen(0, *SENSORS),
    "frozen-midway": frozen(0.4, "gyro"),
    "frozen-accelerometer": frozen(0, "accel"),
    "coarse": rounded(20, "gyro"),
    "glitches": glitch(5000),
    "long-glitches": glitch(5000, 4),
    "biased": readings(lambda values: values + np.array([-12, 9, 3]), "gyro"),
    "coarse-gravity": rounded(8.5, "accel"),
    "five-a-second": thinned(12),
    "fifteen-a-second": thinned(4),
    "repeated": repeated(12),
    "clock-ahead": clock(ahead=1.5),
    "clock-behind": clock(ahead=-3),
    "clock-at-20-s": clock(ahead=20),
    "clock-from-1970": clock(ahead=1.8e9),
    "clock-in-bursts": readings(lambda times: times // 150 * 150 + times % 150 / 100, "t"),
    "clock-fast": clock(rate=1.02),
    "clock-slow": clock(rate=0.98),
    "clock-far-too-fast": clock(rate=1.2),
    "clock-jumps": readings(lambda times: times + 1.8e12 * (times > 100), "t"),
    "late-start": lambda trace: trace | {"samples": trace["samples"][200:]},
    "clock-in-seconds": clock(rate=0.001),
    "clock-in-microseconds": clock(rate=1000),
    "axes-zxy": axes("+z+x+y", "gyro"),
    "both-axes-zxy": axes("+z+x+y", *SENSORS),
    "gravity-axes": axes("+x+y-z", "accel"),
    "radians": scaled(np.pi / 180, "gyro"),
    "degrees-twice": scaled(180 / np.pi, "gyro"),
    "gravity-in-g": scaled(1 / 9.81, "accel"),
    "no-gravity": readings(lambda values: (values - values.mean(axis=0)).round(1), "accel"),
}

VIDEO_QUIRKS: dict[str, VideoQuirk] = {
    "mirrored": mirrored,
    "quarter-turn": turned(1),
    "half-turn": turned(2),
    "lens-closer": lens_switch(3.6, 1.12, shift=0.02),
    "lens-wider": lens_switch(5, 0.6, shift=0.03, exposure=1.2),
}


def any_trace_quirk(rng: np.random.Generator) -> tuple[str, TraceQuirk]:
    """One fault from the whole range of its kind, with a name that says which."""
    sign, layout = int(rng.choice([-1, 1])), str(rng.choice(ALL_AXES[1:]))
    fields = (("gyro",), ("accel",), SENSORS)[rng.integers(3)]
    makers: list[tuple[Callable[..., TraceQuirk], tuple[Any, ...]]] = [
        (axes, (layout, *fields)),
        (axes, (layout, "gyro")),
        (screen_turned, (90 * int(rng.integers(1, 4)),)),
        (stuck, (int(rng.integers(3)), float(rng.choice([0, rng.uniform(-30, 30)])), *fields)),
        (frozen, (rng.uniform(0, 0.8), *fields)),
        (rounded, (float(rng.choice([1, 2, 5, 10, 30])), *fields)),
        (thinned, (int(rng.integers(3, 13)),)),
        (repeated, (int(rng.integers(2, 13)),)),
        (clock, (sign * 10 ** rng.uniform(-0.3, 1.3),)),
        (clock, (sign * 10 ** rng.uniform(1, 9),)),
        (clock, (rng.choice([0, rng.uniform(-3, 3)]), 1 + sign * rng.uniform(0.005, 0.06))),
        (scaled, (float(rng.choice([np.pi / 180, 0.5, 2, 4, 180 / np.pi, 1000])), "gyro")),
        (scaled, (float(rng.choice([0, 1 / 9.81, -1 / 9.81, -1, 9.81, 1000 / 9.81])), "accel")),
    ]
    make, arguments = makers[rng.integers(len(makers))]
    return f"{make.__name__}{arguments}", make(*arguments)
