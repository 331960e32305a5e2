"""An added language as the engine sees it. It finds non-words, and knows nothing of grammar or punctuation."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf
from typing import Any

from purview.languages.classifier import Classifier, softmax
from purview.languages.facts import FOLDER
from purview.languages.hunspell.channel import channel_for
from purview.languages.hunspell.features import LEAD_OVER_BORROWED, Witness
from purview.languages.hunspell.proposals import Proposers
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.languages.interface import LanguageSettings, Reason
from purview.lexicon.channel import Channel
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.text.files import read_toml
from purview.text.letters import APOSTROPHES, Case, case_of, fold, has_two_capitals
from purview.text.tokens import HYPHENS, Kind, Token, Tokenizer, key_of
from purview.view import Candidate, Options, Proposal, Status, View, Word
from purview.view.draft import DraftVerdict
from purview.view.passage import Passage
from purview.view.ranking import Ranking
from purview.view.verdicts import Verdict

_TUNED = tuned("added_language")
_APOSTROPHE = re.compile(f"[{APOSTROPHES}]")
# After a full stop that ends a sentence comes a capital, or nothing.
_GOES_ON = re.compile(r"\.[ \t\u00a0]*(?:[,;:)]|\w)")


class HunspellLanguage:
    """The `Language` for one added dictionary, with one choice of settings."""

    def __init__(self, vocabulary: Vocabulary, settings: LanguageSettings) -> None:
        self.code, self.vocabulary, self._settings = vocabulary.code, vocabulary, settings
        self.has_word, self.word_cost, self.is_word = vocabulary.has, vocabulary.cost_as_typed, vocabulary.accepts
        self.lacks_only_accents = vocabulary.lacks_only_accents
        self.reasons_not_to_mark: dict[str, Reason] = {}
        self.reasons_not_to_change: dict[str, Reason] = {
            "its language has no word frequencies": lambda draft: not vocabulary.has_frequencies,
            "it is an old or regional spelling": self.is_variant,
            "it is a word of another language, but for its accents": self._may_be_borrowed,
        }
        self._tokenizer = Tokenizer((), any_script=True)
        self._letters = frozenset(vocabulary.alphabet)

    @cached_property
    def classifier(self) -> Classifier:
        return Classifier.of(read_toml(FOLDER / "judge.toml"), self._settings.precision)

    @cached_property
    def channel(self) -> Channel:
        return channel_for(self.vocabulary, self._settings.keyboard)

    @cached_property
    def _proposers(self) -> Proposers:
        return Proposers(self.vocabulary, self.channel, self._settings.eager)

    def tokens(self, passage: Passage, begin: int) -> Iterator[Token]:
        text, abbreviation_end = passage.layout.prose, -1
        for token in self._tokenizer.tokens(text, passage.subwords, begin):
            if token.kind is Kind.WORD and self._letters.isdisjoint(fold(token.text)):
                yield token._replace(kind=Kind.OPAQUE)
            elif token.kind is Kind.WORD:
                *elided, word = self._without_elision(token)
                word = self._with_its_mark(word, text)
                abbreviation_end = word.end if word.compound.endswith(".") else -1
                yield from (*elided, word)
            elif not (token.start == abbreviation_end and _GOES_ON.match(text, token.start)):
                yield token

    def _without_elision(self, token: Token) -> list[Token]:
        """Cuts "l'homme" in two, so that the second word is looked up and corrected like any other."""
        elided, _ = self.vocabulary.without_elision(token.text)
        if not elided or not (apostrophe := _APOSTROPHE.search(token.text)):
            return [token]
        cut, whole = apostrophe.end(), token.compound or fold(token.text)
        first = Token(Kind.OPAQUE, token.start, token.start + cut, token.text[:cut])
        return [first, token._replace(start=first.end, text=token.text[cut:], compound=token.compound and whole)]

    def _with_its_mark(self, token: Token, text: str) -> Token:
        """Returns the token as a part of "bzw." or "Arbeits-", if the dictionary has it only with what follows."""
        mark = text[token.end : token.end + 1]
        if mark not in (".", *HYPHENS) or (len(token.text) > 1 and self.is_word(token.text)):
            return token
        whole = token.text + ("." if mark == "." else "-")
        return token._replace(compound=whole) if len(token.text) == 1 or self.is_word(whole) else token

    def word(self, token: Token, gap: str, memory: DocumentMemory) -> Word:
        key = key_of(token)
        if token.kind is not Kind.WORD:
            return Word(token, gap, key, Status.SYMBOL, Case.LOWER, (key,), "")
        case = case_of(token.text)
        return Word(token, gap, key, self._status(token, key, case, memory), case, (key,), "")

    def _status(self, token: Token, key: str, case: Case, memory: DocumentMemory) -> Status:
        if self.is_word(token.text):
            return Status.ORDINARY
        is_acronym = case is Case.UPPER and len(key) <= _TUNED.longest_acronym
        has_own_capitals = case is Case.MIXED and not has_two_capitals(token.text)
        is_saved = any(map(memory.personal_spelling, filter(None, (key, token.compound))))
        if len(key) == 1 or is_acronym or has_own_capitals or is_saved or self._is_in_listed_whole(token):
            return Status.EXEMPT
        if self.vocabulary.spelling(key):
            # Code has its own rules for capitals.
            return Status.EXEMPT if token.identifier else Status.MISCASED
        return Status.UNKNOWN

    def _is_in_listed_whole(self, token: Token) -> bool:
        whole = token.compound
        return bool(whole) and not token.identifier and bool(self.is_word(whole) or self.is_word(whole.title()))

    def read(self, sentences: list[list[Word]]) -> list[Any]:
        return [None] * len(sentences)

    def read_again(self, encoding: Any, words: list[Word], start: int) -> Any:
        return encoding

    def read_as(self, word: Word, reading: tuple[str, ...]) -> Word:
        return word._replace(reading=reading)

    def is_function_word(self, word: str) -> bool:
        cost = self.vocabulary.common_cost(word)
        return cost is not None and cost < _TUNED.rarest_function_word

    def may_be_miscased(self, words: Sequence[Word], focus: int) -> bool:
        return False

    def doubts_gap(self, view: View) -> bool:
        return False

    def may_begin_word(self, letters: str, memory: DocumentMemory) -> bool:
        # The graph lacks the rare forms and the compounds, so any letters may.
        return True

    def is_repair(self, wrong: str, now: str, memory: DocumentMemory) -> bool:
        typed, meant = fold(wrong), fold(now)
        is_known = self.has_word(meant) or memory.personal_spelling(meant)
        if not is_known or meant.startswith(typed) or self.vocabulary.spelling(typed):
            return False
        return bool(self.channel.align(meant, typed).cost < _TUNED.most_repair_cost)

    def rank(self, view: View) -> Ranking | None:
        if not view.word.is_nonword:
            return None
        by_change: dict[tuple[int, int, str | None], Proposal] = {}
        for proposal in self._proposers.propose(view):
            if proposal.origin not in self._settings.rules_off:
                by_change.setdefault((*proposal.indexes, proposal.replacement), proposal)
        candidates = [Candidate(one, tuple(fold(one.replacement or "").split())) for one in by_change.values()]
        options = Options(view, candidates)
        Witness(self.vocabulary).add_features(options)
        scores = self.classifier.scores(options.keep, options.other_error, [one.features for one in candidates])
        return self.classifier.ranking(options, softmax(scores))

    def classifier_for(self, options: Options) -> Classifier:
        return self.classifier

    def with_writers_capitals(self, view: View, verdict: Verdict) -> Verdict:
        return verdict

    def punctuation_findings(self, passage: Passage, low: int, high: int) -> list[Verdict]:
        return []

    def is_variant(self, draft: DraftVerdict) -> bool:
        """Whether the word and its correction differ only as two accepted ways of spelling do."""
        typed, meant = draft.typed, draft.meant
        for one, other in self.vocabulary.facts["variants"]:
            typed, meant = typed.replace(one, other), meant.replace(one, other)
        return typed == meant and not draft.changes_only_capitals

    def _may_be_borrowed(self, draft: DraftVerdict) -> bool:
        """Whether it may be meant as English, as "resolution" may in French. "fur" is too rare beside "für"."""
        best = draft.ranking.best
        return best is not None and best.candidate.features.get(LEAD_OVER_BORROWED, inf) < _TUNED.sure_lead
