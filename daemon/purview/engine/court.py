"""Hears one word: gathers proposals, calls the witnesses, and has the judge rule."""

from math import inf

from purview.engine.judge import Bench, Opinion, Ruling, Thresholds, case_of, read_benches
from purview.engine.settings import Settings
from purview.engine.verdicts import KINDS
from purview.evidence import FIRST_WITNESSES, WITNESSES
from purview.evidence.hearing import Candidate, Hearing
from purview.grammar.rulebook import rules_in_force
from purview.pack import Pack
from purview.propose import PROPOSERS
from purview.propose.tools import Tools
from purview.propose.view import ALLOWED, PATTERN, Proposal, Standing, View
from purview.text.letters import fold

# A proposal this far behind the best is not worth the other witnesses' time.
_FAR_BEHIND = 12.0
# By how much a word's two bigrams must beat chance.
_AT_HOME = 3.2
_NO_CASE = Opinion(None, Thresholds(*[1.0] * len(Thresholds._fields)), Ruling(1.0, []))


class Court:
    def __init__(self, pack: Pack, settings: Settings, boldness: float = 0.0) -> None:
        self.pack = pack
        self.settings = settings
        # A finding's rule is a pattern's id, or one of the kinds of proposal.
        self._off = {name.removeprefix(PATTERN) for name in settings.rules_off}
        rules = rules_in_force(pack.rules, settings.rule_files, self._off - set(KINDS), settings.rules_on)
        self.tools = Tools(
            pack, settings.dialects, settings.keyboard, settings.eager, settings.precision, rules, boldness
        )
        self.benches = read_benches(pack.rules / "judge.toml", settings.precision)
        proposers = [make(self.tools) for name, make in PROPOSERS.items() if settings.uses(name)]
        self._proposers = {standing: [p for p in proposers if standing in p.hears] for standing in Standing}
        self._first_witnesses = [make(self.tools) for name, make in FIRST_WITNESSES.items() if settings.uses(name)]
        self._witnesses = [make(self.tools) for name, make in WITNESSES.items() if settings.uses(name)]

    def hear(self, view: View) -> Hearing | None:
        """None if the word is an ordinary one with nothing against it."""
        proposals: dict[tuple[int, int, str | None], Proposal] = {}
        for proposer in self._proposers[self._standing(view)]:
            for proposal in proposer.propose(view):
                if proposal.origin == ALLOWED:
                    return None
                if proposal.origin in self._off or (proposal.start < view.focus and view.words[proposal.start].marked):
                    continue
                if proposal.cost < proposals.setdefault(proposal[:3], proposal).cost:
                    proposals[proposal[:3]] = proposal
        if not proposals and not view.word.doubtful:
            return None
        hearing = Hearing(view, [_candidate(view, proposal) for proposal in proposals.values()])
        for witness in self._first_witnesses:
            witness.testify(hearing)
        hearing.candidates = self._shortlist(hearing)
        if not hearing.candidates and not view.word.doubtful:
            return None
        for witness in self._witnesses:
            witness.testify(hearing)
        return hearing

    def _standing(self, view: View) -> Standing:
        """Most words go so well with their neighbours that no search for a better one is worth its time."""
        tools, standing = self.tools, view.word.standing
        at_home = standing is Standing.ORDINARY and not tools.eager and tools.fit(view) > _AT_HOME + tools.leeway(view)
        return Standing.AT_HOME if at_home else standing

    def bench(self, hearing: Hearing) -> Bench:
        return self.benches[case_of(hearing)]

    def opinion(self, hearing: Hearing | None) -> Opinion:
        if hearing is None:
            return _NO_CASE
        bench = self.bench(hearing)
        return Opinion(hearing, bench.thresholds, bench.rule(hearing))

    def _shortlist(self, hearing: Hearing) -> list[Candidate]:
        scores = [sum(candidate.evidence.values()) for candidate in hearing.candidates]
        lowest = max(
            max(scores, default=-inf) - _FAR_BEHIND,
            self.bench(hearing).thresholds.hopeless - self.tools.leeway(hearing.view),
        )
        # What a rule or the parser proposes is heard whatever its first score.
        ruled = [bool(candidate.proposal.message or candidate.proposal.urgent) for candidate in hearing.candidates]
        heard = (n for n, score in enumerate(scores) if score >= lowest or ruled[n])
        ranked = sorted(heard, key=lambda n: (not ruled[n], -scores[n]))
        return [hearing.candidates[n] for n in ranked[: self.settings.candidates]]


def _candidate(view: View, proposal: Proposal) -> Candidate:
    words = view.keys(*proposal[:2]) if proposal.replacement is None else fold(proposal.replacement).split()
    return Candidate(proposal, tuple(words), context=proposal.context)
