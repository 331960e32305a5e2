"""Finds a word's candidates, and has the witnesses give them features.

The proposers that apply to the word are asked. The first witnesses see all that they propose, and draw up a
shortlist. For a real word, a few more cheap ones let the judge screen that. The rest see only what is left.
"""

from functools import lru_cache
from math import inf

from purview.engine.ranking.judge import Judge
from purview.engine.settings import Settings
from purview.evidence import FIRST_WITNESSES, SCREEN_WITNESSES, WITNESSES
from purview.evidence.features import Candidate, Options
from purview.lexicon.tuning import tuned
from purview.models.ngrams import PAUSE
from purview.propose import PROPOSERS
from purview.text.letters import fold
from purview.view import ALLOWED, MISSPELT, Proposal, Proposer, Resources, Status, View, Word

_TUNED = tuned("candidates")


class CandidateFinder:
    def __init__(self, resources: Resources, settings: Settings, rules_off: set[str], judge: Judge) -> None:
        self._bigrams, self._settings, self._rules_off, self._judge = resources.bigrams, settings, rules_off, judge
        self._vocabulary = resources.vocabulary
        proposers = [make(resources) for name, make in PROPOSERS.items() if settings.uses(name)]
        self._by_status = {status: [p for p in proposers if status in p.applies_to] for status in Status}
        self._proposers = lru_cache(maxsize=1 << 12)(self._proposers_for)
        # Most words have the same few sets of proposers.
        self._sets: dict[tuple[Proposer, ...], tuple[Proposer, ...]] = {}
        self._first_witnesses = [make(resources) for name, make in FIRST_WITNESSES.items() if settings.uses(name)]
        self._screen_witnesses = [make(resources) for name, make in SCREEN_WITNESSES.items() if settings.uses(name)]
        self._witnesses = [make(resources) for name, make in WITNESSES.items() if settings.uses(name)]

    def find(self, view: View, known: Options | None = None) -> Options | None:
        """None if there is nothing to decide. Features that a narrower search has given are taken from `known`."""
        proposals = self._proposals(view)
        if proposals is None or not (proposals or view.word.is_nonword):
            return None
        options = Options(view, [_candidate(view, proposal) for proposal in proposals])
        options.is_listed = self._is_listed(view.word)
        for witness in self._first_witnesses:
            witness.add_features(options)
        shortlist = self._screened(options, self._shortlist(options))
        if not shortlist and not view.word.is_nonword:
            return None
        scored = {candidate.proposal: candidate for candidate in known.candidates} if known else {}
        options.candidates = [candidate for candidate in shortlist if candidate.proposal not in scored]
        if known and not options.candidates:
            options.keep, options.other_error = known.keep, known.other_error
        else:
            for witness in self._witnesses:
                witness.add_features(options)
        options.candidates = [scored.get(candidate.proposal, candidate) for candidate in shortlist]
        return options

    def _is_listed(self, word: Word) -> bool:
        """Code has names in lower case too, so of words with the wrong capitals only acronyms count."""
        is_acronym = word.status is Status.MISCASED and self._vocabulary.lexicon.spelling(word.key).isupper()
        return (is_acronym or word.status is Status.UNKNOWN) and self._vocabulary.is_listed(word.key)

    def _proposals(self, view: View) -> list[Proposal] | None:
        """For each change to the text, a rule's or else the cheapest. None if a rule says that the text is right."""
        cheapest: dict[tuple[int, int, str | None], Proposal] = {}
        for proposer in self._proposers(view.word.key, self._status(view), bool(view.prediction)):
            for proposal in proposer.propose(view):
                if proposal.origin == ALLOWED:
                    return None
                overlaps_mark = proposal.start < view.focus and view.words[proposal.start].marked
                if proposal.origin in self._rules_off or overlaps_mark:
                    continue
                rival = cheapest.setdefault(proposal[:3], proposal)
                if rival is not proposal:
                    cheapest[proposal[:3]] = _merged(rival, proposal)
        return list(cheapest.values())

    def _proposers_for(self, word: str, status: Status, has_prediction: bool) -> tuple[Proposer, ...]:
        able = (proposer for proposer in self._by_status[status] if has_prediction or not proposer.needs_prediction)
        proposers = tuple(proposer for proposer in able if proposer.concerns(word))
        return self._sets.setdefault(proposers, proposers)

    def _status(self, view: View) -> Status:
        """Most words go so well with their neighbours that no search for a better one is worth its time."""
        if view.word.status is not Status.ORDINARY or self._settings.eager:
            return view.word.status
        fits = self._bigrams.fit(view) > _TUNED.fits_context + view.search_margin
        return Status.FITS_CONTEXT if fits else Status.ORDINARY

    def _shortlist(self, options: Options) -> list[Candidate]:
        scores = [sum(candidate.features.values()) for candidate in options.candidates]
        least_first_score = (
            self._judge.classifier_for(options).thresholds.least_first_score - options.view.search_margin
        )
        lowest = max(
            max(scores, default=-inf) - _TUNED.far_behind, least_first_score, self._least_against_typed(options)
        )
        # What a rule, the parser or the cloze model proposes stays whatever its first score.
        ruled = [_is_urgent(candidate) or candidate.proposal.always_shortlisted for candidate in options.candidates]
        kept = (n for n, score in enumerate(scores) if score >= lowest or ruled[n])
        ranked = sorted(kept, key=lambda n: (not ruled[n], -scores[n]))
        return [options.candidates[n] for n in ranked[: self._settings.candidates]]

    def _least_against_typed(self, options: Options) -> float:
        """Most unknown words are names and jargon, which are far likelier than anything that is near them."""
        view = options.view
        if (
            view.word.status not in MISSPELT
            or self._settings.eager
            or view.is_alone
            or view.memory.habits(view.word.key)
        ):
            return -inf
        return float(options.keep.get("words: novelty", -inf) - _TUNED.far_behind_typed)

    def _screened(self, options: Options, shortlist: list[Candidate]) -> list[Candidate]:
        """Most rivals of a real word can be dismissed on little evidence, which saves gathering the rest."""
        options.candidates = shortlist
        for witness in self._screen_witnesses if shortlist or options.view.word.is_nonword else ():
            witness.add_features(options)
        if not shortlist or self._settings.eager or (scores := self._judge.screen(options)) is None:
            return shortlist
        lowest = _TUNED.screened_out - options.view.extra_margin
        return [c for c, score in zip(shortlist, scores, strict=True) if score > lowest or _is_urgent(c)]


def _merged(first: Proposal, second: Proposal) -> Proposal:
    """Of two proposals of the same text."""
    better = min(first, second, key=_precedence)
    return better._replace(
        always_scored=first.always_scored or second.always_scored,
        always_shortlisted=first.always_shortlisted or second.always_shortlisted,
    )


def _precedence(proposal: Proposal) -> tuple[bool, float]:
    return not proposal.message, proposal.cost


def _is_urgent(candidate: Candidate) -> bool:
    return bool(candidate.proposal.message or candidate.proposal.always_scored)


def _keys_of(replacement: str) -> list[str]:
    return fold(replacement).replace(", ", f" {PAUSE} ").replace("; ", f" {PAUSE} ").split()


def _candidate(view: View, proposal: Proposal) -> Candidate:
    words = view.keys(*proposal[:2]) if proposal.replacement is None else _keys_of(proposal.replacement)
    return Candidate(proposal, tuple(words), context=proposal.context)
