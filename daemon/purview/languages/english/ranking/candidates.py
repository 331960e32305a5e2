"""Finds a word's candidates, and has the witnesses give them features.

It works as a cascade, so that costly features are worked out for few candidates:

1. If the word is a suspect, the proposers that apply to it make their proposals.
2. The first witnesses, which are the channel and the word n-grams, score them all. The best make the shortlist.
3. For a real word, a few more cheap witnesses and the judge's screen cut the shortlist down.
4. The other witnesses give features to what is left.

A gap has so few proposals that they skip the second and third steps.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from math import inf
from typing import TypeVar

from purview.languages.english.component import Proposer
from purview.languages.english.evidence import (
    ALSO_FOR_GAPS,
    FIRST_WITNESSES,
    GAP_WITNESSES,
    SCREEN_WITNESSES,
    WITNESSES,
)
from purview.languages.english.propose import PROPOSERS
from purview.languages.english.ranking.judge import Judge
from purview.languages.english.resources import Resources
from purview.lexicon.tuning import tuned
from purview.text.letters import fold
from purview.text.tokens import PAUSE
from purview.view import ALLOWED, MISSPELT, Candidate, Options, Proposal, Status, View, Word

_TUNED = tuned("candidates")
_Component = TypeVar("_Component")


class CandidateFinder:
    """Runs the proposers and witnesses that the settings leave on."""

    def __init__(self, resources: Resources, judge: Judge) -> None:
        off = resources.settings.components_off

        def in_use(components: Mapping[str, Callable[[Resources], _Component]]) -> list[_Component]:
            return [make(resources) for name, make in components.items() if name not in off]

        self._detector, self._vocabulary = resources.detector, resources.vocabulary
        self._settings, self._judge, self._rewording = resources.settings, judge, resources.rewording
        self._proposers = in_use(PROPOSERS)
        self._first_witnesses = in_use(FIRST_WITNESSES)
        self._screen_witnesses = in_use(SCREEN_WITNESSES)
        self._witnesses = in_use(WITNESSES)
        of_words = FIRST_WITNESSES | SCREEN_WITNESSES | WITNESSES
        self._gap_witnesses = in_use({name: of_words[name] for name in ALSO_FOR_GAPS} | GAP_WITNESSES)
        self._head_starts = lru_cache(maxsize=1 << 10)(self._head_starts_for)

    def find(self, view: View, known: Options | None = None) -> Options | None:
        """Returns the word's options with their features, or None if there is nothing to decide.

        `known` is the result of a narrower search for the same word. Its features are not worked out again.
        """
        if view.word.status is Status.GAP:
            return self._find_in_gap(view)
        proposals = self._proposals(view) if self._is_suspect(view) else None
        if proposals is None or not (proposals or view.word.is_nonword):
            return None
        candidates = [_candidate(view, proposal) for proposal in proposals]
        options = Options(view, candidates, is_listed=self._is_listed(view.word))
        for witness in self._first_witnesses:
            witness.add_features(options)
        options.candidates = self._shortlist(options)
        if not options.candidates and not view.word.is_nonword:
            return None
        for witness in self._screen_witnesses:
            witness.add_features(options)
        options.candidates = self._screened(options)
        if not options.candidates and not view.word.is_nonword:
            return None
        self._add_remaining_features(options, known)
        return options

    def _find_in_gap(self, view: View) -> Options | None:
        if not (proposals := self._proposals(view)):
            return None
        options = Options(view, [])
        for proposal in proposals:
            options.candidates.append(Candidate(proposal, tuple(w.key for w in self._rewording.words(view, proposal))))
        for witness in self._gap_witnesses:
            witness.add_features(options)
        return options

    def _proposals(self, view: View) -> list[Proposal] | None:
        """Returns one proposal for each change to the text. None if a rule says that the text is right."""
        by_change: dict[tuple[int, int, str | None], Proposal] = {}
        for proposer in self._proposers:
            if view.word.status not in proposer.applies_to or not proposer.concerns(view.word.key):
                continue
            for proposal in proposer.propose(view):
                if proposal.origin == ALLOWED:
                    return None
                overlaps_mark = any(word.marked for word in view.words[proposal.start : view.focus])
                if proposal.origin in self._settings.rules_off or overlaps_mark:
                    continue
                change = proposal.start, proposal.end, proposal.replacement
                by_change[change] = _merged(by_change[change], proposal) if change in by_change else proposal
        return list(by_change.values())

    def _is_suspect(self, view: View) -> bool:
        """Whether the word is worth a search: the detector doubts it, or would with a quick proposal's head start."""
        if self._settings.eager or (shortfall := self._detector.shortfall(view)) < 0:
            return True
        for head_start, proposer in self._head_starts(view.word.key):
            if head_start > shortfall and any(proposer.propose(view)):
                return True
        return False

    def _head_starts_for(self, word: str) -> tuple[tuple[float, Proposer], ...]:
        starts = ((proposer.head_start(word), proposer) for proposer in self._proposers)
        return tuple((start, proposer) for start, proposer in starts if start and proposer.concerns(word))

    def _is_listed(self, word: Word) -> bool:
        """Whether this is a non-word that a list of rare or technical words has."""
        # Code has names in lower case too, so of words with the wrong capitals only acronyms count.
        is_acronym = word.status is Status.MISCASED and self._vocabulary.lexicon.spelling(word.key).isupper()
        return (is_acronym or word.status is Status.UNKNOWN) and self._vocabulary.is_listed(word.key)

    def _shortlist(self, options: Options) -> list[Candidate]:
        """Returns the candidates that must be kept, and then those within a beam of the best noisy-channel score."""
        best_first = sorted(options.candidates, key=_noisy_channel_score, reverse=True)
        thresholds = self._judge.classifier_for(options).thresholds
        lowest = max(
            _noisy_channel_score(best_first[0]) - _TUNED.far_behind if best_first else -inf,
            thresholds.least_noisy_channel_score - options.view.search_margin,
            self._lowest_against_typed_word(options),
        )
        kept, in_beam = [], []
        for candidate in best_first:
            if _is_always_scored(candidate) or candidate.proposal.always_shortlisted:
                kept.append(candidate)
            elif _noisy_channel_score(candidate) >= lowest:
                in_beam.append(candidate)
        return (kept + in_beam)[: self._settings.candidates]

    def _lowest_against_typed_word(self, options: Options) -> float:
        """Returns the noisy-channel score below which a candidate cannot compete with the non-word as typed."""
        # Most unknown words are names and jargon, which are far likelier than anything that is near them.
        view = options.view
        if view.word.status not in MISSPELT or self._settings.eager:
            return -inf
        if view.is_alone or view.memory.habits(view.word.key):
            return -inf
        return float(options.keep.get("words: novelty", -inf) - _TUNED.far_behind_typed)

    def _screened(self, options: Options) -> list[Candidate]:
        """Returns the candidates that pass the judge's screen. Most of those for a real word do not."""
        scores = None if self._settings.eager else self._judge.screen(options)
        if scores is None:
            return options.candidates
        lowest = _TUNED.screened_out - options.view.extra_margin
        scored = zip(options.candidates, scores, strict=True)
        return [candidate for candidate, score in scored if score > lowest or _is_always_scored(candidate)]

    def _add_remaining_features(self, options: Options, known: Options | None) -> None:
        candidates = options.candidates
        done = {candidate.proposal: candidate for candidate in known.candidates} if known else {}
        options.candidates = [candidate for candidate in candidates if candidate.proposal not in done]
        if known and not options.candidates:
            options.keep, options.other_error = known.keep, known.other_error
        else:
            for witness in self._witnesses:
                witness.add_features(options)
        options.candidates = [done.get(candidate.proposal, candidate) for candidate in candidates]


def _noisy_channel_score(candidate: Candidate) -> float:
    """Returns the sum of the features that the first witnesses have given."""
    return sum(candidate.features.values())


def _is_always_scored(candidate: Candidate) -> bool:
    return candidate.proposal.is_from_rule or candidate.proposal.always_scored


def _merged(first: Proposal, second: Proposal) -> Proposal:
    """Makes one of two proposals of the same change: a rule's, or else the cheaper, or else the first."""
    better = min(first, second, key=lambda proposal: (not proposal.is_from_rule, proposal.cost))
    return better._replace(
        always_scored=first.always_scored or second.always_scored,
        always_shortlisted=first.always_shortlisted or second.always_shortlisted,
    )


def _candidate(view: View, proposal: Proposal) -> Candidate:
    if proposal.replacement is None:
        words = view.keys(proposal.start, proposal.end)
    else:
        words = fold(proposal.replacement).replace(", ", f" {PAUSE} ").replace("; ", f" {PAUSE} ").split()
    return Candidate(proposal, tuple(words), context=proposal.advice.context if proposal.advice else None)
