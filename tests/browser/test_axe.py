from tests.browser.axe import serious_findings

FAULTY = """<html lang="en"><title>Faults</title>
<h1>Faults</h1><h4>A skipped level is only moderate</h4>
<button></button><p style="color: #ddd">Pale</p>"""


def test_the_audit_finds_what_is_serious_each_time(desktop):
    desktop.page.set_content(FAULTY)

    for _ in range(2):
        found = [finding.partition(":")[0] for finding in serious_findings(desktop.page)]
        assert found == ["button-name", "color-contrast"]
