import random

from scoring.challenge import Challenge
from scoring.methods import MOTION


def issue() -> Challenge:
    """From the system's randomness: a forger who could predict it could record in advance."""
    return MOTION.new_challenge(random.SystemRandom())
