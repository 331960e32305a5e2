import re

import pytest

from purview import paths
from purview.errors import PurviewError
from purview.evaluate.examples import failures
from purview.languages.english.grammar.rulebook import all_rules
from support import US, assert_case, findings, purview

RULES = all_rules(paths.RULES)
CHANGE = re.compile(r"\[[^][]*?(?:→|->)([^][]*)\]")


def words(sentence):
    return re.findall(r"\w+", sentence.lower())


def test_each_rule_has_examples_to_be_tested_on():
    """Without them `test_examples` would pass whatever the rule did."""
    correcting = [rule for rule in RULES if rule.corrections != ["ok"]]
    assert correcting and [rule.id for rule in correcting if not rule.must_fix] == []
    assert [rule.id for rule in RULES if not rule.must_allow] == []


def test_every_shipped_file_of_rules_is_read():
    files = sorted((paths.RULES / "patterns").glob("*.rules"))
    written = [name for file in files for name in re.findall(r"^(\w[\w-]*):", file.read_text(), re.M)]
    assert written and sorted(written) == sorted(rule.id for rule in RULES)


def test_each_rule_allows_more_than_its_own_corrected_examples():
    """A corrected example has lost the error that the rule looks for, so even a careless rule would pass it."""

    def has_look_alike(rule):
        corrected = [words(CHANGE.sub(r"\1", example)) for example in rule.must_fix]
        return any(words(example) not in corrected for example in rule.must_allow)

    assert [rule.id for rule in RULES if not has_look_alike(rule)] == []


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_examples(checker, rule):
    assert list(failures(checker, US.updated({"rules-on": "all"}), rule)) == []


KNOWN_FALSE_ALARMS = [
    ("there-own", "Most people there own a car."),
    ("be-effected", "The change was effected by a simple vote."),
    ("singular-subject", "A small chemical works is nearby."),
    ("uncounted-plural", "The bank sends remittance advices by mail."),
    ("as-comparative", "The road is described as safer as a result."),
    ("as-comparative", "Prices are seen as higher as a result."),
    ("same-than", "More of them stayed the same than improved."),
    ("same-than", "I would rather stay the same than change for them."),
    ("cant-hardly", "You can't barely pass and expect a prize."),
    ("interested-on", "She was interested on behalf of a client."),
    ("consist-from", "The board consisted from the start of five members."),
    ("afraid-from", "I was scared from the start."),
    ("afraid-from", "The birds were scared from the field."),
    ("proud-for", "We were very proud on the day she graduated."),
    ("similar-with", "The results were similar with the new method."),
    ("similar-with", "The two are similar as a rule."),
    ("according-with", "She acted in a manner according with her beliefs."),
    ("go-to-abroad", "Which school did you go to abroad?"),
    ("on-top-on", "Our team came out on top on the final day."),
    ("modal-past", "You can saw it in half."),
    ("modal-have-past", "The shop may have saw blades."),
    ("be-plain", "The motto could be make do and mend."),
    ("be-plain", "It must be write protected."),
    ("look-forward", "He looked forward to see who was driving."),
    ("preposition-verb", "You can build it without make."),
    ("let-to", "We own two flats and let them to pay the mortgage."),
    ("be-belong", "Whatever it is belongs to me."),
]


@pytest.mark.parametrize("sentence", [sentence for _, sentence in KNOWN_FALSE_ALARMS])
def test_no_known_false_alarm_is_changed_unasked(checker, sentence):
    assert [finding.text for finding in findings(checker, sentence, auto="slips") if finding.auto] == []


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="the pattern also matches this correct sentence")
@pytest.mark.parametrize(("rule", "sentence"), KNOWN_FALSE_ALARMS)
def test_known_false_alarms(checker, rule, sentence):
    """Once a rule is mended, move its sentence from here to an `allow` line."""
    assert f"pattern:{rule}" not in [finding.rule for finding in findings(checker, sentence)]


@pytest.mark.parametrize(
    ("pattern", "matched", "unmatched"),
    [
        ("red # { cat }", "A red old cat.", "A red cat."),
        ("red * { cat }", "Red is, they say, a cat.", "Red is gone. It is a cat."),
        ("red !%* { cat }", "Red is a cat.", "Red is, they say, a cat."),
        ("% { cat } %", "Here, cat.", "Here is a cat."),
        ("the ( big | very old ) { cat }", "See the very old cat.", "See the very cat."),
        ("[ my | his old ] { cat }", "See his old cat.", "See his cat."),
        ("~feed the { cat }", "We fed the cat.", "We saw the cat."),
        ("<JJ> { cat } !<VBZ>", "An old cat ran.", "An old cat sleeps."),
        ("* * * * * * * * big * * * { cat }", "A big old cat.", "It is " + "so very " * 30 + "cat."),
    ],
)
def test_the_language(checker, tmp_path, pattern, matched, unmatched):
    (tmp_path / "my.rules").write_text(f"mine: {pattern} => ?\n  why Because")
    for text, expected in ((matched, ["Because"]), (unmatched, [])):
        found = findings(checker, text, rule_files=str(tmp_path / "my.rules"), precision=0.3)
        assert [finding.message for finding in found if finding.rule == "pattern:mine"] == expected


def test_a_users_rule_corrects_and_any_rule_can_be_switched_off(checker, tmp_path):
    (tmp_path / "my.rules").write_text("plain: { utilize|utilise } @article => use\n  why  Say it plainly")
    assert_case(checker, "We [utilize→use] the tool.", rule_files=str(tmp_path / "my.rules"))
    assert_case(checker, "We went [despite of→despite] the rain.", disable="function-words")
    assert_case(checker, "We went despite of the rain.", disable="function-words", rules_off="despite-of")
    with pytest.raises(PurviewError, match="no rule 'nonesuch'"):
        findings(checker, "", rules_off="nonesuch")


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("just words", "expected"),
        ("r: a b => c", "braces"),
        ("r: ( a { b } => c", "unbalanced"),
        ("r: { @nothing } => c", "'@nothing' is not"),
        ("r: { a } => $2", "names a word"),
        ("r: { a } b c d e => f", "at most 4 words"),
        ("r: " + "( " * 20 + "a" + " )" * 20 + " { b } => c", "nest"),
        ("r: { a } => b", "needs a line of advice"),
        ("modal-of: { a } => b\n why x", "already used"),
    ],
)
def test_a_bad_rule_is_reported_with_file_and_line(tmp_path, rule, message):
    (tmp_path / "my.rules").write_text(f"# Mine\n{rule}\n")
    result = purview("check", "--rule-files", tmp_path / "my.rules", stdin="")
    assert result.returncode == 2 and "my.rules:2: " in result.stderr and message in result.stderr


def test_a_failing_example_is_reported(tmp_path):
    (tmp_path / "my.rules").write_text("mine: { cat } => dog\n why W\n fix A [cow->dog].\n allow It is a cat.")
    result = purview("rules", "test", "--rule-files", tmp_path / "my.rules")
    assert result.returncode == 1 and "does not match" in result.stdout and "2 failed" in result.stdout


def test_a_users_rule_needs_no_look_alike(tmp_path):
    (tmp_path / "my.rules").write_text(
        "plain: { utilize } @article => use\n why W\n fix We [utilize->use] the tool.\n allow We use the tool."
    )
    result = purview("rules", "test", "--rule-files", tmp_path / "my.rules")
    assert result.returncode == 0 and " 0 failed" in result.stdout


def test_an_allowed_example_fails_if_another_rule_changes_it(tmp_path):
    (tmp_path / "my.rules").write_text("mine: { cat } => dog\n why W\n allow We recieve the mail.")
    result = purview("rules", "test", "--rule-files", tmp_path / "my.rules")
    assert result.returncode == 1 and "'recieve' is changed unasked" in result.stdout


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="the right sentence is doubted less, but not below 0.8")
def test_the_context_weighs_a_match(checker):
    def probability(text):
        return max((f.probability for f in findings(checker, text) if f.rule == "pattern:its-adjective"), default=0)

    assert (
        probability("I think its important to go.")
        > 0.9
        > 0.8
        > probability("We like the club and its right to choose.")
    )


@pytest.mark.parametrize(
    "text",
    [
        "They questioned the club and its right to charge a fee.",
        "We doubt its a priori basis.",
        "Its A level results were the best in the town.",
        "Think of a number and its opposite.",
    ],
)
def test_a_match_that_its_context_does_not_bear_out_is_not_changed(checker, text):
    assert not any(finding.auto for finding in findings(checker, text, auto="slips"))


def test_a_users_rule_holds_where_other_writers_would_disagree(checker, tmp_path):
    (tmp_path / "my.rules").write_text("house: { people } => persons\n  why  House style")
    assert_case(checker, "Most [people→persons] like it.", rule_files=str(tmp_path / "my.rules"))
