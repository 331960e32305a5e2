"""What makes a verb right although it does not seem to agree with its subject, and what puts its subject after it."""

from itertools import dropwhile, takewhile

from purview.languages.english.component import Component, Facts
from purview.languages.english.grammar.parser import Parser
from purview.languages.english.models import TagModel, WordModel
from purview.languages.english.models.ngrams import NAME
from purview.languages.english.vocabulary import Forms
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.markup.layout import is_masked
from purview.text.letters import Case
from purview.text.tokens import NUMBER, PAUSE, SENTENCE
from purview.view import Candidate, Features, Options, Status, View, Word

_TUNED = tuned("subjects")
# How tags begin: those before a subject's head, and the head's. Then the tags of a verb that an auxiliary governs.
_BEFORE_NOUN, _NOUN = ("DT", "PDT", "PRP$", "JJ", "CD"), "NN"
_AFTER_SUBJECT = ("VB", "VBN", "VBD", "VBG")


class Subjects(Component):
    """Gives the other forms of a finite verb the features of its subject: a citation, a group, or a subjunctive's."""

    dialects: frozenset[str]
    facts: Facts
    forms: Forms
    lexicon: Lexicon
    parser: Parser
    tags: TagModel
    words: WordModel

    def __post_init__(self) -> None:
        listed = self.facts["subjects"]
        self._collective = frozenset(listed["collective"])
        self._mandative = {*listed["mandative-verbs"], *listed["mandative-adjectives"], *listed["other-mandatives"]}
        in_dialects = tuple(listed["collective-is-plural-in"])
        self._group_may_be_plural = any(dialect.startswith(in_dialects) for dialect in self.dialects)

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.status is not Status.ORDINARY:
            return
        if before := view.in_sentence(-1):
            for candidate in options.candidates:
                candidate.features |= self._of_word_before(before.key, candidate)
        other_forms = self.forms.of(view.word.key)
        candidates = [candidate for candidate in options.candidates if " ".join(candidate.words) in other_forms]
        if candidates and (subjects := self.parser.agreement(view.word.key)):
            features = self._features(view, may_be_plural="pl" in subjects)
            for candidate in candidates:
                candidate.features |= features

    def _of_word_before(self, word: str, candidate: Candidate) -> Features:
        """After a modal only a verb can come, and after a mandative word a clause needs no conjunction."""
        listed, origin = self.facts["subjects"], candidate.proposal.origin
        if origin == "phrasal-verb" and self.tags.is_one_of(word, listed["only-before-verb"]):
            return {"subject: only a verb can follow": 1}
        if origin == "missing-word" and candidate.words[0] == listed["conjunction"] and self._is_mandative(word):
            return {"subject: its clause needs no conjunction": 1}
        return {}

    def _is_mandative(self, word: str) -> bool:
        return not self._mandative.isdisjoint([word, *(analysis.lemma for analysis in self.lexicon.analyses(word))])

    def _features(self, view: View, may_be_plural: bool) -> Features:
        if view.begins_sentence:
            return self._of_question(view, may_be_plural)
        before = [*view.earlier, *view.words[: view.focus]]
        while before and self.tags.likeliest(before[-1].key) == "RB":
            before.pop()
        is_group = may_be_plural and self._ends_in_group(before)
        return {
            "subject: a citation": _ends_in_citation(before),
            "subject: under a mandative word": may_be_plural and self._is_mandated(view),
            "subject: a group": is_group,
            "subject: a group, which is plural in this dialect": is_group and self._group_may_be_plural,
        }

    def _of_question(self, view: View, may_be_plural: bool) -> Features:
        """Compares the verb's number with that of the first run of nouns after it, and says what follows those."""
        tags = [self.tags.likeliest(word.key) for word in view.words[view.focus + 1 :]]
        from_noun = list(dropwhile(lambda tag: tag.startswith(_BEFORE_NOUN), tags))
        nouns = list(takewhile(lambda tag: tag.startswith(_NOUN), from_noun))
        features: Features = {"subject: comes after it": 1}
        if nouns:
            agrees = nouns[-1].endswith("S") == may_be_plural
            features["subject: the noun after it agrees"] = 1 if agrees else -1
            features["subject: the noun may go on"] = len(nouns) == len(from_noun)
            features["subject: a verb comes next"] = any(
                self.tags.may_be_one_of(word.key, _AFTER_SUBJECT, _TUNED.least_share)
                for word in view.words[len(view.words) - len(from_noun) + len(nouns) :][:1]
            )
        return features

    def _is_mandated(self, view: View) -> bool:
        """Whether a word such as "insist" or "vital" comes earlier in the clause, with room for a subject after it."""
        earlier = view.clause_before(view.focus)[-_TUNED.longest_mandated_subject : -1]
        return any(self._is_mandative(word.key) for word in earlier)

    def _ends_in_group(self, words: list[Word]) -> bool:
        """Whether the last word is a collective noun, or a name that is no person's."""
        if not words:
            return False
        last, model = words[-1], self.words
        if last.key in self._collective:
            return True
        is_first = len(words) == 1 or words[-2].key == SENTENCE
        if last.case is Case.LOWER or (is_first and not self.tags.may_be_one_of(last.key, ["NNP"], _TUNED.least_share)):
            return False
        # A person's name is often followed by another name.
        name = model.code(NAME)
        fit_of_name = model.cost(name) - model.pair_cost(last.code[-1:] + name)
        return bool(fit_of_name < _TUNED.most_fit_of_name) and not self.tags.likeliest(last.key).startswith("PRP")


def _ends_in_citation(words: list[Word]) -> bool:
    """Whether the last words are markup, or a number and a closing bracket. That may stand for one author or many."""
    if [word.key for word in words[-2:]] == [NUMBER, PAUSE]:
        return words[-1].token.text in (")", "]")
    return bool(words) and is_masked(words[-1].token.text)
