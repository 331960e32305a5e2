"""The same word with other capitals: "THe", "english"."""

from collections.abc import Iterator

from purview.lexicon.keyboards import Slip
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View
from purview.text.letters import in_style_of


class Capitals:
    hears = (Standing.MISCASED,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools = view.word, self._tools
        if tools.offerable(word.key):
            replacement = in_style_of(word.token.text, tools.lexicon.spelling(word.key))
            if replacement != word.token.text:
                cost = tools.channel.keyboard.costs[Slip.CAPITALS]
                yield Proposal(view.focus, view.focus + 1, replacement, "capitals", cost, (Slip.CAPITALS,))
