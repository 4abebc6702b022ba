"""`veraproof score`: the server's engine, without a server."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from scoring.errors import CaptureError
from scoring.isolation import score_isolated
from scoring.plot import FORMATS, save_plot
from scoring.report import Report, Verdict

EXIT_CODES = {Verdict.PASS: 0, Verdict.FAIL: 1, Verdict.INCONCLUSIVE: 3}
EXIT_UNREADABLE = 2

# Long enough for the largest video that the limits allow, on a slow machine.
DEADLINE_SECONDS = 900


def main(argv: Sequence[str]) -> int:
    parser = _parser()
    arguments = parser.parse_intermixed_args(argv)
    if arguments.plot and arguments.imu is None:
        parser.error("--plot draws the gyroscope's curve, so it needs IMU")
    try:
        report = score_isolated(arguments.video, arguments.imu, deadline_seconds=DEADLINE_SECONDS)
    except CaptureError as error:
        print(error, file=sys.stderr)
        return EXIT_UNREADABLE
    print(json.dumps(report.to_dict(), indent=2) if arguments.json else _summary(report))
    if arguments.plot:
        try:
            save_plot(arguments.plot, report.curves, report.verdict)
        except OSError as error:
            print(f"Cannot write the plot to {arguments.plot}: {error.strerror}.", file=sys.stderr)
            return EXIT_UNREADABLE
    return EXIT_CODES[report.verdict]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="veraproof score",
        description="Score a video against the motion trace that was recorded with it.",
        epilog="Exits 0 for pass, 1 for fail, 3 for inconclusive and 2 for a file at fault.",
    )
    parser.add_argument("video", metavar="VIDEO", type=Path, help="a WebM or MP4 file")
    parser.add_argument(
        "imu",
        metavar="IMU",
        type=Path,
        nargs="?",
        help="the motion trace, as JSON; without it only the picture is checked, and never passes",
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.add_argument(
        "--plot",
        metavar="FILE",
        type=_plot_path,
        help="draw the picture's and the gyroscope's curves, as .svg or .png",
    )
    return parser


def _plot_path(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in FORMATS:
        raise argparse.ArgumentTypeError(f"{text!r} must end in {' or '.join(FORMATS)}")
    return path


def _summary(report: Report) -> str:
    video = report.video
    lines = [
        f"{report.verdict.upper()}, trust score {report.final_trust_score} of 100",
        report.reasoning,
        "",
        f"{'check':<15}{'outcome':<13}{'value':>7}{'threshold':>11}",
    ]
    lines += [
        f"{check.name:<15}{check.outcome:<13}{_figure(check.value):>7}"
        f"{_figure(check.threshold):>11}  {check.explanation}"
        for check in report.checks
    ]
    lines += ["", f"{video.frames} frames, {video.seconds:g} s, {video.width}x{video.height}"]
    return "\n".join(lines)


def _figure(number: float | None) -> str:
    return "-" if number is None else f"{number:.2f}"
