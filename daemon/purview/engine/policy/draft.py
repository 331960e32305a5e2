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
    """One of the times that a word is judged, each with more of the words that follow it."""

    # The index in the sentence at which the view ends.
    end: int
    words_after: int
    # Whether the passage already has all the following words that this word will ever be judged with.
    has_all_words: bool
    # Whether this look takes in all that the passage has of them.
    is_last: bool

    @property
    def is_final(self) -> bool:
        """Whether no later look, now or at a later event, can see more."""
        return self.is_last and self.has_all_words


@dataclass
class DraftVerdict:
    """A word's ranking at one look, with all that the two lists of reasons may consult."""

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
