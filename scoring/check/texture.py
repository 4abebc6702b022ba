"""Does the face look like skin, or like print or a screen?

The network flips with distance, blur and light from behind, so it never fails anyone.
"""

import numpy as np

from scoring import networks
from scoring.check.rule import FACE, Finding, Measure, Rule
from scoring.measure.evidence import Evidence
from scoring.report import Hint

# The network's probability that the face is live. It is close to 0 or 1 in good light.
LIVE = Measure("live", "Probability of live skin", 0.5, "%", ceiling=1, scale=(0, 1))

# Noise in a dim room fools the network. The light is judged on the whole picture and not on the
# face, so that darker skin is held to no other rule.
WELL_LIT = 120


def texture(evidence: Evidence) -> Finding:
    readings = [each.live for each in evidence.footage.portraits if each.live is not None]
    if not readings:
        return LIVE.undecided(None, "No face is in view.", Hint.NO_FACE)
    live = float(np.median(readings))
    if live >= LIVE.threshold:
        return LIVE.passed(live, "The face looks like skin.")
    if evidence.brightness < WELL_LIT:
        return LIVE.undecided(live, "The light is too dim to judge skin.", Hint.TOO_DARK)
    problem = "The face does not look like skin: it is unclear, or a print or a screen."
    return LIVE.undecided(live, problem, Hint.FACE_UNCLEAR)


TEXTURE = Rule(
    "texture",
    2,
    texture,
    (LIVE,),
    (FACE,),
    networks=(networks.FACE_FINDER, networks.TEXTURE),
    # Only reports of engine 1.0 hold such a failure.
    failure="The skin looked like a print or a screen",
)
