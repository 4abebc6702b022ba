"""Is it one take of one subject?"""

from dataclasses import replace

import numpy as np

from scoring.check import seams
from scoring.check.quality import FIT_TO_JUDGE
from scoring.check.rule import Finding, Measure, Rule, Side
from scoring.measure.evidence import Evidence
from scoring.measure.subject.cover import COVERED_ABOVE
from scoring.measure.subject.faces import has_rival
from scoring.measure.subject.portraits import PARTS, TEMPLATE_NETWORKS, Portrait
from scoring.networks import installed
from scoring.read.trace import Camera
from scoring.report import Hint, Outcome

# The share of glimpses with a face. Half of them fall in a move, which can take a near face
# partly out of the picture.
FACE_SEEN = Measure("face_seen", "Time with a face, or 0 after a long gap", 0.4, "%", ceiling=1)

# The share of glimpses with a second face of nearly the size of the first.
CROWDED = Measure("second_face", "Time with a second face", 0.4, "%", Side.AT_MOST, ceiling=1)

COVER = Measure("cover", "Nose or mouth hidden", COVERED_ABOVE, side=Side.AT_MOST, ceiling=1)

# The cosine of the two portraits that are least alike. In real clips one person's stays at 0.5 or
# more through any grimace, and two people's below 0.33, even across a fade.
SIMILARITY = Measure("similarity", "Similarity of the two least alike views", 0.4, ceiling=1)

# Without templates: the best likeness to the usual view that each third of the capture must reach.
# It notices a swap between faces of unlike build, and no more.
LIKENESS = Measure("likeness", "Correlation with the face's usual look", 0.65, ceiling=1)
_CHANGED = "The face stops looking like the one that the capture began with."


def continuity(evidence: Evidence) -> Finding:
    is_face = evidence.trace.camera is Camera.USER
    # First, because whoever walks out of the picture also changes much of it.
    if is_face and (problem := _not_one_face(evidence)):
        return problem
    if not FIT_TO_JUDGE.is_met(evidence):
        return seams.JUMP.skipped(FIT_TO_JUDGE.otherwise)
    one_take = seams.seam(evidence)
    portraits = evidence.footage.portraits
    if seams.is_stark(one_take) and _one_person(portraits).hint is Hint.FACE_CHANGED:
        return replace(one_take, outcome=Outcome.FAIL, hint=None)
    if one_take.outcome is not Outcome.PASS or not is_face:
        return one_take
    if covered := _covered(portraits):
        return covered
    if all(map(installed, TEMPLATE_NETWORKS)):
        return _one_person(portraits)
    if evidence.shapes:
        likeness = min(third.max() for third in np.array_split(evidence.shapes.likeness, 3))
        if likeness < LIKENESS.threshold:
            return LIKENESS.undecided(likeness, _CHANGED, Hint.FACE_CHANGED)
    return replace(one_take, explanation="One face is in view throughout, without a cut.")


def _not_one_face(evidence: Evidence) -> Finding | None:
    has_face = evidence.face_seen
    if not has_face.any():
        return FACE_SEEN.undecided(0, "No face is in view.", Hint.NO_FACE)
    # A face that leaves for a whole third of the capture was not there throughout.
    thirds = np.array_split(has_face, min(len(has_face), 3))
    seen = float(has_face.mean()) * all(third.any() for third in thirds)
    if seen < FACE_SEEN.threshold:
        return FACE_SEEN.undecided(seen, "A face is in view too rarely.", Hint.KEEP_IN_VIEW)
    crowded = float(np.mean([has_rival(each.faces) for each in evidence.footage.glimpses]))
    if crowded > CROWDED.threshold:
        return CROWDED.undecided(crowded, "More than one face is in view.", Hint.MANY_FACES)
    return None


def _covered(portraits: list[Portrait]) -> Finding | None:
    covers = [portrait.cover for portrait in portraits if portrait.cover is not None]
    if covers and (usual := float(np.median(covers))) > COVER.threshold:
        return COVER.undecided(usual, "The nose or the mouth is covered.", Hint.FACE_COVERED)
    return None


def _one_person(portraits: list[Portrait]) -> Finding:
    """No failure by itself: a hand or a smear can also make one person unlike themselves."""
    compared = {each.part: each.template for each in portraits if each.template is not None}
    if len({2 * part // PARTS for part in compared}) < 2:
        problem = "The whole face is seen from the front too rarely."
        return SIMILARITY.undecided(None, problem, Hint.FACE_TURNED)
    templates = np.array(list(compared.values()))
    least = float((templates @ templates.T).min())
    if least < SIMILARITY.threshold:
        return SIMILARITY.undecided(least, _CHANGED, Hint.FACE_CHANGED)
    return SIMILARITY.passed(least, "One person is in view throughout, without a cut.")


CONTINUITY = Rule(
    "continuity",
    2,
    continuity,
    (*seams.MEASURES, FACE_SEEN, CROWDED, COVER, SIMILARITY, LIKENESS),
    failure="The video was cut or swapped part-way",
)
