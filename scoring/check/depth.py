"""Is the subject solid? A photo or a screen is flat from every side.

Only a phone that travels can see depth. So a subject is called flat only where the phone is known
to have gone round it, and anything less is a reason to ask again.
"""

from scoring.check.agreement import COMPARABLE
from scoring.check.rule import Finding, Measure, Rule
from scoring.measure.alignment import Alignment
from scoring.measure.evidence import Evidence
from scoring.measure.signals import rms
from scoring.measure.subject.parallax import measure_parallax
from scoring.read.trace import Camera
from scoring.report import Hint

# Face heights for each radian by which the view changed. A head gives 0.1 and more, a smooth dummy
# 0.05, and a print up to 0.023 however it is bent.
DEPTH = Measure("depth", "Depth, in face heights per radian", 0.04, scale=(0, 0.12))

# A flat print's dome is near 0, where a smooth dummy's is 0.055 times the change of view.
FLAT_FACE_BELOW = 0.025
LEAST_VIEW_TO_BLAME = 0.35

# A face that moves this much in the picture was filmed by a phone that turned on the spot.
ON_THE_SPOT = 0.8

# Pixels at 240x320. A flat picture strays by tracking noise and lens distortion alone.
STRAY = Measure("stray", "Distance of corners from one plane", 1.3, " px", scale=(0, 4))
FLAT_SCENE_BELOW = 0.8

# Even a wide lens, turned on the spot, moves its subject by more than this against a usual one.
CIRCLED_BELOW = 0.6

# Degrees a second. Less than this is not a challenge, and shows too little to blame anyone.
LEAST_SPEED = 8


def relief(evidence: Evidence) -> Finding:
    if not (found := evidence.relief):
        problem = "A face is not seen well enough to measure its depth."
        return DEPTH.undecided(None, problem, Hint.FACE_UNCLEAR)
    depth, dome, view = found.depth, found.dome, found.view
    if found.drift >= ON_THE_SPOT:
        problem = "The phone turned on the spot, which shows no depth."
        return DEPTH.undecided(depth.value, problem, Hint.MOVE_AROUND)
    if found.answers and depth.value >= DEPTH.threshold and depth.least(1.5) > 0:
        return DEPTH.passed(depth.value, "The face has the depth of a real head.")
    went_round = view.least(2) >= LEAST_VIEW_TO_BLAME and found.drift < CIRCLED_BELOW
    if went_round and abs(dome.value) + 3 * dome.doubt < FLAT_FACE_BELOW * min(view.value, 1):
        return DEPTH.failed(depth.value, "The face is flat, like a photo or a screen.")
    if went_round and found.answers:
        problem = "The face has too little depth, as if it were a bent photo."
        return DEPTH.undecided(depth.value, problem, Hint.FACE_UNCLEAR)
    if found.drift >= CIRCLED_BELOW:
        problem = "The phone did not go far enough round the face to show its depth."
        return DEPTH.undecided(depth.value, problem, Hint.MOVE_AROUND)
    problem = "The head turned with the phone, or by itself, which hides its depth."
    return DEPTH.undecided(depth.value, problem, Hint.KEEP_HEAD_STILL)


def parallax(evidence: Evidence) -> Finding:
    stray = measure_parallax(evidence.footage.tracks, evidence.flow)
    if stray is None:
        problem = "The scene has too little detail to measure its depth."
        return STRAY.undecided(None, problem, Hint.LITTLE_TEXTURE)
    if stray >= STRAY.threshold:
        return STRAY.passed(stray, "Near things move against far ones, as in a real scene.")
    if stray < FLAT_SCENE_BELOW and _circled(evidence.aligned):
        return STRAY.failed(stray, "The scene is flat, like a photo or a screen.")
    problem = "The scene shows no depth: it is far away, or the phone turned on the spot."
    return STRAY.undecided(stray, problem, Hint.MOVE_AROUND)


def _circled(alignment: Alignment) -> bool:
    """Whether the sweep moves the picture far less than the shake does, as only an arc can."""
    usable = alignment.usable
    speed = rms(alignment.gyro[usable, :2])
    sweep_gain = alignment.layer_speeds[1] / (speed + 1e-9)
    shake_gain = rms(alignment.picture_tremor[usable]) / (rms(alignment.gyro_tremor[usable]) + 1e-9)
    return speed >= LEAST_SPEED and sweep_gain < min(CIRCLED_BELOW, 0.85 * shake_gain)


RELIEF = Rule(
    "relief",
    2,
    relief,
    (DEPTH,),
    COMPARABLE,
    only_for=Camera.USER,
    failure="The face was flat, like a photo or a screen",
)
PARALLAX = Rule(
    "parallax",
    2,
    parallax,
    (STRAY,),
    COMPARABLE,
    only_for=Camera.ENVIRONMENT,
    failure="The scene was flat, like a photo or a screen",
)
