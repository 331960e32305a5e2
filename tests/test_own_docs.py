"""Our own manual passes, with every rule on. Quoted slips are exempted where they stand."""

import pytest

from support import ROOT, purview

PAPERS = "docs/papers.md"


@pytest.fixture(scope="module")
def findings():
    result = purview("check", "README.md", "CONTRIBUTING.md", "docs", cwd=ROOT)
    assert result.returncode == (1 if result.stdout else 0), result.stderr
    return result.stdout.splitlines()


def test_the_manual_has_no_findings(findings):
    assert [line for line in findings if not line.startswith(PAPERS)] == []


@pytest.mark.xfail(strict=True, reason='false alarms, as on "so fewer pairs also means" and "The 78 commonest stored"')
def test_the_page_on_the_papers_has_no_findings(findings):
    assert [line for line in findings if line.startswith(PAPERS)] == []
