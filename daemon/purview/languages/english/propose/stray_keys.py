"""The words that a digit or a punctuation mark may have slipped into."""

from collections.abc import Iterator

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import StrayKeyReader
from purview.lexicon.channel import Channel
from purview.lexicon.keyboards import Slip
from purview.lexicon.words import Lexicon
from purview.text.letters import in_style_of
from purview.view import Proposal, Status, View


class StrayKeys(Component):
    """Proposes the corrections that `StrayKeyReader` has found for such a word."""

    channel: Channel
    lexicon: Lexicon
    stray_keys: StrayKeyReader

    applies_to = (Status.STRAY_KEY,)

    def propose(self, view: View) -> Iterator[Proposal]:
        typed = view.word.token.text
        for meant, slip in self.stray_keys.corrections(typed):
            spelling = " ".join(map(self.lexicon.spelling, meant.split(" ")))
            origin = "space-after-punctuation" if slip is Slip.RUN_ON else "stray-key"
            cost = self.channel.keyboard.costs[slip]
            replacement = in_style_of(typed, spelling)
            yield Proposal(view.focus, view.focus + 1, replacement, origin, cost, (slip,), always_scored=True)
