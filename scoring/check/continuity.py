"""Is it one take of one subject?"""

from dataclasses import replace

import numpy as np

from scoring.check.rule import Rule
from scoring.measure.alignment import Alignment
from scoring.measure.cuts import Cuts, find_cuts
from scoring.measure.evidence import Evidence
from scoring.measure.subject.glimpses import Glimpse
from scoring.read.trace import Camera
from scoring.report import Check, Hint

# Degrees that the picture may jump in one step. Two takes seldom meet within half a degree.
CONTINUITY = Rule("continuity", tier=2, threshold=0.25)
CERTAIN_JUMP = 1.5

# The share of the picture that one step may replace. Another face alone is about 0.05.
REPLACED = replace(CONTINUITY, threshold=0.02)
CERTAINLY_REPLACED = 0.1

# The share of glimpses with a face. Half of them fall in a move, which can take a near face
# partly out of the picture.
FACE_SEEN = replace(CONTINUITY, threshold=0.4)

# The share of glimpses with a second face of at least this size against the first.
CROWDED = replace(CONTINUITY, threshold=0.4)
RIVAL_SIZE = 0.7

# The best likeness to the first face that each third of the capture must reach. It catches a
# swap that a fade or a blank frame has hidden from the search for cuts.
SAME_FACE = replace(CONTINUITY, threshold=0.65)


def continuity(evidence: Evidence, alignment: Alignment) -> Check:
    cuts = find_cuts(evidence.footage, evidence.flow, alignment, evidence.trace)
    if seam := _seam(cuts):
        return seam
    if evidence.trace.camera is not Camera.USER:
        return CONTINUITY.passed(cuts.jump.size, "The video is one take, without a cut.")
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
    return CONTINUITY.passed(cuts.jump.size, "One face is in view throughout, without a cut.")


def _seam(cuts: Cuts) -> Check | None:
    replaced, jump = cuts.replaced, cuts.jump
    changes = f"The picture changes abruptly at {replaced.time:.1f} s, as at a cut."
    jumps = f"The picture jumps at {jump.time:.1f} s although the phone does not."
    if replaced.size > CERTAINLY_REPLACED:
        return REPLACED.failed(replaced.size, changes)
    if jump.size > CERTAIN_JUMP and not jump.is_relit:
        return CONTINUITY.failed(jump.size, jumps)
    if replaced.size > REPLACED.threshold:
        return REPLACED.undecided(replaced.size, changes, Hint.KEEP_IN_VIEW)
    if jump.size > CONTINUITY.threshold:
        return CONTINUITY.undecided(jump.size, jumps, Hint.KEEP_IN_VIEW)
    return None


def _has_rival(glimpse: Glimpse) -> bool:
    return any(
        other.height >= RIVAL_SIZE * face.height
        and abs(other.centre - face.centre) > face.width / 2
        for face in glimpse.faces[:1]
        for other in glimpse.faces[1:]
    )
