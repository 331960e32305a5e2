"""What the neural language model makes of a word, and of each candidate.

A glance at the text as it stands costs little: it shows how surprising the word and its followers are, and which words
were expected. A trial of each candidate in its place costs far more.
"""

from math import tanh

from purview.evidence.features import Candidate, Features, Options
from purview.lexicon.tuning import tuned
from purview.models.neural.interface import LanguageModel, Predictor
from purview.view import Component, View
from purview.view.misfit import misfits, words_read

_TUNED = tuned("neural")
_FOLLOWERS = ("next word", "second word after", "third word after")


def _prefix_and_space(view: View, start: int) -> tuple[str, str]:
    """The text before `start`, and apart from it any space that it ends in, since tokens begin with theirs."""
    text = view.surroundings.before(start)
    return text.removesuffix(" "), " " * text.endswith(" ")


def _ends(view: View, index: int) -> list[int]:
    return [word.token.end for word in words_read(view, index)]


def glance(model: LanguageModel, view: View) -> View:
    """The view with what the model foresaw, if it is one that can say."""
    if not isinstance(model, Predictor):
        return view
    text, ends, start = view.surroundings, _ends(view, view.focus), view.word.token.start
    prefix, space = _prefix_and_space(view, start)
    word, *followers = map(text.between, [start, *ends], ends)
    foresight = model.foresee(prefix, [space + word, *followers], text.ahead(ends[-1]), _TUNED.least_expected)
    return view._replace(foresight=foresight if space else foresight._replace(words={}))


class Glance(Component):
    def add_features(self, options: Options) -> None:
        view = options.view
        if not view.foresight:
            return
        (own, *followers), expected = view.foresight
        options.keep |= {f"glance: {name}": sum(scores) for name, scores in zip(_FOLLOWERS, followers, strict=False)}
        own_misfit, *later_misfits = misfits(view, self.pack.words)
        options.keep |= {
            "glance: misfit": own_misfit,
            "glance: misfit of the next word": sum(later_misfits[:1]),
            "glance: worst misfit after": max(later_misfits, default=0),
            "glance: the word": sum(own),
            "glance: the word and the next": sum(own) + sum(map(sum, followers[:1])),
            "glance: its first token": sum(own[:1]),
            "glance: its later tokens": sum(own[1:]),
            "glance: its tokens": len(own),
            "glance: the word, by the letter": sum(own) / len(view.word.key),
            "glance: first token of the next word": sum(followers[0][:1]) if followers else 0,
            "glance: the likeliest word": max(expected.values(), default=_TUNED.least_expected),
        }
        for candidate in options.candidates:
            start, _, replacement = candidate.proposal[:3]
            if replacement and start == view.focus and (score := expected.get(replacement.split(" ")[0])):
                candidate.features["glance: expected"] = score - _TUNED.least_expected
                candidate.features["glance: lead"] = score - sum(own)


class Trial:
    def __init__(self, model: LanguageModel) -> None:
        self._model = model

    def add_features(self, options: Options) -> None:
        view, text = options.view, options.view.surroundings
        candidates = [c for c in options.candidates if c.proposal.replacement is not None]
        if not candidates:
            return
        spans = [view.span(*candidate.proposal[:2]) for candidate in candidates]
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
        options.keep["trial: the best gain"] = max(candidate.features["trial: gain"] for candidate in candidates)


def _add_gains(candidates: list[Candidate], as_written: list[float], as_changed: list[list[float]]) -> None:
    for number, (candidate, scores) in enumerate(zip(candidates, as_changed, strict=True)):
        whole, own, near = (_bounded(new - old) for new, old in zip(scores, as_written, strict=True))
        rivals = (other[0] for n, other in enumerate(as_changed) if n != number)
        features: Features = {
            "trial: gain": whole,
            "trial: first few nats of gain": _TUNED.few_nats * tanh(whole / _TUNED.few_nats),
            "trial: gain in its own words": own,
            "trial: gain with the next word": near,
            "trial: gain in what follows": whole - own,
            "trial: its own words": scores[1],
            "trial: what follows": scores[0] - scores[1],
            "trial: lead over its rivals": _bounded(scores[0] - max(rivals, default=as_written[0])),
        }
        candidate.features |= features


def _bounded(gain: float) -> float:
    return float(max(-_TUNED.most_gain, min(gain, _TUNED.most_gain)))
