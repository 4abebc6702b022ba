"""The random movement that a customer is asked to make."""

import itertools
import random
from dataclasses import dataclass
from enum import StrEnum

MOVE_DEGREES = 15.0

# Each range is in milliseconds. Their upper ends add up to 10 s.
HOLD_STILL_MS = (700, 1000)
MOVE_AWAY_MS = (1250, 1650)
MOVE_BACK_MS = (1000, 1350)


class Move(StrEnum):
    LEFT = "left"
    RIGHT = "right"
    UP = "up"
    DOWN = "down"
    CENTER = "center"

    @property
    def target(self) -> tuple[float, float]:
        """Degrees from the starting position, about the device's x and y axes."""
        about_x = (self is Move.UP) - (self is Move.DOWN)
        about_y = (self is Move.LEFT) - (self is Move.RIGHT)
        return about_x * MOVE_DEGREES, about_y * MOVE_DEGREES


@dataclass(frozen=True)
class Prompt:
    t: float
    move: Move

    def to_dict(self) -> dict[str, float | str]:
        return {"t": self.t, "move": str(self.move)}


@dataclass(frozen=True)
class Challenge:
    prompts: tuple[Prompt, ...]
    duration_ms: int


_SIDEWAYS = {Move.LEFT, Move.RIGHT}
_UPRIGHT = {Move.UP, Move.DOWN}

# Every order turns about both axes: only a tilt turns gravity in an upright phone, and a turn
# to the side shows the most of a subject's depth.
ORDERS = tuple(
    order
    for order in itertools.product((Move.LEFT, Move.RIGHT, Move.UP, Move.DOWN), repeat=3)
    if _SIDEWAYS.intersection(order) and _UPRIGHT.intersection(order)
)


def new_challenge(rng: random.Random) -> Challenge:
    """Hold still, then go out and back three times."""
    prompts = []
    t = rng.randint(*HOLD_STILL_MS)
    for move in rng.choice(ORDERS):
        prompts.append(Prompt(t, move))
        t += rng.randint(*MOVE_AWAY_MS)
        prompts.append(Prompt(t, Move.CENTER))
        t += rng.randint(*MOVE_BACK_MS)
    return Challenge(tuple(prompts), t)
