"""Does the face look like skin, or like print or a screen?"""

import numpy as np

from scoring.check.quality import SHARPNESS
from scoring.check.rule import Rule
from scoring.measure.evidence import Evidence
from scoring.read.trace import Camera
from scoring.report import Check, Hint

# The network's probability that the face is live. It is close to 0 or 1 in good light.
TEXTURE = Rule("texture", tier=2, threshold=0.5, scale=(0, 1))
NOT_SKIN_BELOW = 0.1

# Noise in a dim room fools the network. The light is judged on the whole picture and not on the
# face, so that darker skin is held to no other rule.
WELL_LIT = 120


def texture(evidence: Evidence) -> Check:
    if evidence.trace.camera is not Camera.USER:
        return TEXTURE.skipped("The subject is a scene, which has no skin to judge.")
    if not evidence.footage.reads_skin:
        return TEXTURE.skipped("Needs the networks, which 'veraproof models install' adds.")
    readings = [each.live for each in evidence.footage.glimpses if each.live is not None]
    if not readings:
        return TEXTURE.undecided(None, "No face is in view.", Hint.NO_FACE)
    live = float(np.median(readings))
    if live >= TEXTURE.threshold:
        return TEXTURE.passed(live, "The face looks like skin.")
    if evidence.brightness < WELL_LIT:
        return TEXTURE.undecided(live, "The light is too dim to judge skin.", Hint.TOO_DARK)
    if live < NOT_SKIN_BELOW and evidence.sharpness >= SHARPNESS.threshold:
        return TEXTURE.failed(live, "The face looks like a print or a screen.")
    return TEXTURE.undecided(live, "The face is too unclear to judge skin.", Hint.FACE_UNCLEAR)
