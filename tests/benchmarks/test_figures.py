import pytest

from benchmarks.scoring.cache import COUNTS, FIRST_SEEDS, Cache, planned
from benchmarks.scoring.cost import CODECS, LONG_RUN, TEXTBOOK_RUN, Cost, Run, probe
from benchmarks.scoring.rates import Rate
from benchmarks.scoring.targets import cost_targets
from benchmarks.scoring.textbook import THRESHOLD, correlation
from benchmarks.simulator import KINDS, simulate
from scoring.challenge import Challenge, Move, Prompt

SHORT = Challenge((Prompt(0, Move.LEFT),), 1200)


@pytest.mark.parametrize(
    ("count", "total", "interval"),
    [(81, 263, (0.2553, 0.3662)), (0, 20, (0, 0.1611)), (1, 29, (0.0061, 0.1718)), (0, 0, (0, 1))],
)
def test_wilson_intervals_have_their_known_values(count, total, interval):
    assert Rate(count, total).interval == pytest.approx(interval, abs=1e-4)


@pytest.mark.parametrize(
    ("engine", "long", "met"),
    [(Cost(1, 1, 299, ""), 8, True), (Cost(1.4, 1, 301, ""), 15, False)],
)
def test_each_cost_target_can_be_met_and_missed(engine, long, met):
    costs = {Run("engine", codec): engine for codec in CODECS}
    costs |= {Run("decoding", codec): Cost(0.3, 1, 50, "") for codec in CODECS}
    costs |= {LONG_RUN: Cost(long, 1, engine.megabytes, ""), TEXTBOOK_RUN: Cost(20, 1, 99, "")}
    assert [target.met for target in cost_targets(costs)] == [met] * 5


def test_a_probe_s_memory_is_not_its_parent_s(tmp_path):
    ballast = b"x" * 300_000_000
    cost = probe("decoding", *simulate("normal", 0, SHORT, fps=5).write(tmp_path), repeats=1)
    assert 0 < cost.megabytes < len(ballast) / 1e6


def test_the_textbook_method_tells_a_turn_from_a_still_phone(tmp_path):
    out_and_back = Challenge((Prompt(0, Move.LEFT), Prompt(1200, Move.CENTER)), 2400)
    video, imu = simulate("normal", 0, out_and_back, fps=8, arc=0, move_degrees=3).write(tmp_path)
    _, still = simulate("still_phone", 0, out_and_back, fps=1).write(tmp_path / "still")
    assert correlation(video, imu, tmp_path / "flow") >= THRESHOLD
    assert correlation(video, still, tmp_path / "flow") < THRESHOLD
    assert len(list((tmp_path / "flow").iterdir())) == 1


def test_the_sets_share_no_seed():
    tune, report = ({case.name for case in Cache().cases(s, ["normal"], 1000)} for s in COUNTS)
    assert not tune & report


@pytest.mark.parametrize("kind", [kind for kind in KINDS if KINDS[kind] != "unusable"])
def test_each_kind_of_the_report_set_varies_its_conditions(kind):
    drawn = [planned(kind, FIRST_SEEDS["report"] + index).conditions for index in range(30)]
    for field in ("focal", "light", "distance", "tremor", "readout", "dropped"):
        values = [getattr(conditions, field) for conditions in drawn]
        assert max(values) > 1.15 * min(values), field
    assert 0.3 < max(abs(conditions.clock_offset) for conditions in drawn) <= 0.5
    assert max(conditions.dropped for conditions in drawn) > 0.05
    assert len({conditions.codec for conditions in drawn}) == (1 if kind == "ios" else 3)


def test_an_interrupted_render_leaves_nothing_in_the_cache(tmp_path):
    def interrupted(folder):
        folder.mkdir()
        (folder / "imu.json").write_text("{}")
        raise KeyboardInterrupt

    cache = Cache(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        cache.keep(cache.case("normal", 0).folder, interrupted)
    assert not cache.case("normal", 0).folder.exists()
    assert not list(tmp_path.rglob("*.json"))
