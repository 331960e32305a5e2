"""What the neural language model makes of a word, and of each candidate.

Reading the text as it stands costs little: it gives the surprisal of the word and of those after it, and the words that
were expected. Rescoring the text with each candidate in its place costs far more.
"""

from math import tanh
from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.context.surprisal import excess_surprisals, words_read
from purview.languages.english.models import WordModel
from purview.lexicon.tuning import tuned
from purview.neural.interface import LanguageModel, Predictor
from purview.text.letters import fold
from purview.view import Candidate, Features, Options, View

_TUNED = tuned("neural")
_FOLLOWERS = ("next word", "second word after", "third word after")


def _prefix_and_space(view: View, start: int) -> tuple[str, str]:
    """Returns the text before `start`, and apart from it any final space, with which the next token must begin."""
    text = view.surroundings.before(start)
    return text.removesuffix(" "), " " if text.endswith(" ") else ""


def _ends(view: View, index: int) -> list[int]:
    """Returns where each word that the model scores ends in the text, from this index on."""
    return [word.token.end for word in words_read(view, index)]


def with_prediction(model: LanguageModel, view: View) -> View:
    """Adds the model's log probabilities for the focus and the words after it, if the model can give them."""
    if not isinstance(model, Predictor):
        return view
    text, ends, start = view.surroundings, _ends(view, view.focus), view.word.token.start
    prefix, space = _prefix_and_space(view, start)
    word, *followers = map(text.between, [start, *ends], ends)
    prediction = model.predict(prefix, [space + word, *followers], text.ahead(ends[-1]), _TUNED.least_expected)
    if not space:
        # The expected words are those that could follow a space.
        prediction = prediction._replace(words={})
    return view._replace(prediction=prediction)


class Surprisal(Component):
    """Turns the view's prediction into features. All but the excesses are log probabilities, and so are negative."""

    words: WordModel

    def add_features(self, options: Options) -> None:
        view = options.view
        if not view.prediction:
            return
        # For each word, the log probabilities of its tokens.
        own, *followers = view.prediction.scores
        next_word = followers[0] if followers else []
        expected = view.prediction.words
        for name, scores in zip(_FOLLOWERS, followers, strict=False):
            options.keep[f"surprisal: {name}"] = sum(scores)
        own_excess, *later_excesses = excess_surprisals(view, self.words)
        options.keep |= {
            "surprisal: excess": own_excess,
            "surprisal: excess in the next word": later_excesses[0] if later_excesses else 0,
            "surprisal: most excess after": max(later_excesses, default=0),
            "surprisal: the word": sum(own),
            "surprisal: the word and the next": sum(own) + sum(next_word),
            "surprisal: its first token": own[0] if own else 0,
            "surprisal: its later tokens": sum(own[1:]),
            "surprisal: its tokens": len(own),
            "surprisal: the word, by the letter": sum(own) / len(view.word.key),
            "surprisal: first token of the next word": next_word[0] if next_word else 0,
            "surprisal: the likeliest word": max(expected.values(), default=_TUNED.least_expected),
        }
        for candidate in options.candidates:
            replacement = candidate.proposal.replacement
            if not replacement or candidate.proposal.start != view.focus:
                continue
            first_word, _, _ = replacement.partition(" ")
            if score := expected.get(first_word):
                candidate.features["surprisal: expected"] = score - _TUNED.least_expected
                candidate.features["surprisal: lead"] = score - sum(own)


class _Scores(NamedTuple):
    """The log probability of one wording, read up to each of three ends."""

    # To the end of the purview, to the last word that any candidate changes, and to the word after that.
    whole: float
    own_words: float
    with_next_word: float


class Rescoring:
    """Has the model score the text with each candidate in place, and gives each its gains over the text as written."""

    def __init__(self, model: LanguageModel) -> None:
        self._model = model

    def add_features(self, options: Options) -> None:
        candidates = [candidate for candidate in options.candidates if candidate.proposal.replacement is not None]
        if not candidates:
            return
        as_written, *as_changed = self._scores(options.view, candidates)
        for index, (candidate, scores) in enumerate(zip(candidates, as_changed, strict=True)):
            others = as_changed[:index] + as_changed[index + 1 :]
            best_other = max((other.whole for other in others), default=as_written.whole)
            candidate.features |= _gains(scores, as_written, best_other)
            if only_adds_apostrophe(options.view, candidate):
                candidate.features["rescoring: blind to a missing apostrophe"] = 1
        best_gain = max(candidate.features["rescoring: gain"] for candidate in candidates)
        options.keep["rescoring: the best gain"] = best_gain

    def _scores(self, view: View, candidates: list[Candidate]) -> list[_Scores]:
        """Returns the scores of the text as written, and then with each candidate."""
        text = view.surroundings
        spans = [view.span(*candidate.proposal.indexes) for candidate in candidates]
        start, own_end = min(low for low, _ in spans), max(high for _, high in spans)
        later_ends = _ends(view, max(candidate.proposal.end for candidate in candidates)) or [own_end]
        # In the order of the fields of `_Scores`.
        ends = later_ends[-1], own_end, later_ends[0]
        prefix, space = _prefix_and_space(view, start)
        texts = [space + text.between(start, end) for end in ends]
        for candidate, (low, high) in zip(candidates, spans, strict=True):
            changed = f"{space}{text.between(start, low)}{candidate.proposal.replacement}"
            texts += [changed + text.between(high, end) for end in ends]
        scores = self._model.score(prefix, texts)
        return [_Scores(*scores[first : first + len(ends)]) for first in range(0, len(scores), len(ends))]


def only_adds_apostrophe(view: View, candidate: Candidate) -> bool:
    """Whether it does no more than that. The model has read "I cant" and "its good" too often to find them odd."""
    typed = fold(view.surroundings.between(*view.span(*candidate.proposal.indexes)))
    meant = fold(candidate.proposal.replacement or "")
    return "'" in meant and meant.replace("'", "") == typed


def _gains(scores: _Scores, as_written: _Scores, best_other: float) -> Features:
    """Returns a candidate's features. `best_other` is the highest whole score that it competes with."""
    gain = _bounded(scores.whole - as_written.whole)
    own_gain = _bounded(scores.own_words - as_written.own_words)
    return {
        "rescoring: gain": gain,
        "rescoring: first few nats of gain": _TUNED.few_nats * tanh(gain / _TUNED.few_nats),
        "rescoring: gain in its own words": own_gain,
        "rescoring: gain with the next word": _bounded(scores.with_next_word - as_written.with_next_word),
        "rescoring: gain in what follows": gain - own_gain,
        "rescoring: its own words": scores.own_words,
        "rescoring: what follows": scores.whole - scores.own_words,
        "rescoring: lead over the others": _bounded(scores.whole - best_other),
    }


def _bounded(gain: float) -> float:
    return float(max(-_TUNED.most_gain, min(gain, _TUNED.most_gain)))
