import random

import pytest
from rapidfuzz.distance import OSA

from purview import paths
from purview.errors import PurviewError
from purview.lexicon.graph import LetterGraph
from purview.lexicon.keyboards import Slip
from purview.lexicon.slips import SlipRules, words_near
from purview.lexicon.twolevel import compile_rules
from support import findings

DAMERAU = ("omission", "insertion", "transposition", "substitution")


@pytest.mark.parametrize("errors", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_walk_finds_what_brute_force_finds(seed, errors):
    generator = random.Random(seed)
    words, probes = (
        ["".join(generator.choices("abcd", k=generator.randint(1, 7))) for _ in range(count)] for count in (300, 40)
    )
    rules = SlipRules([p for p in compile_rules(paths.RULES / "errors.rules") if p.rule in DAMERAU], lambda _: 1.0)
    graphs = LetterGraph.of(words), LetterGraph.of(word[::-1] for word in words)
    for typed in probes:
        expected = {word: distance for word in words if 0 < (distance := OSA.distance(word, typed)) <= errors}
        assert words_near(typed, rules, *graphs, errors=errors, budget=errors) == expected


def test_without_the_transposition_rule_swapped_letters_are_not_one_slip(checker, edited_rules):
    text = "We crossed the birdge at dawn."
    assert findings(checker, text, candidates=1)[0].suggestions == ("bridge",)
    changed = edited_rules("errors.rules", "transposition:")
    assert "bridge" not in words_near("birdge", changed.pack.channel("qwerty").all_rules, changed.pack.lexicon.graph)


def test_a_correction_that_no_rule_makes_is_less_likely(checker, edited_rules):
    text, changed = "We crossed the birdge at dawn.", edited_rules("errors.rules", "transposition:")
    assert findings(changed, text)[0].probability < findings(checker, text)[0].probability


def test_a_rules_context_limits_it(tmp_path):
    (tmp_path / "r").write_text("set V = a e\nkc: * - c - * => # - k - V")
    rules, graph = SlipRules(compile_rules(tmp_path / "r"), lambda _: 1.0), LetterGraph.of(["cat", "cot", "scat"])
    assert [list(words_near(typed, rules, graph)) for typed in ("kat", "kot", "skat")] == [["cat"], [], []]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("nonsense", "expected"),
        ("r: * - X - * => * - - *", "set X is not declared"),
        ("r: a => * - b - *", "three parts"),
    ],
)
def test_a_bad_rule_is_reported_with_its_line(tmp_path, rule, message):
    (tmp_path / "r").write_text(f"# comment\n\n{rule}\n")
    with pytest.raises(PurviewError, match=f"r:3: .*{message}"):
        compile_rules(tmp_path / "r")


@pytest.mark.parametrize(
    ("layout", "meant", "near", "far"),
    [
        ("qwerty", "lamp", "kamp", "jamp"),
        ("qwertz", "tub", "zub", "yub"),
        ("azerty", "easy", "zasy", "jasy"),
        ("dvorak", "hand", "dand", "jand"),
        ("colemak", "nice", "hice", "bice"),
    ],
)
def test_a_neighbouring_key_is_a_cheaper_slip(pack, layout, meant, near, far):
    channel = pack.channel(layout)
    assert channel.align(meant, near).slips == (Slip.NEAR_SUBSTITUTION,)
    assert channel.align(meant, near).cost < channel.align(meant, far).cost


def test_the_channel_has_learned_letter_groups_neighbours_and_positions(pack):
    cost = lambda meant, typed: pack.channel("qwerty").align(meant, typed).cost  # noqa: E731
    assert pack.channel("qwerty").align("graphite", "grafite").slips == (Slip.LETTER_GROUP,)
    assert cost("pendant", "pendent") < cost("pandas", "pendas")
    assert cost("blame", "lame") > cost("amble", "amle")
