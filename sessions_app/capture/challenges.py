import random

from scoring.challenge import Challenge, new_challenge


def issue() -> Challenge:
    """From the system's randomness: a forger who could predict it could record in advance."""
    return new_challenge(random.SystemRandom())
