"""What the neural language model makes of a word, and of each candidate.

A glance at the text as it stands costs little: it shows how surprising the word and its followers are, and which words
were expected. A trial of each candidate in its place costs far more.
"""

from math import tanh

from purview.evidence.features import Candidate, Features, Options
from purview.lexicon.tuning import tuned
from purview.models.neural.interface import LanguageModel, Predictor
from purview.view import Component, View
from purview.view.surprisal import excess_surprisals, words_read

_TUNED = tuned("neural")
_FOLLOWERS = ("next word", "second word after", "third word after")


def _prefix_and_space(view: View, start: int) -> tuple[str, str]:
    """The text before `start`, and apart from it any space that it ends in, since tokens begin with theirs."""
    text = view.surroundings.before(start)
    return text.removesuffix(" "), " " * text.endswith(" ")


def _ends(view: View, index: int) -> list[int]:
    return [word.token.end for word in words_read(view, index)]


def with_prediction(model: LanguageModel, view: View) -> View:
    """The view with what the model foresaw, if it is one that can say."""
    if not isinstance(model, Predictor):
        return view
    text, ends, start = view.surroundings, _ends(view, view.focus), view.word.token.start
    prefix, space = _prefix_and_space(view, start)
    word, *followers = map(text.between, [start, *ends], ends)
    prediction = model.predict(prefix, [space + word, *followers], text.ahead(ends[-1]), _TUNED.least_expected)
    return view._replace(prediction=prediction if space else prediction._replace(words={}))


class Surprisal(Component):
    def add_features(self, options: Options) -> None:
        view = options.view
        if not view.prediction:
            return
        (own, *followers), expected = view.prediction
        options.keep |= {f"surprisal: {name}": sum(scores) for name, scores in zip(_FOLLOWERS, followers, strict=False)}
        own_misfit, *later_misfits = excess_surprisals(view, self.pack.words)
        options.keep |= {
            "surprisal: excess": own_misfit,
            "surprisal: excess in the next word": sum(later_misfits[:1]),
            "surprisal: most excess after": max(later_misfits, default=0),
            "surprisal: the word": sum(own),
            "surprisal: the word and the next": sum(own) + sum(map(sum, followers[:1])),
            "surprisal: its first token": sum(own[:1]),
            "surprisal: its later tokens": sum(own[1:]),
            "surprisal: its tokens": len(own),
            "surprisal: the word, by the letter": sum(own) / len(view.word.key),
            "surprisal: first token of the next word": sum(followers[0][:1]) if followers else 0,
            "surprisal: the likeliest word": max(expected.values(), default=_TUNED.least_expected),
        }
        for candidate in options.candidates:
            start, replacement = candidate.proposal.start, candidate.proposal.replacement
            if replacement and start == view.focus and (score := expected.get(replacement.split(" ")[0])):
                candidate.features["surprisal: expected"] = score - _TUNED.least_expected
                candidate.features["surprisal: lead"] = score - sum(own)


class Rescoring:
    def __init__(self, model: LanguageModel) -> None:
        self._model = model

    def add_features(self, options: Options) -> None:
        view, text = options.view, options.view.surroundings
        candidates = [c for c in options.candidates if c.proposal.replacement is not None]
        if not candidates:
            return
        spans = [view.span(*candidate.proposal.indexes) for candidate in candidates]
        start, last = min(low for low, _ in spans), max(candidate.proposal.end for candidate in candidates)
        # The texts are compared as far as any of them changes, with one word more, and with all that is in view.
        ends = [max(high for _, high in spans), *_ends(view, last)]
        ends = [ends[-1], ends[0], ends[:2][-1]]
        prefix, space = _prefix_and_space(view, start)
        texts = [space + text.between(start, end) for end in ends]
        for candidate, (low, high) in zip(candidates, spans, strict=True):
            changed = f"{space}{text.between(start, low)}{candidate.proposal.replacement}"
            texts += [changed + text.between(high, end) for end in ends]
        scores = self._model.score(prefix, texts)
        as_written, *as_changed = (scores[n : n + len(ends)] for n in range(0, len(scores), len(ends)))
        _add_gains(candidates, as_written, as_changed)
        options.keep["rescoring: the best gain"] = max(
            candidate.features["rescoring: gain"] for candidate in candidates
        )


def _add_gains(candidates: list[Candidate], as_written: list[float], as_changed: list[list[float]]) -> None:
    for number, (candidate, scores) in enumerate(zip(candidates, as_changed, strict=True)):
        whole, own, near = (_bounded(new - old) for new, old in zip(scores, as_written, strict=True))
        rivals = (other[0] for n, other in enumerate(as_changed) if n != number)
        features: Features = {
            "rescoring: gain": whole,
            "rescoring: first few nats of gain": _TUNED.few_nats * tanh(whole / _TUNED.few_nats),
            "rescoring: gain in its own words": own,
            "rescoring: gain with the next word": near,
            "rescoring: gain in what follows": whole - own,
            "rescoring: its own words": scores[1],
            "rescoring: what follows": scores[0] - scores[1],
            "rescoring: lead over its rivals": _bounded(scores[0] - max(rivals, default=as_written[0])),
        }
        candidate.features |= features


def _bounded(gain: float) -> float:
    return float(max(-_TUNED.most_gain, min(gain, _TUNED.most_gain)))
