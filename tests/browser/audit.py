from tests.browser.axe import serious_findings

OVERFLOW = """() => [...document.querySelectorAll("main *:not(svg *)")]
  .filter((element) => {
    const { left, right } = element.getBoundingClientRect();
    return left < 0 || right > document.documentElement.clientWidth;
  })
  .map((element) => `overflow: ${element.outerHTML.slice(0, 80)}`)"""


def overflow(page):
    return page.evaluate(OVERFLOW)


def audit(page):
    """Whatever sticks out sideways, and axe's serious findings."""
    return overflow(page) + serious_findings(page)
