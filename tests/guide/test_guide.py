import re
import subprocess
import sys

from tests.support.server import CHECKOUT


def test_the_guide_runs_from_key_to_verified_webhook(veraproof, environment):
    guide = (CHECKOUT / "docs/integration.md").read_text(encoding="utf-8")
    script = "\n".join(re.findall(r"```python\n(.*?)```", guide, re.DOTALL))
    run = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=180
    )
    assert run.returncode == 0, run.stderr
    assert "Test event delivered: True" in run.stdout
    assert "session.completed for u-1042 in sandbox" in run.stdout
    assert "Verdict: pass" in run.stdout
    assert "whsec_" not in veraproof.output
