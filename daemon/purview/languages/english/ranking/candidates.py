"""Finds a word's candidates, and has the witnesses give them features.

It works as a cascade, so that costly features are worked out for few candidates:

1. If the word is a suspect, the proposers that apply to it make their proposals.
2. The first witnesses, which are the channel and the word n-grams, score them all. The best make the shortlist.
3. For a real word, a few more cheap witnesses and the judge's screen cut the shortlist down.
4. The other witnesses give features to what is left.

The detector says which common words are suspects. An unknown word is one unless a screen finds it surely meant, by its
form and by the proposals that need no wide search. A gap has so few proposals that it needs no shortlist.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import inf
from operator import itemgetter

from purview.languages.english.component import Proposer, Witness
from purview.languages.english.evidence import (
    FIRST_WITNESSES,
    GAP_WITNESSES,
    REST_OF_GAPS,
    SCREEN_OF_GAPS,
    SCREEN_OF_UNKNOWN,
    SCREEN_WITNESSES,
    WITNESSES,
)
from purview.languages.english.propose import PROPOSERS
from purview.languages.english.ranking.judge import Judge
from purview.languages.english.resources import Resources
from purview.lexicon.tuning import tuned
from purview.text.letters import fold
from purview.text.tokens import PAUSE
from purview.view import ALLOWED, MISSPELT, Candidate, Features, Options, Proposal, Status, View, Word

_TUNED = tuned("candidates")
_HeadStarts = tuple[tuple[float, Proposer], ...]


class CandidateFinder:
    """Runs the proposers and witnesses that the settings leave on."""

    def __init__(self, resources: Resources, judge: Judge) -> None:
        off = resources.settings.components_off
        every = FIRST_WITNESSES | SCREEN_WITNESSES | WITNESSES | GAP_WITNESSES
        witnesses = {name: make(resources) for name, make in every.items() if name not in off}

        def in_use(names: Iterable[str]) -> list[Witness]:
            return [witnesses[name] for name in names if name in witnesses]

        self._detector, self._vocabulary = resources.detector, resources.vocabulary
        self._settings, self._judge, self._rewording = resources.settings, judge, resources.rewording
        self._proposers = [make(resources) for name, make in PROPOSERS.items() if name not in off]
        self._first_witnesses = in_use(FIRST_WITNESSES)
        self._screen_witnesses = in_use(SCREEN_WITNESSES)
        self._witnesses = in_use(WITNESSES)
        self._screen_of_unknown = in_use(SCREEN_OF_UNKNOWN)
        self._screen_of_gaps, self._rest_of_gaps = in_use(SCREEN_OF_GAPS), in_use(REST_OF_GAPS)
        self._head_starts = lru_cache(maxsize=1 << 12)(self._head_starts_for)
        self._interned: dict[_HeadStarts, _HeadStarts] = {}

    def find(self, view: View, known: Options | None = None) -> Options | None:
        """Returns the word's options with their features, or None if there is nothing to decide.

        `known` is the result of a narrower search for the same word. Its features are not worked out again.
        """
        status = view.word.status
        if status is Status.ORDINARY:
            return self._search(view, known) if self._is_suspect(view) else None
        if status is Status.GAP:
            return self._find_in_gap(view)
        return self._find_for_unknown(view, known) if status is Status.UNKNOWN else self._search(view, known)

    def _find_for_unknown(self, view: View, known: Options | None) -> Options | None:
        nearest = self._options(view, lambda proposer: proposer.propose_nearest(view))
        if nearest is None:
            return None
        _add_features(nearest, self._first_witnesses)
        best = max(map(_noisy_channel_score, nearest.candidates), default=_TUNED.nothing_near)
        of_nearest = {"nearest: score": best, "nearest: lead": best - nearest.keep.get("words: novelty", 0.0)}
        if self._is_surely_meant(nearest, of_nearest):
            return None
        options = self._search(view, known)
        if options:
            # The screen learns from the judge's examples.
            options.keep |= of_nearest
        return options

    def _is_surely_meant(self, nearest: Options, of_nearest: Features) -> bool:
        """Whether the screen passes an unknown word. It knows nothing of rules, nor of the writer's own words."""
        view = nearest.view
        if self._settings.eager or view.is_alone or any(map(_is_always_scored, nearest.candidates)):
            return False
        memory, typed = view.memory, view.word.key
        is_near_own_word = any(memory.personal_spelling(" ".join(near.words)) for near in nearest.candidates)
        if is_near_own_word or memory.habits(typed) or memory.last_correction(typed):
            return False
        alone = Options(view, [], nearest.keep | of_nearest, nearest.other_error)
        _add_features(alone, self._screen_of_unknown)
        lowest: float = _TUNED.surely_meant - view.search_margin - view.screen_margin
        return self._judge.screen_of_unknown(alone) < lowest

    def _search(self, view: View, known: Options | None) -> Options | None:
        options = self._options(view, lambda proposer: proposer.propose(view))
        if options is None or not (options.candidates or view.word.is_nonword):
            return None
        options.is_listed = self._is_listed(view.word)
        _add_features(options, self._first_witnesses)
        options.candidates = self._shortlist(options)
        if not options.candidates and not view.word.is_nonword:
            return None
        _add_features(options, self._screen_witnesses)
        options.candidates = self._screened(options)
        if not options.candidates and not view.word.is_nonword:
            return None
        self._add_remaining_features(options, known)
        return options

    def _find_in_gap(self, view: View) -> Options | None:
        options = self._options(view, lambda proposer: proposer.propose(view))
        if options is None or not options.candidates:
            return None
        _add_features(options, self._screen_of_gaps)
        options.candidates = self._screened(options)
        if not options.candidates:
            return None
        _add_features(options, self._rest_of_gaps)
        return options

    def _options(self, view: View, ask: Callable[[Proposer], Iterable[Proposal]]) -> Options | None:
        """Returns a candidate for each change that is proposed. None if a rule says that the text is right."""
        by_change: dict[tuple[int, int, str | None], Proposal] = {}
        for proposer in self._proposers:
            if view.word.status not in proposer.applies_to or not proposer.concerns(view.word.key):
                continue
            for proposal in ask(proposer):
                if proposal.origin == ALLOWED:
                    return None
                overlaps_mark = any(word.marked for word in view.words[proposal.start : view.focus])
                if proposal.origin in self._settings.rules_off or overlaps_mark:
                    continue
                change = proposal.start, proposal.end, proposal.replacement
                by_change[change] = _merged(by_change[change], proposal) if change in by_change else proposal
        return Options(view, [self._candidate(view, proposal) for proposal in by_change.values()])

    def _candidate(self, view: View, proposal: Proposal) -> Candidate:
        if proposal.replacement is None:
            words = view.keys(proposal.start, proposal.end)
        elif view.word.status is Status.GAP:
            words = [word.key for word in self._rewording.words(view, proposal)]
        else:
            words = fold(proposal.replacement).replace(", ", f" {PAUSE} ").replace("; ", f" {PAUSE} ").split()
        return Candidate(proposal, tuple(words), context=proposal.advice.context if proposal.advice else None)

    def _is_suspect(self, view: View) -> bool:
        """Whether the word is worth a search: the detector doubts it, or would with a quick proposal's head start."""
        if self._settings.eager or (shortfall := self._detector.shortfall(view)) < 0:
            return True
        for head_start, proposer in self._head_starts(view.word.key):
            if head_start <= shortfall:
                break
            for _ in proposer.propose(view):
                return True
        return False

    def _head_starts_for(self, word: str) -> _HeadStarts:
        """Returns the proposers that have a head start at this key, the greatest first."""
        starts = [(start, proposer) for proposer in self._proposers if (start := proposer.head_start(word))]
        starts.sort(key=itemgetter(0), reverse=True)
        own = tuple((start, proposer) for start, proposer in starts if proposer.concerns(word))
        # Most words have the same few.
        return self._interned.setdefault(own, own)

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
        lowest = _TUNED.screened_out - options.view.screen_margin - options.view.extra_margin
        scored = zip(options.candidates, scores, strict=True)
        return [candidate for candidate, score in scored if score > lowest or _is_always_scored(candidate)]

    def _add_remaining_features(self, options: Options, known: Options | None) -> None:
        candidates = options.candidates
        done = {candidate.proposal: candidate for candidate in known.candidates} if known else {}
        options.candidates = [candidate for candidate in candidates if candidate.proposal not in done]
        if known and not options.candidates:
            options.keep, options.other_error = known.keep, known.other_error
        else:
            _add_features(options, self._witnesses)
        options.candidates = [done.get(candidate.proposal, candidate) for candidate in candidates]


def _add_features(options: Options, witnesses: Iterable[Witness]) -> None:
    for witness in witnesses:
        witness.add_features(options)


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
