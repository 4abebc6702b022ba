"""Pages built on another project's style sheets also keep still when the visitor asks."""

import pytest

FADING = """() => [...document.querySelectorAll("body *")]
  .filter((element) => /[1-9]/.test(getComputedStyle(element).transitionDuration)).length"""


@pytest.mark.parametrize(
    ("path", "last_drawn"),
    [("/admin/accounts/tenant/", "#result_list"), ("/api/v1/docs", ".opblock")],
)
def test_nothing_fades_under_reduced_motion(open_dashboard, master, path, last_drawn):
    page = open_dashboard(master, reduced_motion="no-preference")
    page.goto(path)
    page.locator(last_drawn).first.wait_for()
    assert page.evaluate(FADING) > 0

    page.emulate_media(reduced_motion="reduce")

    assert page.evaluate(FADING) == 0
