from axe_playwright_python.sync_playwright import Axe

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
    return overflow(page) + [
        f"{violation['id']}: {node['html']}"
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
