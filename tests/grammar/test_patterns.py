import re

import pytest

from purview import paths
from purview.errors import PurviewError
from purview.evaluate.examples import failures
from purview.grammar.rulebook import all_rules
from support import US, assert_case, findings, purview

RULES = all_rules(paths.RULES)
CHANGE = re.compile(r"\[[^][]*?(?:→|->)([^][]*)\]")


def words(sentence):
    return re.findall(r"\w+", sentence.lower())


def test_there_are_enough_rules_and_each_has_its_examples():
    correcting = [rule for rule in RULES if rule.corrections != ["ok"]]
    assert len(correcting) >= 200
    assert all(rule.must_fix for rule in correcting) and all(rule.must_allow for rule in RULES)


def test_each_rule_allows_more_than_its_own_corrected_examples():
    """A corrected example has lost the error that the rule looks for, so even a careless rule would pass it."""

    def has_look_alike(rule):
        corrected = [words(CHANGE.sub(r"\1", example)) for example in rule.must_fix]
        return any(words(example) not in corrected for example in rule.must_allow)

    assert [rule.id for rule in RULES if not has_look_alike(rule)] == []


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_examples(checker, rule):
    assert list(failures(checker, US.updated({"rules-on": "all"}), rule)) == []


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="the pattern also matches this correct sentence")
@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        ("there-own", "Most people there own a car."),
        ("looses", "The archer looses an arrow."),
        ("loosing", "They were accused of loosing the dogs on the crowd."),
        ("be-effected", "The change was effected by a simple vote."),
        ("singular-subject", "A small chemical works is nearby."),
        ("uncounted-plural", "Climate feedbacks amplify the warming."),
        ("uncounted-plural", "The bank sends remittance advices by mail."),
        ("article-owner", "Click the My Account button."),
        ("article-owner", "They said the Our Father together."),
        ("two-articles", "She got an A the second time."),
        ("as-comparative", "The road is described as safer as a result."),
        ("as-comparative", "Prices are seen as higher as a result."),
        ("same-than", "More of them stayed the same than improved."),
        ("same-than", "I would rather stay the same than change for them."),
        ("cant-hardly", "You can't barely pass and expect a prize."),
        ("interested-on", "I was interested for a while."),
        ("interested-on", "She was interested on behalf of a client."),
        ("consist-from", "The diet consists on average of two meals."),
        ("consist-from", "The board consisted from the start of five members."),
        ("derived-of", "The word is derived of course from Latin."),
        ("afraid-from", "I was scared from the start."),
        ("afraid-from", "The birds were scared from the field."),
        ("proud-for", "We were very proud on the day she graduated."),
        ("similar-with", "The results were similar with the new method."),
        ("similar-with", "The two are similar as a rule."),
        ("different-of", "This one is different of course."),
        ("according-with", "She acted in a manner according with her beliefs."),
        ("go-to-abroad", "She has no one to talk to abroad."),
        ("go-to-abroad", "Which school did you go to abroad?"),
        ("in-touch-of", "We will stay in touch of course."),
        ("on-top-on", "Our team came out on top on the final day."),
        ("modal-past", "Those who knew they could went home."),
        ("modal-past", "You can saw it in half."),
        ("modal-adjective", "Make the will available to the heirs."),
        ("modal-adjective", "Is free will possible?"),
        ("do-s", "Anyone who doesn't is welcome to leave."),
        ("do-s", "Whoever doesn't pays a fine."),
        ("do-not-s", "Anyone who does not is welcome to leave."),
        ("did-past", "Those who didn't went home."),
        ("have-past", "The money they had went on rent."),
        ("have-past", "The dog we had ran away."),
        ("have-past", "The luck we have came late."),
        ("have-past", "The trouble you have began in May."),
        ("modal-have-past", "The shop may have saw blades."),
        ("modal-have-past", "Any doubts you may have began long ago."),
        ("be-past", "Whoever it was took my coat."),
        ("be-plain", "It should be give and take."),
        ("be-plain", "The motto could be make do and mend."),
        ("be-plain", "It must be write protected."),
        ("been-plain", "What more can a human being ask?"),
        ("be-agree", "We are agreed that it must stop."),
        ("to-past", "Anyone who wants to is welcome."),
        ("to-past", "Those who wanted to went home."),
        ("missing-to", "The tools you need have arrived."),
        ("missing-to", "All you need do is ask."),
        ("able-to", "Those who are able pay more."),
        ("able-to", "Those who are able bring food."),
        ("look-forward", "He looked forward to see who was driving."),
        ("suggest-to", "The route I suggested to avoid traffic was closed."),
        ("preposition-verb", "Those who go without learn to be careful."),
        ("preposition-verb", "You can build it without make."),
        ("preposition-verb", "No deal is made without give and take."),
        ("let-to", "We own two flats and let them to pay the mortgage."),
        ("make-to", "We made them to last."),
        ("make-to", "They make them to order."),
        ("i-born", "Was I born in the morning?"),
        ("i-born", "Why was I born in Peru?"),
        ("be-belong", "All they want to do is belong to a team."),
        ("be-belong", "Whatever it is belongs to me."),
    ],
)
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
