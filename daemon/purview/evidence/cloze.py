"""How much better each candidate fills its place in the sentence than what was written, by the cloze model."""

from purview.evidence.features import Candidate, Options
from purview.models.ngrams import SENTENCE
from purview.text.letters import Case
from purview.view import Component, View


class Cloze(Component):
    def add_features(self, options: Options) -> None:
        view, gaps = options.view, self.resources.cloze
        # A gap holds one word, so for a non-word the model would favour any single word over cutting it in two.
        if view.word.is_nonword:
            return
        for candidate in options.candidates:
            start, end, meant = _changed_part(view, candidate)
            if len(meant) > 1 or candidate.proposal.replacement is None:
                continue
            written = view.words[start:end]
            gap, capital = gaps.in_place_of(view, start, end), bool(written) and _has_inner_capital(view, start)
            new, features = gaps.filler(gap, "".join(meant), capital), candidate.features
            features["cloze: fit as meant"] = new.fit
            features["cloze: chance as meant"] = new.chance
            if len(written) <= 1:
                old = gaps.filler(gap, written[0].key if written else "", capital)
                features["cloze: fit as written"] = old.fit
                features["cloze: context"] = new.fit - old.fit
                features["cloze: odds"] = new.chance - old.chance


def _has_inner_capital(view: View, index: int) -> bool:
    before = view.in_sentence(index - view.focus - 1)
    return view.words[index].case is not Case.LOWER and before is not None and before.key != SENTENCE


def _changed_part(view: View, candidate: Candidate) -> tuple[int, int, tuple[str, ...]]:
    """The words to replace and their replacement, without a word that they both begin or end with."""
    start, end, meant = candidate.proposal.start, candidate.proposal.end, candidate.words
    if len(meant) == end - start == 1:
        return start, end, meant
    while meant and start < end and view.words[start].key == meant[0]:
        start, meant = start + 1, meant[1:]
    while meant and start < end and view.words[end - 1].key == meant[-1]:
        end, meant = end - 1, meant[:-1]
    return start, end, meant
