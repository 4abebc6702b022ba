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

# Face heights for each radian. A head gives 0.07 to 0.2, less if it follows the phone; a print 0.
DOME = Measure("dome", "Depth, in face heights per radian", 0.035, scale=(0, 0.12))
FLAT_FACE_BELOW = 0.015

# A head that turns with the phone looks no different, where a print shows a keystone of 1.
LEAST_KEYSTONE = 0.5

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
        return DOME.undecided(None, problem, Hint.NO_FACE)
    depth, doubt = found.depth, found.doubt
    if depth >= DOME.threshold and depth >= 3.5 * doubt:
        return DOME.passed(depth, "The face has the depth of a real head.")
    is_flat = abs(depth) + 3 * doubt < FLAT_FACE_BELOW and found.keystone >= LEAST_KEYSTONE
    if is_flat and found.drift < CIRCLED_BELOW:
        return DOME.failed(depth, "The face is flat, like a photo or a screen.")
    problem = "The phone did not see the face from enough sides to show its depth."
    return DOME.undecided(depth, problem, Hint.MOVE_AROUND)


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
    (DOME,),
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
