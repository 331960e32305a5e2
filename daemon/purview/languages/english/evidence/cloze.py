"""How much better each candidate fills its place in the sentence than what was written, by the cloze model."""

from purview.languages.english.component import Component
from purview.languages.english.context import ClozeScorer
from purview.text.letters import Case
from purview.text.tokens import SENTENCE
from purview.view import Candidate, Options, View


class Cloze(Component):
    """Scores a candidate for a real word, and the text as written, in the blank where the two differ."""

    cloze: ClozeScorer

    def add_features(self, options: Options) -> None:
        view = options.view
        # A blank holds one word, so for a non-word the model would favour any single word over cutting it in two.
        if view.word.is_nonword:
            return
        for candidate in options.candidates:
            start, end, meant = _changed_part(view, candidate)
            if len(meant) > 1 or candidate.proposal.replacement is None:
                continue
            written, features = view.words[start:end], candidate.features
            blank = self.cloze.blank(view, start, end)
            capital = bool(written) and _has_capital_within_sentence(view, start)
            keys = meant[0] if meant else "", written[0].key if written else ""
            new, old = self.cloze.scores(blank, keys, capital)
            features["cloze: fit as meant"] = new.fit
            features["cloze: chance as meant"] = new.log_probability
            if len(written) <= 1:
                features["cloze: fit as written"] = old.fit
                features["cloze: context"] = new.fit - old.fit
                features["cloze: odds"] = new.log_probability - old.log_probability


def _has_capital_within_sentence(view: View, index: int) -> bool:
    before = view.in_sentence(index - view.focus - 1)
    return view.words[index].case is not Case.LOWER and before is not None and before.key != SENTENCE


def _changed_part(view: View, candidate: Candidate) -> tuple[int, int, tuple[str, ...]]:
    """Returns the start, end and replacement of the change, less any words that it leaves as they are."""
    start, end, meant = candidate.proposal.start, candidate.proposal.end, candidate.words
    if len(meant) == end - start == 1:
        return start, end, meant
    while meant and start < end and view.words[start].key == meant[0]:
        start, meant = start + 1, meant[1:]
    while meant and start < end and view.words[end - 1].key == meant[-1]:
        end, meant = end - 1, meant[:-1]
    return start, end, meant
