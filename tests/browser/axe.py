from axe_playwright_python.sync_playwright import Axe

# Lesser rules are not run, and only violations leave the page: each would double the cost.
SERIOUS = """async (options) => {
  const lesser = axe._audit.rules.filter(({ impact }) => ["minor", "moderate"].includes(impact));
  const rules = Object.fromEntries(lesser.map(({ id }) => [id, { enabled: false }]));
  const { violations } = await axe.run({ ...options, rules, resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} (${node.failureSummary})`));
}"""


def serious_findings(page, **options):
    if not page.evaluate("Boolean(window.axe?.run)"):
        page.evaluate(Axe().axe_script)
    return page.evaluate(SERIOUS, options)
