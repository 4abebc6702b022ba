"""A trace that is a named pipe holds a child still, so that it can be looked at through /proc."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from benchmarks.load.cpu import descendants
from scoring.errors import CaptureError
from scoring.isolation import ScoringInterrupted, nurseries, score_isolated
from tests.support.waiting import wait_for


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    return tmp_path / "pipe"


def proc(pid, name):
    try:
        return Path(f"/proc/{pid}/{name}").read_bytes()
    except (FileNotFoundError, ProcessLookupError):
        return b""


def is_alive(pid):
    return bool(proc(pid, "cmdline"))


def nursery_and_child(worker):
    def found():
        ours = [pid for pid in descendants(worker) if b"isolation.nursery" in proc(pid, "cmdline")]
        return [(pid, child) for pid in ours for child in descendants(pid)]

    wait_for(found)
    return found()[0]


@contextmanager
def held(pipe, **limits):
    """The child is confined and reading. Leaving the block gives it an empty trace."""
    with ThreadPoolExecutor() as pool:
        scoring = pool.submit(score_isolated, pipe, pipe, **limits)
        with pipe.open("wb"):
            yield *nursery_and_child(os.getpid()), scoring


def test_each_capture_has_a_new_child_of_the_same_nursery_and_its_own_cap(pipe):
    seen = []
    for megabytes in (900, 1500):
        with held(pipe, memory_mb=megabytes) as (nursery, child, scoring):
            cap = str(megabytes * 2**20).encode()
            assert proc(child, "limits").count(cap) == 2
            assert cap not in proc(nursery, "limits")
        assert scoring.exception().code.startswith("trace")
        seen.append((nursery, child))
    assert seen[0][0] == seen[1][0]
    assert seen[0][1] != seen[1][1]


def test_a_child_has_no_secret_and_none_of_the_workers_files(pipe, monkeypatch):
    nurseries.close_idle()
    monkeypatch.setenv("VERAPROOF_SECRET_KEY", "not-for-the-child")
    with held(pipe) as (nursery, child, _):
        assert b"PATH=" in proc(child, "environ")
        assert b"not-for-the-child" not in proc(child, "environ")
        files = [str(path.readlink()) for path in Path(f"/proc/{child}/fd").iterdir()]
        others = [name.partition(":")[0] for name in files if name not in (os.devnull, str(pipe))]
        assert sorted(others) == ["pipe", "socket"]
        assert str(Path(f"/proc/{nursery}/fd/0").readlink()) not in files
        # A fork copies one thread, and would leave the locks of any other held for ever.
        assert b"Threads:\t1\n" in proc(nursery, "status")


def test_a_crash_is_reported_and_retires_the_nursery(pipe):
    with held(pipe) as (nursery, child, scoring):
        os.kill(child, signal.SIGKILL)
        assert scoring.exception().code == "decoder_crashed"
    assert not is_alive(nursery)


def test_a_child_that_is_asked_to_stop_is_not_the_captures_fault(pipe):
    with held(pipe) as (_, child, scoring):
        os.kill(child, signal.SIGTERM)
        assert isinstance(scoring.exception(), ScoringInterrupted)


def test_a_killed_nursery_is_not_the_captures_fault(pipe):
    with held(pipe) as (nursery, _, scoring):
        os.kill(nursery, signal.SIGKILL)
    assert isinstance(scoring.exception(), ScoringInterrupted)


def test_a_nursery_that_died_idle_is_replaced(pipe, genuine):
    with held(pipe) as (nursery, _, _):
        pass
    os.kill(nursery, signal.SIGKILL)
    os.waitid(os.P_PID, nursery, os.WEXITED | os.WNOWAIT)
    with pytest.raises(CaptureError, match="not a WebM or MP4"):
        score_isolated(genuine[1], genuine[1])


def test_the_deadline_ends_the_child(pipe):
    with held(pipe):
        pass  # So that the deadline below is not spent on imports.
    with held(pipe, deadline_seconds=2) as (_, child, scoring):
        assert scoring.exception().code == "decoder_timed_out"
        wait_for(lambda: not is_alive(child), timeout=3)


def test_both_die_with_their_worker(pipe):
    code = "import sys, pathlib, scoring.isolation as i; p = pathlib.Path(sys.argv[1])"
    command = [sys.executable, "-c", f"{code}; i.score_isolated(p, p)", pipe]
    with subprocess.Popen(command) as worker, pipe.open("wb"):
        family = nursery_and_child(worker.pid)
        worker.kill()
        wait_for(lambda: not any(map(is_alive, family)), timeout=20)
