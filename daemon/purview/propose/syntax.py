"""What a failed parse suggests: another form of the word where it broke, or that the sentence is a fragment."""

from collections.abc import Iterator
from functools import lru_cache

from purview.lexicon.confusions import Confusion, Link
from purview.lexicon.ngrams import SENTENCE
from purview.lexicon.parser import FRAGMENT, LEANING
from purview.propose.confusables import ORIGINS
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View
from purview.text.letters import Case, in_style_of


class Agreement:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._forms = lru_cache(maxsize=1 << 12)(self._forms_of)

    def _forms_of(self, word: str) -> list[Confusion]:
        """A finite verb's forms for other subjects. Only there can a clash lie beyond the n-grams' reach."""
        pack = self._tools.pack
        if not pack.tags.ranked(word)[0][0].startswith("VB") or not (own := pack.parser.agreement(word)):
            return []
        forms = (confusion for confusion in pack.confusions.of(word) if confusion.link is Link.VERB_FORM)
        return [form for form in forms if (other := pack.parser.agreement(form.meant)) and other != own]

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools, parser = view.word, self._tools, self._tools.pack.parser
        if word.case is not Case.LOWER or not (forms := self._forms(word.key)):
            return
        before = [key for earlier in view.clause_before(view.focus) for key in earlier.reading]
        if parser.parse([*before, word.key])[0][-1:] != [len(before)] or not before:
            return
        for meant, link, cost in forms:
            if parser.parse([*before, meant])[0][-1:] != [len(before)] and tools.offerable(meant):
                replacement = in_style_of(word.token.text, meant)
                yield Proposal(view.focus, view.focus + 1, replacement, ORIGINS[link], cost, urgent=True)


class Fragments:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._parser = tools.pack.parser

    def propose(self, view: View) -> Iterator[Proposal]:
        end = view.neighbour(1)
        if end is None or end.token.text != ".":
            return
        sentence = [*view.earlier, *view.words[: view.focus + 1]]
        words = [key for word in sentence[1:] for key in word.reading]
        if sentence[0].key == SENTENCE and words and LEANING in self._parser.categories(words[0]):
            breaks, column = self._parser.parse(words)
            if not breaks and FRAGMENT in column.whole and not column.is_clause:
                message = f'The sentence has no main clause for "{words[0]}" to lean on'
                context = sentence[1].token.start, end.token.end
                yield Proposal(view.focus, view.focus + 1, None, "fragment", 0.0, (), message, context)
