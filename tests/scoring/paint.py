"""Paints covers, beards and other skins on a face at test time, where its mesh says."""

import cv2
import numpy as np

# From the picture's left, under the chin, to its right.
JAW = [93, 132, 58, 172, 136, 150, 149, 176, 148, 152, 377, 400, 378, 379, 365, 397, 288, 361, 323]
OVER_THE_NOSE = [447, 346, 349, 197, 120, 117, 227]
UNDER_THE_NOSE = [411, 426, 164, 206, 187]
BEARD_LINE = [366, 411, 423, 2, 203, 187, 137]
EYES = [33, 160, 158, 133, 153, 144], [263, 387, 385, 362, 380, 373]
LIPS = [61, 40, 37, 267, 270, 291, 321, 314, 84, 91]
LIPS_UNDER_A_MOUSTACHE = [78, 81, 13, 311, 308, 321, 314, 84, 91]
CLOTHS = ("surgical", "plain", "skin-coloured", "dotted", "striped", "checked", "blotched", "scarf")


class Painter:
    def __init__(self, picture, mesh, seed=0):
        self.picture = picture.astype(np.float32)
        self.points = mesh.points[:, :2]
        self.random = np.random.default_rng(seed)
        places = self.points @ [1, 1j]
        across = places[263] - places[33]
        self.span = abs(across)
        rows, columns = np.indices(picture.shape[:2], np.float32)
        # In spans of the eyes, from the mouth.
        self.place = ((columns + 1j * rows - places[13]) / across).astype(np.complex64)
        self.skin = np.median(self.picture[self._area([117, 346, 280, 50]) > 0.5], axis=0)

    def mask(self, cloth, edge=OVER_THE_NOSE):
        x, y = self.place.real, self.place.imag
        light = 1 - self.random.uniform(0.1, 0.35) * np.tanh(x * x + (y + 0.3) ** 2)
        light *= 1 + self.random.uniform(-0.2, 0.2) * np.tanh(5 * x)
        light *= 1 + 0.03 * self._noise(0.12, 0.12) + 0.015 * self._noise(0.01, 0.01)
        if cloth in ("surgical", "scarf"):
            sag = y + self.random.uniform(-0.1, 0.3) * x * x + self.random.random()
            if cloth == "scarf":
                sag += 0.05 * self._noise(0.5, 0.3)
            light *= 1 - self.random.uniform(0.08, 0.25) * (sag / 0.23 % 1) ** 3
        return self._blend(self._cloth(cloth) * light[..., None], self._area(JAW + edge, 1.04))

    def hand(self):
        tilted = self.place * np.exp(1j * self.random.uniform(-0.6, 0.6))
        fingers = np.abs(np.sin(np.pi * (tilted.imag / 0.2 + self.random.random()))) ** 0.4
        area = (np.abs(tilted.imag + 0.05) < 0.42) & (tilted.real > -0.6)
        return self._blend(self.skin * (0.6 + 0.45 * fingers[..., None]), area.astype(np.float32))

    def beard(self, shade, lips=LIPS):
        """The shade is against the skin's brightness."""
        hair = 1 + 0.2 * self._noise(0.01, 0.05) + 0.08 * self._noise(0.06, 0.12)
        area = self._area(JAW + BEARD_LINE, soft=0.025) * (1 - self._area(lips, soft=0.012))
        colour = shade * (0.3 * self.skin + 0.7 * self.skin.mean())
        return self._blend(colour * hair[..., None], 0.93 * area)

    def glasses(self):
        rims = np.zeros(self.picture.shape[:2], np.float32)
        axes = round(0.27 * self.span), round(0.18 * self.span)
        for eye in EYES:
            centre = self.points[eye].mean(axis=0).astype(int).tolist()
            cv2.ellipse(rims, centre, axes, 0, 0, 360, 1, max(round(0.05 * self.span), 1))
        return self._blend(15, rims)

    def other_skin(self, factor):
        """The eyes and the room stay as they were."""
        area = self._area([*JAW, 356, 251, 332, 10, 103, 21, 127], 1.05, soft=0.03)
        for eye in EYES:
            area *= 1 - self._area(eye)
        return self._blend(255 * (1 - (1 - self.picture / 255) ** factor), area)

    def side_light(self):
        return self._blend(0, 0.4 + 0.4 * np.tanh(6 * self.place.real))

    def _cloth(self, cloth):
        ground, print_ = self.random.uniform(0.1, 1, (2, 3)) * min(1.6 * self.skin.max(), 255)
        if cloth == "surgical":
            return np.array([1, 0.9, 0.7]) * min(1.3 * self.skin.max(), 250)
        if cloth == "skin-coloured":
            return self.skin
        if cloth in ("plain", "scarf"):
            return self.random.choice([ground, ground * 0 + 28, ground * 0 + 235])
        turned = self.place * self.random.uniform(20, 50) * np.exp(3j * self.random.random())
        across, down = np.sin(turned.real), np.sin(turned.imag)
        pattern = {
            "dotted": across + down > 1.1,
            "striped": across > 0.3,
            "checked": ((across > 0) * 1.0 + (down > 0)) / 2,
            "blotched": self._noise(0.06, 0.06) > 0.4,
        }[cloth]
        return ground + (print_ - ground) * cv2.blur(np.float32(pattern), (2, 2))[..., None]

    def _noise(self, across, down):
        height, width = self.picture.shape[:2]
        shape = int(height / max(down * self.span, 1)), int(width / max(across * self.span, 1))
        coarse = self.random.standard_normal(np.maximum(shape, 2), np.float32)
        return cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC)

    def _area(self, outline, grown=1.0, soft=0.006):
        corners = self.points[outline]
        corners = corners.mean(axis=0) + grown * (corners - corners.mean(axis=0))
        area = np.zeros(self.picture.shape[:2], np.float32)
        cv2.fillPoly(area, [np.round(corners * 16).astype(np.int32)], 1, shift=4)
        return cv2.GaussianBlur(area, (0, 0), soft * self.span)

    def _blend(self, paint, area):
        mixed = self.picture + (np.float32(paint) - self.picture) * area[..., None]
        return mixed.clip(0, 255).astype(np.uint8)
