"""The checks that every page of the dashboard must pass."""

import os
from pathlib import Path

from tests.browser.axe import serious_findings

# Each theme is audited once, for its contrast, and each width once, for its layout.
AUDITED = ((375, "dark"), (1280, "light"))
ONLY_PICTURED = ((375, "light"), (1280, "dark"))
OVERFLOW = """() => {
  const width = document.documentElement.clientWidth;
  const scrolls = (box) => box && box.tagName !== "MAIN"
    && (getComputedStyle(box).overflowX !== "visible" || scrolls(box.parentElement));
  const found = [...document.querySelectorAll("main *:not(svg *)")]
    .filter((element) => {
      const { left, right } = element.getBoundingClientRect();
      return (left < -1 || right > width + 1) && !scrolls(element.parentElement);
    })
    .map((element) => `overflow: ${element.outerHTML.slice(0, 100)}`);
  if (document.documentElement.scrollWidth > width) found.push("the page scrolls sideways");
  return found;
}"""


def review(page, name):
    """Fail on a serious axe finding, a console or CSP error, or anything that sticks out."""
    folder = os.environ.get("VERAPROOF_TEST_SCREENSHOTS")
    viewport, findings = page.viewport_size, []
    page.wait_for_load_state()
    for width, theme in AUDITED + (ONLY_PICTURED if folder else ()):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        if folder:
            path = Path(folder) / f"{name}-{width}-{theme}.png"
            page.screenshot(path=path, full_page=True, caret="initial")
        if (width, theme) in AUDITED:
            findings += [f"{width} px, {theme}: {finding}" for finding in _findings(page)]
    page.set_viewport_size(viewport)
    page.emulate_media(color_scheme="null", reduced_motion="null")
    findings += getattr(page, "errors", [])
    assert not findings, "\n".join([name, *findings])


def _findings(page):
    # To preload a sheet's imports, axe would add inline styles, which the policy reports.
    return page.evaluate(OVERFLOW) + serious_findings(page, preload=False)
