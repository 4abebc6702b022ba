"""Is it one take of one subject?"""

from dataclasses import replace

import numpy as np

from scoring.check import seams
from scoring.check.quality import FIT_TO_JUDGE
from scoring.check.rule import Finding, Measure, Rule, Side
from scoring.measure.evidence import Evidence
from scoring.measure.subject.glimpses import Glimpse
from scoring.read.trace import Camera
from scoring.report import Hint, Outcome

# The share of glimpses with a face. Half of them fall in a move, which can take a near face
# partly out of the picture.
FACE_SEEN = Measure("face_seen", "Time with a face, or 0 after a long gap", 0.4, "%", ceiling=1)

# The share of glimpses with a second face of at least this size against the first.
CROWDED = Measure("second_face", "Time with a second face", 0.4, "%", Side.AT_MOST, ceiling=1)
RIVAL_SIZE = 0.7

# The best likeness to the first face that each third of the capture must reach. It catches a
# swap that a fade or a blank frame has hidden from the search for cuts.
SAME_FACE = Measure("likeness", "Correlation with the first face", 0.65, ceiling=1)


def continuity(evidence: Evidence) -> Finding:
    one_take = seams.seam(evidence)
    if one_take.outcome is not Outcome.PASS or evidence.trace.camera is not Camera.USER:
        return one_take
    glimpses = evidence.footage.glimpses
    has_face = np.array([bool(glimpse.faces) for glimpse in glimpses])
    # A face that leaves for a whole third of the capture was not there throughout.
    seen = float(has_face.mean()) * all(third.any() for third in np.array_split(has_face, 3))
    if seen < FACE_SEEN.threshold:
        problem = "A face is in view too rarely." if has_face.any() else "No face is in view."
        return FACE_SEEN.undecided(seen, problem, Hint.NO_FACE)
    crowded = float(np.mean([_has_rival(glimpse) for glimpse in glimpses]))
    if crowded > CROWDED.threshold:
        return CROWDED.undecided(crowded, "More than one face is in view.", Hint.MANY_FACES)
    if evidence.shapes:
        likeness = min(third.max() for third in np.array_split(evidence.shapes.likeness, 3))
        if likeness < SAME_FACE.threshold:
            problem = "The face stops looking like the one that the capture began with."
            return SAME_FACE.undecided(likeness, problem, Hint.KEEP_IN_VIEW)
    return replace(one_take, explanation="One face is in view throughout, without a cut.")


def _has_rival(glimpse: Glimpse) -> bool:
    return any(
        other.height >= RIVAL_SIZE * face.height
        and abs(other.centre - face.centre) > face.width / 2
        for face in glimpse.faces[:1]
        for other in glimpse.faces[1:]
    )


CONTINUITY = Rule(
    "continuity",
    2,
    continuity,
    (*seams.MEASURES, FACE_SEEN, CROWDED, SAME_FACE),
    (FIT_TO_JUDGE,),
    failure="The video was cut or swapped part-way",
)
