"""What a failed parse suggests: another form of the word where it broke, or that the sentence is a fragment."""

from collections.abc import Iterator

from purview.lexicon.confusions import FORMS
from purview.lexicon.ngrams import SENTENCE
from purview.lexicon.parser import FRAGMENT, LEANING
from purview.propose.confusables import ORIGINS
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View
from purview.text.letters import Case, in_style_of


class Agreement:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools, parser = view.word, self._tools, self._tools.pack.parser
        if word.standing is not Standing.ORDINARY or word.case is not Case.LOWER:
            return
        forms = [confusion for confusion in tools.pack.confusions.of(word.key) if confusion.link in FORMS]
        if not forms:
            return
        before = [key for earlier in view.clause_before(view.focus) for key in earlier.reading]
        if parser.parse([*before, word.key])[0][-1:] != [len(before)] or not before:
            return
        for meant, link, cost in forms:
            if parser.parse([*before, meant])[0][-1:] != [len(before)] and tools.offerable(meant):
                replacement = in_style_of(word.token.text, meant)
                yield Proposal(view.focus, view.focus + 1, replacement, ORIGINS[link], cost, urgent=True)


class Fragments:
    def __init__(self, tools: Tools) -> None:
        self._parser = tools.pack.parser

    def propose(self, view: View) -> Iterator[Proposal]:
        end = view.neighbour(1)
        if end is None or end.token.text != "." or view.word.doubtful:
            return
        sentence = [*view.earlier, *view.words[: view.focus + 1]]
        words = [key for word in sentence[1:] for key in word.reading]
        if sentence[0].key == SENTENCE and words and LEANING in self._parser.categories(words[0]):
            breaks, column = self._parser.parse(words)
            if not breaks and FRAGMENT in column.whole and not column.is_clause:
                message = f'The sentence has no main clause for "{words[0]}" to lean on'
                context = sentence[1].token.start, end.token.end
                yield Proposal(view.focus, view.focus + 1, None, "fragment", 0.0, (), message, context)
