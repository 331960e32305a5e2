"""What holds in every syntax, tried on the documents in tests/samples, which are named for theirs."""

import keyword
import random

import pytest

from grades import SYNTAXES, assert_parts_agree, fixed, planted
from purview.markup.syntaxes import Part
from real_parsers import parse
from support import ROOT

SAMPLES = sorted((ROOT / "tests/samples").iterdir())
each_sample = pytest.mark.parametrize(
    ("syntax", "text"),
    [(path.name.partition(".")[0], path.read_text()) for path in SAMPLES],
    ids=[p.name for p in SAMPLES],
)


@each_sample
def test_fixing_planted_slips_changes_nothing_but_prose(checker, syntax, text):
    before = [planted(text, seed, keyword.kwlist if syntax == "python" else ()) for seed in range(25)]
    after = [fixed(checker, syntax, version) for version in before]
    compared = 0
    for old, new, was, now in zip(before, after, parse(syntax, before), parse(syntax, after), strict=True):
        if was:
            assert now and was.shape == now.shape, [
                pair for pair in zip(old.split("\n"), new.split("\n"), strict=False) if pair[0] != pair[1]
            ]
            compared += old != new
    assert compared >= 5


@each_sample
def test_a_part_reads_as_the_whole_does(syntax, text):
    if syntax not in SYNTAXES:
        pytest.skip("an editor sends a program as `code`")
    assert assert_parts_agree(syntax, text) >= 3


@each_sample
def test_any_text_keeps_its_length_and_gains_no_letter(syntax, text):
    generator = random.Random(syntax)
    for _ in range(300):
        starts = [generator.randrange(len(text)) for _ in range(generator.randint(0, 12))]
        scrambled = "".join(text[start : start + generator.randint(1, 40)] for start in starts)
        scrambled = scrambled.replace("\n", generator.choice(["\n", "\n", "\r\n", "\r"]))
        part = Part(*(generator.random() < 0.5 for _ in range(2)))
        prose = SYNTAXES[syntax].read(scrambled, part=part).prose
        assert all(new == old for old, new in zip(scrambled, prose, strict=True) if new.isalnum())
