"""What the parse shows: a verb that disagrees with its subject, or a sentence that is a fragment."""

from collections.abc import Iterator
from functools import lru_cache

from purview.grammar.parser import FRAGMENT, LEANING
from purview.lexicon.tuning import tuned
from purview.models.confusions import Confusion, Link
from purview.models.ngrams import SENTENCE
from purview.text.letters import Case
from purview.view import COMMON, Component, Proposal, Resources, View

_TUNED = tuned("syntax")
_SUBJECT_ENDS = ("NN", "PRP", "RB", "VBN", "VBD", "CD", "<n", "<u")
_DISAGREES = "The verb does not agree with its subject"


class Agreement(Component):
    applies_to = COMMON

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._forms = lru_cache(maxsize=1 << 10)(self._forms_of)

    def _forms_of(self, word: str) -> list[Confusion]:
        """A finite verb's forms for other subjects. Only there can a clash lie beyond the n-grams' reach."""
        pack = self.pack
        if not pack.tags.ranked(word)[0][0].startswith("VB") or not (own := pack.parser.agreement(word)):
            return []
        forms = (confusion for confusion in pack.confusions.of(word) if confusion.link is Link.VERB_FORM)
        same_tense = (form for form in forms if self._is_past(form.meant) == self._is_past(word))
        return [form for form in same_tense if (other := pack.parser.agreement(form.meant)) and other != own]

    def _is_past(self, word: str) -> bool:
        return self.pack.tags.ranked(word)[0][0] == "VBD"

    def _may_end_subject(self, word: str) -> bool:
        return self.pack.tags.ranked(word)[0][0].startswith(_SUBJECT_ENDS)

    def concerns(self, word: str) -> bool:
        return bool(self._forms(word))

    def propose(self, view: View) -> Iterator[Proposal]:
        word, parse = view.word, self.pack.parser.parse
        if word.case is not Case.LOWER or word.token.compound or not (forms := self._forms(word.key)):
            return
        clause = view.clause_before(view.focus)
        before = [key for earlier in clause for key in earlier.reading]
        if not 0 < len(before) <= _TUNED.longest_subject or not self._may_end_subject(before[-1]):
            return
        if parse([*before, word.key], most_breaks=1)[0] != [len(before)]:
            return
        for meant, _, cost in forms:
            breaks, column = parse([*before, meant])
            if not breaks and column.is_clause and self.vocabulary.offerable(meant):
                context = clause[0].token.start, word.token.end
                yield Proposal(view.focus, view.focus + 1, meant, "agreement", cost, (), _DISAGREES, context)


class Fragments(Component):
    applies_to = COMMON

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._parser = self.pack.parser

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
