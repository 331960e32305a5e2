"""Tuned numbers live in data."""

import re
import tomllib

from purview import paths
from support import ROOT

TUNING = (paths.RULES / "tuning.toml").read_text()
SOURCES = {path: path.read_text() for path in (ROOT / "daemon").rglob("*.py")}


def test_every_number_says_what_it_trades_and_is_used():
    assert all("  # " in line for line in TUNING.splitlines() if re.match(r"\w+ = ", line))
    used = {
        (section, key)
        for source in SOURCES.values()
        for name, section in re.findall(r'(\w+) = tuned\("(\w+)"\)', source)
        for key in re.findall(rf"\b{name}\.(\w+)", source)
    }
    assert used == {(section, key) for section, table in tomllib.loads(TUNING).items() for key in table}


def test_no_proposer_or_witness_has_a_fraction_of_its_own():
    own = [
        f"{path.name}: {number}"
        for path, source in SOURCES.items()
        if path.parent.name in ("propose", "evidence", "view", "context", "vocabulary", "english")
        and path.name != "verdicts.py"
        for number in re.findall(r"(?<![\w.])\d+\.\d+", source)
        if float(number) not in (0, 1)
    ]
    assert not own
