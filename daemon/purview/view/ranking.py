"""A ranking: the options for a word, each with its probability, and the thresholds that those are held to."""

from collections.abc import Callable
from typing import NamedTuple

from purview.view.options import Candidate, Options
from purview.view.proposal import Proposal
from purview.view.purview import View


class Thresholds(NamedTuple):
    """The probabilities at which a classifier's ranking leads to a mark, or to a change."""

    # The text is marked when its corrections together are this likely, or any error at all is that likely.
    mark: float
    error: float
    # A word that some list has must also be this likely to be wrong, since its writer knows that it is a word.
    listed: float
    # While the words that might show it to be right are still to come, an error must also be this likely.
    early: float
    # The least probability, given an error, at which a correction is plausible.
    plausible: float
    # The probability at which a correction is made unasked: once the next word has come, and before.
    auto: float
    sure: float
    # Candidates whose noisy-channel score is lower than this are dropped.
    least_noisy_channel_score: float
    # In place of `auto`, if they are set: for changing several letters, cutting a word in two, or only its capitals.
    far: float = 0.0
    split: float = 0.0
    capitals: float = 0.0
    # In place of `auto`, `far` and `split`, if it is set: when the rescorer agrees with a first ranking that was sure.
    agreed: float = 0.0


class Scored(NamedTuple):
    """A candidate with its probability."""

    probability: float
    candidate: Candidate

    @property
    def proposal(self) -> Proposal:
        return self.candidate.proposal

    @property
    def is_from_rule(self) -> bool:
        return self.proposal.is_from_rule


class Ranking(NamedTuple):
    """The options for a word, with the probability of each."""

    options: Options
    thresholds: Thresholds
    # The probabilities that the text is right, that no candidate corrects it, and that some candidate does.
    keep: float
    other_error: float
    correctable: float
    # Likeliest first.
    candidates: list[Scored]
    # The ranking that was rescored, if this is the rescorer's.
    before: "Ranking | None" = None

    @property
    def wrong(self) -> float:
        """The probability of an error of any kind."""
        return 1 - self.keep

    @property
    def best(self) -> Scored | None:
        return self.candidates[0] if self.candidates else None

    @property
    def best_is_from_rule(self) -> bool:
        return self.best is not None and self.best.is_from_rule

    @property
    def repeats_sure_correction(self) -> bool:
        """Whether the ranking that was rescored had the same best correction, and was sure enough to make it."""
        if not (self.best and self.before and (first := self.before.best)):
            return False
        return first.proposal == self.best.proposal and first.probability >= self.before.thresholds.auto

    @property
    def is_likely_enough_to_mark(self) -> bool:
        if self.options.is_listed and self.wrong < self.thresholds.listed:
            return False
        return self.correctable >= self.thresholds.mark or self.wrong >= self.thresholds.error

    def scaled(self, factor: float) -> "Ranking":
        """Returns the ranking with each candidate so many times as likely. Keeping the text gets the rest."""
        candidates = [Scored(factor * probability, candidate) for probability, candidate in self.candidates]
        lost = (1 - factor) * self.correctable
        return self._replace(keep=self.keep + lost, correctable=self.correctable - lost, candidates=candidates)


class Pending:
    """The answer of a rescorer that works in the background, while it is still working."""


# Takes a view and its first ranking, if it has one. Returns the new ranking, or the first if that stands.
Rescore = Callable[[View, Ranking | None], Ranking | None]
# The same, but it may return `Pending`. The word is then judged again at a later event.
RequestRescoring = Callable[[View, Ranking | None], Ranking | Pending | None]
