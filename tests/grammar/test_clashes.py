"""The parse's proposer and witness, without the judge."""

import re

import pytest

from builder.rulecounts import count_uses
from purview import paths
from purview.engine.settings import Settings
from purview.evaluate.annotated import Error, Record
from purview.evaluate.parse_alone import measure_parse_alone
from purview.languages.english.evidence import WITNESSES
from purview.languages.english.grammar.parser import Parser
from purview.languages.english.propose import PROPOSERS
from purview.languages.english.resources import Resources
from purview.memory.document import DocumentMemory
from purview.text.tokens import Kind, Token
from purview.view import Candidate, Options, Proposal, View


@pytest.fixture(scope="module")
def resources(pack):
    return Resources(pack, Settings().of_language)


@pytest.fixture(scope="module")
def proposer(resources):
    return PROPOSERS["agreement"](resources)


def view_of(resources, marked):
    """A view of one sentence, with the word after * in focus and three more in sight."""
    text, memory, vocabulary = marked.replace("*", ""), DocumentMemory(), resources.vocabulary
    words, position = [vocabulary.word(Token(Kind.STOP, 0, 0, ""), "", memory)], 0
    for token in resources.pack.tokenizer.tokens(text):
        words.append(vocabulary.word(token, text[position : token.start], memory))
        position = token.end
    focus = max(index for index, word in enumerate(words) if word.token.start == marked.index("*"))
    return View(words[: focus + 4], focus, words[focus], memory, encoding=resources.cloze.read([words])[0])


@pytest.mark.parametrize(
    ("sentence", "origin"),
    [
        ("Most farms [hasn't>haven't] sold any wool.", "agreement"),
        ("The keys to the cellar [is>are] on the hook.", "agreement"),
        ("People who live near the river [pays>pay] more for insurance.", "agreement"),
        ("A story about the hills [don't>doesn't] interest Laura.", "agreement"),
        ("The cashier who questioned the dancers [were>was] smiling.", "agreement"),
        ("The list of files that we changed [are>is] long.", "agreement"),
        ("The boxes (all from the old house) [is>are] empty.", "agreement"),
        ("The well-known women [has>have] left.", "agreement"),
        ("Gerald [haven't>hasn't] noticed the waiters.", "agreement"),
        ("One of the boxes [are>is] empty.", "agreement"),
        ("We need a driver who [know>knows] the city.", "agreement"),
        ("There [is>are] three reasons for this.", "agreement"),
        ("[Does>Do] the children like it?", "agreement"),
        ("Marla likes [these>this] ugly sweater.", "agreement"),
        ("We thanked all of these tired [nurse>nurses].", "number"),
        ("It does not [worked>work] at all.", "verb-form"),
        ("How does the pump [works>work]?", "verb-form"),
        ("When did the shop [moved>move]?", "verb-form"),
        ("She has [wrote>written] a book.", "verb-form"),
        ("They want to [goes>go] home.", "verb-form"),
        ("The [hid>hidden] treasure was large.", "verb-form"),
        ("Ann [broken>broke] the cup.", "verb-form"),
        ("She is taller [that>than] her brother.", "word-form"),
        ("Give it to [I>me] now.", "word-form"),
        ("[Them>They] are here.", "word-form"),
    ],
)
def test_the_right_form_is_offered_and_then_left_alone(resources, proposer, sentence, origin):
    before, wrong, right, after = re.split(r"[\[>\]]", sentence)
    offered = {p.replacement: p for p in proposer.propose(view_of(resources, f"{before}*{wrong}{after}"))}
    assert offered[right].origin == origin
    assert offered[right].is_from_rule == (origin == "agreement") != offered[right].always_scored
    assert not list(proposer.propose(view_of(resources, f"{before}*{right}{after}")))


@pytest.mark.parametrize(("sentence", "past"), [("I *seen it.", "saw"), ("He *done it yesterday.", "did")])
def test_a_bare_participle_becomes_the_past_tense(resources, proposer, sentence, past):
    assert [proposal.replacement for proposal in proposer.propose(view_of(resources, sentence))] == [past]


@pytest.mark.parametrize(
    "sentence",
    [
        "A lot of people *are here.",
        "The cat and the dog *are here.",
        "The staff *are on holiday.",
        "If it *were true, we would know.",
        "We insist that he *leave the room.",
        "Let the dog *run in the garden.",
        "It is a list of names that *is very long.",
        "The *farms hasn't sold any wool.",
        "It moves the read/*write head.",
    ],
)
def test_no_form_is_offered(resources, proposer, sentence):
    assert not list(proposer.propose(view_of(resources, sentence)))


def features(witness, resources, sentence, meant):
    view = view_of(resources, sentence)
    candidate = Candidate(Proposal(view.focus, view.focus + 1, meant, "near-word", 5.0), (meant,))
    witness.add_features(Options(view, [candidate]))
    return candidate.features


def test_the_witness_tells_mending_a_clash_from_making_one(resources):
    witness = WITNESSES["parse"](resources)
    mends = features(witness, resources, "The keys to the cellar *is here.", "are")
    makes = features(witness, resources, "The door to the cellars *is here.", "are")
    assert mends["parse: resolves a clash"] and not mends["parse: makes a clash"]
    assert makes["parse: makes a clash"] and not makes["parse: resolves a clash"]


def test_features_do_not_depend_on_what_was_parsed_before(resources):
    sentence, used = "The keys to the cellar *is here.", WITNESSES["parse"](resources)
    for other in ("The keys to the door *is lost.", "It is a long way from here to the old town, *is it not?"):
        features(used, resources, other, "are")
    assert features(used, resources, sentence, "are") == features(
        WITNESSES["parse"](resources), resources, sentence, "are"
    )


def test_measuring_the_parse_alone(pack):
    wrong = Record("The keys to the cellar is here.", [Error(23, 25, "are", "realword")])
    unlabelled = Record("Most farms hasn't sold any wool.", [])
    figures = measure_parse_alone(pack, {"few": [wrong, unlabelled, Record("It works.", [])]})["parse, few"]
    assert (figures["errors in scope"], figures["true errors"], figures["false errors"]) == (1, 1, 1)


def test_counting_makes_the_sample_likelier(pack):
    sentence = ["she", "has", "written", "to", "them", "."]

    def parser_with(counts):
        return Parser(paths.RULES, pack.lexicon, pack.tags.ranked, counts)

    counts = count_uses(parser_with({}), [sentence] * 10)
    assert counts["rules"]["Plain"] == pytest.approx({"Subject[sg]": 10}, abs=0.5)
    rules_only = {"rules": counts["rules"]}
    assert parser_with(rules_only).parse(sentence)[1].cost < parser_with({}).parse(sentence)[1].cost - 5


@pytest.mark.parametrize(
    ("sentence", "is_fragment"),
    [
        ("Because the shop was *closed.", True),
        ("Although we tried very *hard.", True),
        ("Because it rained the game *stopped.", False),
        ("Although it was late we went *on.", False),
        ("Because of the rain we *left.", False),
    ],
)
def test_a_fragment_has_no_main_clause(resources, sentence, is_fragment):
    assert bool(list(PROPOSERS["fragments"](resources).propose(view_of(resources, sentence)))) == is_fragment
