import cv2
import pytest

from benchmarks.simulator import simulate


@pytest.fixture(scope="module")
def frames():
    kinds = ["normal", "dim", "plain_wall", "stabilised", "sloppy", "landscape"]
    return [
        cv2.resize(frame, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        for seed, kind in enumerate(kinds)
        for _, frame in simulate(kind, seed, fps=0.9).frames()
    ]


def test_the_haar_cascade_finds_the_face(frames):
    cascade = cv2.CascadeClassifier(cv2.data.haarcascades + "haarcascade_frontalface_default.xml")
    found = [len(cascade.detectMultiScale(frame, 1.1, 4, minSize=(60, 60))) for frame in frames]
    assert found.count(1) >= 0.95 * len(frames)


def test_yunet_finds_the_face(frames, shared):
    model = shared / "models" / "face_detection_yunet_2023mar.onnx"
    detector = cv2.FaceDetectorYN.create(str(model), "", (240, 320), 0.8)
    found = 0
    for frame in frames:
        detector.setInputSize(frame.shape[1::-1])
        found += detector.detect(frame)[1] is not None
    assert found >= 0.95 * len(frames)
