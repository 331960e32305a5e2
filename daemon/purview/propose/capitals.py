"""The same word with other capitals: "THe", "english"."""

from collections.abc import Iterator

from purview.lexicon.keyboards import Slip
from purview.text.letters import in_style_of
from purview.view import Component, Proposal, Status, View


class Capitals(Component):
    applies_to = (Status.MISCASED,)

    def propose(self, view: View) -> Iterator[Proposal]:
        word = view.word
        if self.vocabulary.offerable(word.key):
            replacement = in_style_of(word.token.text, self.lexicon.spelling(word.key))
            if replacement != word.token.text:
                cost = self.channel.keyboard.costs[Slip.CAPITALS]
                yield Proposal(view.focus, view.focus + 1, replacement, "capitals", cost, (Slip.CAPITALS,))
