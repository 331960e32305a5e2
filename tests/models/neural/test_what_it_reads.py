"""What the model is shown, and what is made of its predictions, with a model that expects what it is told to."""

import msgpack
import pytest

from purview.engine.checker import Checker
from purview.neural.interface import Prediction
from purview.serve.requests import Requests
from purview.view.surroundings import MOST_BEFORE
from support import US, answer


class Expects:
    """It knows one text by heart, and finds each word of any other unlikely."""

    def __init__(self, text=""):
        self.text, self.prefixes, self.tried = text, [], []

    def _score(self, prefix, text):
        return -0.1 if (prefix + text) in self.text else -12.0 * len(text.split()) ** 0.5

    def predict(self, prefix, pieces, ahead, least):
        self.prefixes.append(prefix)
        following = self.text[len(prefix) :].split()[:1] if self.text.startswith(prefix) else []
        scores = [[self._score(prefix + "".join(pieces[:n]), piece)] for n, piece in enumerate(pieces)]
        return Prediction(scores, {word.strip(".,"): -0.1 for word in following})

    def score(self, prefix, continuations):
        self.tried.append(continuations)
        return [self._score(prefix, text) for text in continuations]


def checker_with(pack, model, is_thorough=True):
    checker, rescorers = Checker(personal=False, pack=pack), {}
    checker.model.rescorer = lambda pipeline: rescorers.setdefault(pipeline, pipeline.rescorer(model, is_thorough))
    return checker


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        pytest.param(
            "The river was deep, so we crossed by the fridge at noon.",
            "bridge",
            marks=pytest.mark.xfail(strict=True, reason="it is proposed and tried, but the first score holds it back"),
        ),
        ("They fought hard, whom we all thought was brave.", "which"),
        ("She asked me I had seen her keys.", "if I"),
    ],
)
def test_it_proposes_what_it_expected(pack, typed, meant):
    wrong = {"bridge": "fridge", "which": "whom", "if I": "I"}[meant]
    model = Expects(typed.replace(f" {wrong} ", f" {meant} "))
    found = list(checker_with(pack, model).window(US).findings(typed))
    assert [(finding.text, finding.suggestions[0]) for finding in found] == [(wrong, meant)]


def test_what_it_expected_is_not_proposed_unless_it_is_a_plausible_slip(pack):
    model = Expects("We crossed by the ferry at noon.")
    assert list(checker_with(pack, model).window(US).findings("We crossed by the bridge at noon.")) == []
    assert not any("ferry" in text for texts in model.tried for text in texts)


def test_it_has_no_say_in_a_matter_of_dialect(pack):
    model = Expects(text := "You should practice the piano every day.")
    found = checker_with(pack, model).window(US.updated({"dialect": "en_GB"})).findings(text)
    assert [finding.suggestions[0] for finding in found] == ["practise"]


class Favours:
    """It finds any text with this word in it likelier by so many nats."""

    def __init__(self, word, nats):
        self.word, self.nats = word, nats

    def score(self, prefix, continuations):
        return [-30.0 + self.nats * (self.word in text) for text in continuations]


def test_it_is_not_asked_about_a_missing_apostrophe_that_is_sure(pack):
    text = "He said that he wont be able to come."
    (found,) = checker_with(pack, Favours("wont", 20)).window(US.as_if_typed()).findings(text)
    assert found.suggestions[0] == "won't" and found.auto


def test_a_slight_doubt_does_not_stop_a_correction_that_was_sure(pack):
    text, settings = "We will send the mesage to you tomorrow.", US.as_if_typed()
    thresholds = Checker(personal=False, pack=pack).pipeline(US).language.judge.classifiers["neural-nonword"].thresholds
    by_doubt = [
        checker_with(pack, Favours("message", nats / 2)).window(settings).findings(text) for nats in range(-30, 30)
    ]
    found = [finding for findings in by_doubt for finding in findings]
    assert any(one.auto and one.probability < thresholds.auto for one in found)
    doubted = [one for one in found if one.probability < thresholds.agreed]
    assert doubted and not any(one.auto for one in doubted)


def test_no_candidate_is_scored_in_text_that_it_predicted(pack):
    model = Expects(text := "They went from there to the old house, and then on to the sea.")
    assert list(checker_with(pack, model).window(US).findings(text)) == []
    assert len(model.prefixes) == len(text.split()) and model.tried == []


def test_it_reads_earlier_paragraphs_as_they_were_meant_and_without_their_markup(pack):
    model = Expects()
    text = "# A title\n\nI recieve **bold**\nmail from `some code`.\n\nIt’s here now."
    list(checker_with(pack, model).window(US).findings(text, "markdown"))
    assert model.prefixes[-1] == "A title\nI receive bold mail from X.\nIt's here"


def test_unless_it_is_thorough_it_reads_only_the_sentences_with_a_doubt_in_them(pack):
    clean = "They went to the old house in the morning. " * 5
    model = Expects("The parcel came from Spain.")
    found = (
        checker_with(pack, model, is_thorough=False).window(US).findings(f"{clean}The parcel came form Spain. {clean}")
    )
    assert [finding.suggestions[0] for finding in found] == ["from"]
    assert model.prefixes == ["The parcel came"]


@pytest.mark.parametrize("syntax", ["plain", "markdown", "latex"])
def test_it_reads_the_same_words_whatever_the_lines_end_in(pack, syntax):
    text = "".join(f"We walked on to the {number}th\nhouse, and sat down.\n\n" for number in range(4, 64))
    models = {ending: Expects() for ending in ("\n", "\r\n", "\r", " \n", "\t \r\n")}
    for ending, model in models.items():
        list(checker_with(pack, model).window(US).findings(text.replace("\n", ending), syntax))
        assert model.prefixes == models["\n"].prefixes
    assert not models["\n"].prefixes[-1].startswith("We walked on to the 4th")


def test_in_a_long_text_the_start_of_what_it_reads_seldom_moves(pack):
    model, text = Expects(), " ".join(f"This is line {n} of the text." for n in range(200))
    list(checker_with(pack, model).window(US).findings(text))
    assert max(map(len, model.prefixes)) <= MOST_BEFORE and min(map(len, model.prefixes[100:])) > 250
    assert len({prefix[:40] for prefix in model.prefixes[100:]}) <= 7


def test_while_typing_it_reads_further_back_than_an_event_carries_but_never_stale_text(pack):
    model, text = Expects(), ""
    requests = Requests(checker_with(pack, model), US)

    def type_in(at, new):
        nonlocal text
        text = text[:at] + new + text[at:]
        start = text.rfind(" ", 0, max(0, len(text) - 100)) + 1
        event = {"v": 1, "type": "word", "buffer": 1, "start": start, "text": text[start:], "wait": True}
        answer(requests, msgpack.packb(event | {"edits": [{"at": at, "ins": new, "by": "typed"}]}))

    for word in " ".join(f"This is line {n} of the text." for n in range(15)).split():
        type_in(len(text), word + " ")
    assert model.prefixes[-1].startswith("This is line 0 of") and len(model.prefixes[-1]) > 350
    type_in(5, "one ")
    type_in(len(text), "And here we end it. ")
    assert model.prefixes[-1] in text


def test_every_word_of_a_long_region_is_rescored(pack):
    model = Expects()
    requests = Requests(checker_with(pack, model), US)
    text = " ".join(f"Line {n} has {n + 1} words." for n in range(200))
    answer(requests, {"v": 1, "type": "region", "buffer": 1, "text": text})
    answer(requests, {"v": 1, "type": "region", "buffer": 2, "text": "The end.", "wait": True})
    assert len(model.prefixes) == 3 * 200 + 2
