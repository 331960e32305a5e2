"""A draft verdict: what the judge would say of a word, before the reasons not to mark or change it are tried."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.policy.wording import verdict_for, with_writers_capitals
from purview.engine.ranking.judge import Ranking
from purview.engine.verdicts import MIXED_DIALECTS, Verdict
from purview.pack import Pack
from purview.text.letters import fold
from purview.view import Resources, View, Word


class Look(NamedTuple):
    """One judging of a word, with so many of the words that follow it in view.

    While "I recieve it " is being typed, "recieve" gets a look with no word after it, and a last look with one. That
    is not final, since two more words may come. In a file, or after a pause, none will, and the last look is final.
    """

    # The index in the sentence at which the view ends.
    end: int
    words_after: int
    # False if the writer may yet type words that would come into view.
    has_all_words: bool
    # False for an early look, which leaves out some words that are there.
    is_last: bool

    @property
    def is_final(self) -> bool:
        """Whether no later look, now or at a later event, can see more."""
        return self.is_last and self.has_all_words


@dataclass
class DraftVerdict:
    """A word's ranking at one look, and the verdict that it would give. The two lists of reasons are tried on it."""

    pipeline: Pipeline
    passage: Passage
    view: View
    ranking: Ranking
    look: Look
    # Whether the rescorer may yet replace the ranking.
    awaits_rescorer: bool = False

    @cached_property
    def verdict(self) -> Verdict:
        """The verdict that the word gets if it is marked. Most drafts are dropped before this is needed."""
        verdict = verdict_for(self.passage.layout.prose, self.view, self.ranking)
        if self.auto_level in ("slips", "all"):
            verdict = with_writers_capitals(self.resources, self.view, verdict)
        if verdict.rule == "dialect" and self.pipeline.settings.finds_dialect:
            verdict = verdict._replace(message=MIXED_DIALECTS)
        return verdict._replace(unknown=self.word.is_nonword and verdict.text == self.word.token.text)

    @property
    def word(self) -> Word:
        return self.view.word

    @property
    def pack(self) -> Pack:
        return self.pipeline.pack

    @property
    def resources(self) -> Resources:
        return self.pipeline.resources

    @property
    def auto_level(self) -> str:
        return self.passage.auto_level(self.pipeline.settings)

    @cached_property
    def typed(self) -> str:
        """The text that the verdict spans, folded."""
        return fold(self.verdict.text)

    @cached_property
    def meant(self) -> str:
        """The first suggestion, folded; empty if there is none."""
        return fold(self.verdict.suggestions[0]) if self.verdict.suggestions else ""

    @property
    def changes_only_capitals(self) -> bool:
        return self.typed == self.meant

    @property
    def only_adds_space(self) -> bool:
        return self.typed != self.meant and self.meant.replace(" ", "") == self.typed

    @property
    def may_be_noun(self) -> bool:
        """Whether the word could be a name or a term. It cannot, if a function word is a sure correction for it."""
        return not self.pack.usage.is_function_word(self.meant)


def last_views(drafts: list[DraftVerdict]) -> list[View]:
    """Returns the views of the last looks among these drafts."""
    return [draft.view for draft in drafts if draft.look.is_last]
