"""A draft verdict: what the judge would say of a word, before the reasons not to mark or change it are tried."""

from typing import Literal, NamedTuple

from purview.text.letters import Case, fold
from purview.view.passage import Passage
from purview.view.purview import View
from purview.view.ranking import Ranking
from purview.view.verdicts import Verdict
from purview.view.word import Word


class Look(NamedTuple):
    """One judging of a word, with so many of the words that follow it in view.

    While "I recieve it " is being typed, "recieve" gets an early look with no word after it, and an open look with one.
    In a file, or after a pause, no more words will come, and the last look is final.
    """

    # The index in the sentence at which the view ends.
    end: int
    words_after: int
    # An "early" look leaves out words that are there. An "open" one has them all, but the writer may yet type more.
    stage: Literal["early", "open", "final"]


class DraftVerdict(NamedTuple):
    """A word's ranking at one look, and the verdict that it would give. The two lists of reasons are tried on it."""

    passage: Passage
    view: View
    look: Look
    ranking: Ranking
    verdict: Verdict
    # Which corrections are made unasked: "off", "nonwords", "slips" or "all".
    auto_level: str
    # Whether the word could be a name or a term. It cannot, if a function word is a sure correction for it.
    may_be_noun: bool
    # Whether the rescorer may yet replace the ranking.
    awaits_rescorer: bool
    # The code of its sentence's language, and whether the words in view leave no doubt of that.
    language: str
    is_language_sure: bool

    @property
    def word(self) -> Word:
        return self.view.word

    @property
    def typed(self) -> str:
        """The text that the verdict spans, folded."""
        return fold(self.verdict.text)

    @property
    def meant(self) -> str:
        """The first suggestion, folded; empty if there is none."""
        return fold(self.verdict.suggestions[0]) if self.verdict.suggestions else ""

    @property
    def changes_only_capitals(self) -> bool:
        return self.typed == self.meant

    @property
    def only_adds_capital(self) -> bool:
        return self.changes_only_capitals and self.word.case is Case.LOWER

    @property
    def only_adds_space(self) -> bool:
        return self.typed != self.meant and self.meant.replace(" ", "") == self.typed


def last_views(drafts: list[DraftVerdict]) -> list[View]:
    """Returns the views of the last looks among these drafts."""
    return [draft.view for draft in drafts if draft.look.stage != "early"]
