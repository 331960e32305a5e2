"""What the text before a word shows of capitals: whether a sentence begins there, and how this writer begins them."""

import re
from typing import NamedTuple

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import LowerCaseModel, TagModel
from purview.languages.english.models.lower_case import Place
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, fold
from purview.text.tokens import Kind, Tokenizer
from purview.view import Status, View, Word
from purview.view.verdicts import Verdict

_TUNED = tuned("capitals")
_LOWER_CASE = tuned("lower_case")
# Only white space parts two sentences of running text. An indented line may be an item of a list.
_BETWEEN_SENTENCES = re.compile(r" {1,2}|(?:[ \t]*\r?\n)+")
_BULLET = re.compile(r"\n\s*[-*+•]\s")
_STOPS = (".", "!", "?")


class SentenceStarts(NamedTuple):
    """How many of the latest sentences and list items begin with a capital, and how many without."""

    with_capital: int
    in_lower_case: int
    latest_has_capital: bool

    @property
    def show_capitals(self) -> bool:
        """Whether the writer uses capitals here."""
        return self.latest_has_capital and self.with_capital >= self.in_lower_case

    @property
    def show_lower_case(self) -> bool:
        """Whether the writer has done without them, more than once."""
        return self.in_lower_case > 1 and not self.with_capital


class SentenceEnd(NamedTuple):
    """The last word of a sentence, and the mark that ends it."""

    last_word: Word
    stop: Word


def sentence_end_before(view: View) -> SentenceEnd | None:
    """Returns the end of the sentence before, if the focus is in lower case and follows it directly."""
    if view.word.case is not Case.LOWER or view.in_sentence(-1) or len(view.previous) < 3:
        return None
    before_last, last, stop = view.previous[-3:]
    gap = view.surroundings.prose[stop.token.end : view.word.token.start]
    # A number with a full stop, at the start of a line, is that of an item in a list.
    is_label = last.token.kind is Kind.NUMBER and ("\n" in last.gap or before_last.token.kind is Kind.STOP)
    if stop.token.text not in _STOPS or stop.gap or is_label or not _BETWEEN_SENTENCES.fullmatch(gap):
        return None
    return SentenceEnd(last, stop)


class CapitalsInText(Component):
    """Reads the text around the focus for what it shows of capitals."""

    facts: Facts
    lower_case: LowerCaseModel
    tags: TagModel
    tokenizer: Tokenizer

    def sentence_starts_before(self, view: View) -> SentenceStarts:
        """Counts how the sentences and list items shortly before the focus begin."""
        text, end = view.surroundings.prose, view.word.token.start
        start = max(0, end - _TUNED.style_reach)
        nearby = text[start:end]
        has_capital = []
        is_first, position = start == 0, 0
        for token in self.tokenizer.tokens(nearby):
            if token.kind is Kind.STOP:
                is_first = True
            elif token.kind is not Kind.PAUSE:
                is_item = _BULLET.search(nearby, position, token.start)
                if (is_first or is_item) and token.kind is Kind.WORD:
                    has_capital.append(not token.text.islower())
                is_first, position = False, token.end
        latest_has_capital = bool(has_capital) and has_capital[-1]
        return SentenceStarts(has_capital.count(True), has_capital.count(False), latest_has_capital)

    def probability_of_capital(self, view: View) -> float:
        """Returns the probability that the focus lacks a capital by a slip. It is 1 where the corpus cannot tell.

        By Bayes's rule, a typist's rate of such slips is set against the odds that edited text has lower case here.
        """
        word, after = view.word, view.neighbour(1)
        before = [other.token for other in (*view.earlier, *view.words[: view.focus]) if other.token.text]
        is_pronoun = word.key == self.facts["letter-i"]["pronoun"]
        if word.status is not Status.MISCASED and not is_pronoun and sentence_end_before(view):
            place, before = Place.AFTER_STOP, [other.token for other in view.previous if other.token.text]
        elif before and (is_pronoun or "'" not in word.key):
            place = Place.PRONOUN if is_pronoun else Place.NAME
        else:
            return 1.0
        odds = self.lower_case.odds(place, before, word.token, after.token if after else None)
        slip_rate: float = _LOWER_CASE.slip_rates[place.name.lower()]
        return slip_rate / (slip_rate + odds)

    def may_begin_fragment(self, view: View) -> bool:
        """Whether the focus follows a sentence, but begins a line whose first words have no verb."""
        end = sentence_end_before(view)
        if end is None or "\n" not in view.surroundings.prose[end.stop.token.end : view.word.token.start]:
            return False
        return not any(self.tags.is_one_of(word.key, self.facts["clauses"]["finite-verbs"]) for word in view.words)

    def may_name_program(self, view: View) -> bool:
        """Whether the focus follows a sentence, and may be a subject such as "curl" in "curl fetches it"."""
        facts, after = self.facts["capitals"], view.neighbour(1)
        if (
            sentence_end_before(view) is None
            or after is None
            or not self.tags.is_one_of(after.key, facts["after-name"])
        ):
            return False
        return self.tags.is_one_of(view.word.key, facts["may-be-names"])

    def with_writers_capitals(self, view: View, verdict: Verdict) -> Verdict:
        """Gives a lower-case word's suggestions the capital that its sentence lacks, or none if that is the style."""
        offered = verdict.suggestions
        if not verdict.text.islower() or not offered or fold(verdict.text) == fold(offered[0]):
            return verdict
        begins_sentence = sentence_end_before(view) is not None
        if not begins_sentence and offered[0].islower():
            return verdict
        starts = self.sentence_starts_before(view)
        if starts.show_lower_case:
            restyled = [meant.lower() for meant in offered if meant.lower() != view.word.key]
        elif begins_sentence and starts.show_capitals and self._surely_begins_sentence(view):
            restyled = [meant[0].upper() + meant[1:] if meant.islower() else meant for meant in offered]
        else:
            return verdict
        return verdict._replace(suggestions=tuple(dict.fromkeys(restyled)))

    def _surely_begins_sentence(self, view: View) -> bool:
        has_ended = self.probability_of_capital(view) >= _TUNED.sentence_has_ended
        return has_ended and not self.may_begin_fragment(view) and not self.may_name_program(view)
