"""The findings on a few pages of our own prose, so that a new false alarm shows in a diff.

Only slips.txt has errors in it. After a change that was meant, run this with UPDATE_SNAPSHOT=1.
"""

import os

from support import ROOT, json_rows, purview

SNAPSHOT = ROOT / "tests/pages/findings.snapshot"


def line_for(row):
    offer = f" -> {row['suggestions'][0]}" if row["suggestions"] else ""
    return f"{row['path']}:{row['line']}: {row['text']}{offer} [{row['rule']}]{' auto' * row['auto']}\n"


def test_the_findings_are_as_they_were():
    rows = json_rows(purview("check", "--format=json", "--dialect=en_US", ".", cwd=SNAPSHOT.parent).stdout)
    found = "".join(map(line_for, rows))
    if os.environ.get("UPDATE_SNAPSHOT"):
        SNAPSHOT.write_text(found)
    assert found == SNAPSHOT.read_text()
