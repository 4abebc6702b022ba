from xml.etree import ElementTree

import cv2
import pytest

from scoring.cli import main
from scoring.plot import plot_svg, save_plot

CURVES = {
    "unit": "deg/s",
    "prompts": [{"t": 1000, "move": "<left>"}],
    "samples": [
        {"t": 500 * n, "gyro": [10 * n, 0, 0], "picture": None if n == 2 else [10 * n, 0, 0]}
        for n in range(5)
    ],
}


def lines(svg, role):
    found = ElementTree.fromstring(svg).findall(f"{{*}}polyline[@class='plot-{role}']")
    return [[tuple(map(float, p.split(","))) for p in line.get("points").split()] for line in found]


def test_equal_rates_are_drawn_alike_and_an_untracked_step_is_a_gap():
    svg = plot_svg(CURVES, "pass")
    _legend, gyro, *other_axes = lines(svg, "gyro")

    assert len(other_axes) == 2
    assert lines(svg, "picture")[1:3] == [gyro[:2], gyro[3:]]
    assert gyro[-1][1] < gyro[0][1]
    assert lines(svg, "prompt")[1][0][0] == gyro[2][0]


def test_the_svg_suits_a_strict_policy():
    svg = plot_svg(CURVES, "fail")
    assert "style" not in svg
    assert {"Verdict: fail", "<left>", "Time (s)"} <= set(ElementTree.fromstring(svg).itertext())


def test_a_capture_without_curves_says_so():
    assert "Too little" in plot_svg(CURVES | {"samples": []}, "inconclusive")


def test_the_extension_picks_the_format(tmp_path):
    save_plot(tmp_path / "plot.PNG", CURVES, "pass")
    assert (cv2.imread(str(tmp_path / "plot.PNG")) == (0xB2, 0x72, 0)).all(axis=2).sum() > 5000


def test_the_command_draws_and_keeps_its_exit_code(forged, tmp_path):
    assert main([*map(str, forged), "--plot", str(tmp_path / "plot.svg")]) == 1
    assert "Verdict: fail" in (tmp_path / "plot.svg").read_text()


def test_another_extension_is_refused_before_scoring(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["missing.webm", "missing.json", "--plot", "plot.pdf"])
    assert "must end in .svg or .png" in capsys.readouterr().err


def test_an_unwritable_path_is_named_and_the_report_still_printed(genuine, tmp_path, capsys):
    assert main([*map(str, genuine), "--plot", str(tmp_path / "absent" / "plot.png")]) == 2
    printed = capsys.readouterr()
    assert "trust score" in printed.out
    assert "absent/plot.png: No such file or directory" in printed.err
