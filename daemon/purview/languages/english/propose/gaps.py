"""What may be wrong between two words: a comma, a hyphen or a function word that is missing or left over.

Nothing here knows where those belong. Each change is proposed where the cloze model's odds on it are high enough, and
the judge does the rest. A proposal takes in the words to both sides, so that its mark can be seen.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import ClozeScorer
from purview.languages.english.context.cloze import GapOdds
from purview.languages.english.detector import Detector
from purview.languages.english.models import Compounds, TagModel
from purview.languages.english.models.compounds import MOST_PARTS
from purview.languages.english.propose.phrase_errors import adjoins
from purview.languages.english.vocabulary import Forms
from purview.languages.english.vocabulary.forms import Relation
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import COMMA, HYPHEN, HYPHENS, NUMBER, SENTENCE, Kind
from purview.view import Proposal, Status, View, Word

_TUNED = tuned("gaps")
_LEAST = GapOdds(**_TUNED.least_odds)
_PHRASES = tuned("phrase_errors")
_WRITTEN_OUT = (Kind.WORD, Kind.NUMBER)


def _are_spaced(first: Word, second: Word) -> bool:
    """Whether they are words or numbers, with only white space between."""
    return first.token.kind in _WRITTEN_OUT and second.token.kind in _WRITTEN_OUT and second.gap.isspace()


class Commas(Component):
    """Proposes to put a comma before the focus or between two numbers after it, or to take out one that is before it.

    The serial comma and that after a short opening phrase are matters of taste, and are never proposed.
    """

    detector: Detector
    facts: Facts
    tags: TagModel

    applies_to = (Status.GAP,)

    def propose(self, view: View) -> Iterator[Proposal]:
        focus = view.focus
        if view.words[focus - 1].token.text == COMMA:
            yield from self._extra(view)
        elif not self._is_optional(view, focus):
            yield from self._missing(view, focus, focus - 1)
        if view.word.case is Case.TITLE and view.keys(focus + 1, focus + 3) == [NUMBER, NUMBER]:
            yield from self._missing(view, focus + 2, focus)

    def _missing(self, view: View, index: int, start: int) -> Iterator[Proposal]:
        """Yields the words from `start` on, with a comma before the one at `index`."""
        words = view.words[start : index + 1]
        is_between_names = index == view.focus and self.detector.is_known_with_comma(view, start)
        is_likely = is_between_names or self.detector.odds_at(view, index).comma > _LEAST.comma
        if is_likely and all(_are_spaced(*pair) for pair in pairwise(words)):
            first, *between, last = words
            before = first.token.text + "".join(word.gap + word.token.text for word in between)
            yield Proposal(start, index + 1, before + COMMA + last.gap + last.token.text, "missing-comma", 0.0)

    def _extra(self, view: View) -> Iterator[Proposal]:
        word, before, focus = view.word, view.neighbour(-2), view.focus
        if (
            not before
            or view.words[focus - 1].gap
            or not _are_spaced(before, word)
            or self._is_optional(view, focus - 1)
        ):
            return
        if self.detector.odds_at(view, focus - 1).nothing > _LEAST.nothing:
            yield Proposal(focus - 2, focus + 1, before.token.text + word.gap + word.token.text, "extra-comma", 0.0)

    def _is_optional(self, view: View, end: int) -> bool:
        """Whether a comma between the words before `end` and the focus is a matter of taste."""
        word, listed = view.word, self.facts["commas"]
        if word.key in listed["optional-before"]:
            return True
        phrase = view.clause_before(end)
        if not phrase or len(phrase) > _TUNED.longest_short_opening:
            return False
        pause = view.in_sentence(end - view.focus - len(phrase) - 1)
        if (pause and pause.token.text == COMMA) or self.detector.is_known_with_comma(view, end - 1):
            return False
        is_command = any(self.tags.likeliest(one.key) == "VB" for one in phrase)
        if is_command and not self.tags.is_one_of(phrase[0].key, listed["before-infinitive"]):
            return False
        # With a verb it is the main clause that has begun, unless a word such as "if" opens it.
        finite = self.facts["clauses"]["finite-verbs"]
        has_verb = any(self.tags.is_one_of(one.key, finite) for one in (*phrase[1:], word))
        return not has_verb or self.tags.is_one_of(phrase[0].key, listed["openers"])


class Hyphens(Component):
    """Proposes hyphens for the compound that begins just before the focus, and the singular for a unit in one."""

    compounds: Compounds
    detector: Detector
    facts: Facts
    forms: Forms
    tags: TagModel

    applies_to = (Status.GAP,)

    def propose(self, view: View) -> Iterator[Proposal]:
        odds = self.detector.odds_at(view, view.focus).hyphen
        if odds <= _LEAST.hyphen or self._may_begin_earlier(view):
            return
        start, parts = view.focus - 1, self._parts(view)
        if not parts:
            return
        if any(part.gap.isspace() for part in parts[1:]):
            yield Proposal(start, start + len(parts), _joined(parts), "missing-hyphen", 0.0)
        if self._is_number(parts[0]) and (unit := self._singular(view.word)):
            parts = self._parts(view, unit)
            if self._describes_noun(view, start + len(parts)):
                yield Proposal(start, start + len(parts), _joined(parts), "plural-unit", 0.0)

    def _parts(self, view: View, in_place_of_focus: str = "") -> list[Word]:
        """Returns the words of the longest listed compound, or else just the two. None if they cannot be joined."""
        first, focus, *later = view.words[view.focus - 1 : view.focus - 1 + MOST_PARTS]
        if in_place_of_focus:
            token = focus.token._replace(text=view.in_style_of_focus(in_place_of_focus))
            focus = focus._replace(token=token, key=in_place_of_focus)
        words = [first, focus, *later]
        longer = (words[:size] for size in range(len(words), 2, -1))
        parts = next((parts for parts in longer if self._is_listed(parts)), words[:2])
        return parts if all(map(_can_join, parts, parts[1:])) else []

    def _may_begin_earlier(self, view: View) -> bool:
        """Whether the two words are the end or the middle of a longer compound, which only some hyphens would spoil."""
        starts = range(max(0, view.focus + 1 - MOST_PARTS), view.focus - 1)
        runs = (view.words[start:end] for start in starts for end in range(view.focus + 1, start + MOST_PARTS + 1))
        return any(map(self._is_listed, runs))

    def _is_listed(self, parts: Sequence[Word]) -> bool:
        first, *rest = (part.key for part in parts)
        is_listed = self.compounds.has([NUMBER if self._is_number(parts[0]) else first, *rest])
        return is_listed and all(map(_can_join, parts, parts[1:]))

    def _is_number(self, word: Word) -> bool:
        return self.tags.likeliest(word.key) in ("CD", NUMBER)

    def _singular(self, word: Word) -> str | None:
        """Returns the singular of a plural noun, if the corpus joins that to numbers."""
        if self.tags.likeliest(word.key) != "NNS":
            return None
        others = (form for form, relation in self.forms.of(word.key).items() if relation is Relation.NOUN_NUMBER)
        return next((form for form in others if self.compounds.has([NUMBER, form])), None)

    def _describes_noun(self, view: View, index: int) -> bool:
        if index >= len(view.words) or not (following := view.words[index]).gap.isspace():
            return False
        return self.tags.may_be_one_of(following.key, self.facts["compounds"]["modified"])


def _can_join(first: Word, second: Word) -> bool:
    are_written_out = first.token.kind in _WRITTEN_OUT and second.token.kind is Kind.WORD
    return are_written_out and (second.gap.isspace() or second.gap in HYPHENS)


def _joined(parts: Sequence[Word]) -> str:
    return HYPHEN.join(part.token.text for part in parts)


class GapWords(Component):
    """Proposes a function word that is missing before the focus, or the removal of one that is in focus.

    `SmallWords` has the surest of these compete with other corrections of the word. This casts a wider net.
    """

    cloze: ClozeScorer
    detector: Detector
    facts: Facts

    applies_to = (Status.GAP,)

    def __post_init__(self) -> None:
        listed = self.facts["function-words"]
        self._extra = frozenset(listed["extra"])
        self._missing = sorted(self._extra.union(listed["missing"]))

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, focus = view.word, view.words[view.focus - 1], view.focus
        odds = self.detector.odds_at(view, focus)
        if not word.gap.isspace() or before.key == SENTENCE:
            return
        if odds.word > _LEAST.word:
            yield from self._missing_words(view)
        may_be_extra = word.key in self._extra and word.case is Case.LOWER and not word.token.compound
        # A word that comes twice has a proposer of its own.
        is_doubled = word.key in (before.key, *view.keys(focus + 1, focus + 2))
        # Whether it is wanted before a misspelling depends on what that was meant for.
        precedes_slip = any(one.is_nonword and one.case is Case.LOWER for one in view.words[focus + 1 : focus + 2])
        may_go = may_be_extra and not is_doubled and not precedes_slip
        if odds.nothing > _LEAST.nothing and may_go and adjoins(before, word):
            yield Proposal(focus - 1, focus + 1, before.token.text, "extra-word", _PHRASES.extra_cost)

    def _missing_words(self, view: View) -> Iterator[Proposal]:
        focus, cloze = view.focus, self.cloze
        scores = [score.log_probability for score in cloze.scores(cloze.blank(view, focus, focus), self._missing)]
        for missing, score in zip(self._missing, scores, strict=True):
            if score > max(scores) - _TUNED.far_behind and missing not in view.keys(focus - 1, focus + 1):
                replacement = f"{missing} {view.word.token.text}"
                yield Proposal(focus, focus + 1, replacement, "missing-word", _PHRASES.missing_cost)
