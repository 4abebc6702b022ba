"""One video, decoded once, to judge many traces against."""

import json
from dataclasses import replace

from scoring import engine
from scoring.expected import Expected
from scoring.measure.evidence import Evidence
from scoring.read.trace import parse_trace, read_trace
from scoring.read.video import Video
from scoring.report import Hint

DEVICE_HINTS = {
    *(hint for hint in Hint if hint.startswith("sensor_")),
    *(Hint.PICTURE_TURNED, Hint.WRONG_CAMERA, Hint.LENS_SWITCHED),
}


class Take:
    def __init__(self, video, imu):
        self.trace = json.loads(imu.read_text())
        trace = read_trace(imu)
        self.expected = Expected(trace.camera, trace.prompts, 1000 * trace.times[-1])
        self._evidence = Evidence.gather(Video(video), trace, trace.times[-1])

    def beside(self, document, expected=None):
        trace = parse_trace(json.dumps(document).encode())
        trace, seconds = engine.as_asked(trace, expected, self._evidence.video.seconds)
        return engine.judge(replace(self._evidence, trace=trace, seconds=seconds))

    def through(self, *quirks, expected=None):
        document = self.trace
        for quirk in quirks:
            document = quirk(document)
        return self.beside(document, expected)
