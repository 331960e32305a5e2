"""What the neural language model makes of each candidate, against the text as it stands."""

from collections.abc import Sequence
from math import tanh
from typing import Protocol

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.text.tokens import Kind
from purview.view import Word

_TUNED = tuned("neural")
# What the model is shown for code: a word that may be anything.
_STAND_IN = "X"


class LanguageModel(Protocol):
    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        """The log probability of each continuation."""


def _gap(word: Word) -> str:
    """Line ends and hidden markup become one space."""
    spaced = word.gap.replace("\u200b", " " if word.gap.strip("\u200b") == "" and word.token.kind is Kind.WORD else "")
    return " ".join(f"|{spaced}|".split())[1:-1]


def _written(word: Word) -> str:
    text = word.token.text
    if word.token.kind is Kind.STOP and not text.strip():
        return "\n" * bool(text)
    return _STAND_IN if "\ufffd" in text else text


def _text(words: Sequence[Word], as_meant: bool = False) -> str:
    shown = (word for word in words if word.reading or not as_meant)
    return "".join(_gap(w) + (" ".join(w.reading) if as_meant and w.corrected else _written(w)) for w in shown)


class Neural:
    def __init__(self, model: LanguageModel) -> None:
        self._model = model

    def add_features(self, options: Options) -> None:
        view, words = options.view, options.view.words
        candidates = [c for c in options.candidates if c.proposal.replacement is not None]
        if not candidates:
            return
        first = min(candidate.proposal.start for candidate in candidates)
        # A token takes in the space before it, so the prefix is cut before one.
        while first > 0 and not _gap(words[first]).startswith(" "):
            first -= 1
        prefix = _text([*view.previous, *view.earlier, *words[:first]], as_meant=True).lstrip()
        texts = [_text(words[first:])]
        for candidate in candidates:
            start, end, replacement = candidate.proposal[:3]
            texts.append(f"{_text(words[first:start])}{_gap(words[start])}{replacement}{_text(words[end:])}")
        as_written, *scores = self._model.score(prefix, texts if prefix else [text.lstrip() for text in texts])
        for candidate, score in zip(candidates, scores, strict=True):
            gain = max(-_TUNED.most_gain, min(score - as_written, _TUNED.most_gain))
            candidate.features["neural: gain"] = gain
            candidate.features["neural: first few nats of gain"] = _TUNED.few_nats * tanh(gain / _TUNED.few_nats)
            candidate.features["neural: the best"] = score == max(scores)
            candidate.features["neural: behind the best"] = max(score - max(scores), -_TUNED.most_gain)
