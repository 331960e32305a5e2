"""Our own manual, checked with every rule on. Quoted slips are exempted where they stand.

Its known false alarms are in a baseline, so that a new one shows. After a refit, read those and then note them with:

    purview check --no-neural --write-baseline tests/docs.baseline README.md CONTRIBUTING.md docs
"""

import pytest

from support import ROOT, purview

MANUAL = "README.md", "CONTRIBUTING.md", "docs"


def test_the_manual_has_no_new_findings():
    result = purview("check", "--baseline", "tests/docs.baseline", *MANUAL, cwd=ROOT)
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.xfail(strict=True, reason="about one word in a thousand draws a false alarm")
def test_the_manual_has_no_findings():
    result = purview("check", *MANUAL, cwd=ROOT)
    assert (result.returncode, result.stdout) == (0, "")
