"""The right form of a wrongly inflected word: "joging", "runned"."""

from collections.abc import Iterator

from purview.models.ngrams import POSSESSIVE
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View

# However unlike "teached" and "taught" look, the writer made one slip.
_MOST_COST = 7.0


class Inflections:
    hears = (Standing.UNKNOWN,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def propose(self, view: View) -> Iterator[Proposal]:
        tools = self._tools
        mended = tools.lexicon.morphology.mend(view.word.key)
        forms = dict.fromkeys(form for stem, form in mended if len(stem) > 1 and tools.offerable(form))
        yield from tools.respellings(view, forms, "inflection", _MOST_COST)
        # The lists lack the possessives of most names, but common use shows them: "Applebee's".
        typed, usage = view.word.key, tools.lexicon.usage
        if typed.endswith("s") and usage(possessive := typed[:-1] + POSSESSIVE).zipf > usage(typed).zipf:
            yield from tools.respellings(view, [possessive], "spelling")
