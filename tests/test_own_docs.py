"""Our own manual passes, with every rule on. Quoted slips are exempted where they stand."""

from support import ROOT, purview


def test_the_manual_has_no_findings():
    result = purview("check", "README.md", "CONTRIBUTING.md", "docs", cwd=ROOT)
    assert (result.returncode, result.stdout) == (0, "")
