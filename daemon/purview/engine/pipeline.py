"""The stages that a word goes through, made for one choice of settings."""

from purview.engine.candidates import CandidateFinder
from purview.engine.judge import Judge, Ranking
from purview.engine.settings import Settings
from purview.engine.verdicts import KINDS
from purview.grammar.rulebook import rules_in_force
from purview.pack import Pack
from purview.view import PATTERN, Resources, View
from purview.view.bigrams import Bigrams
from purview.view.search import CandidateSearch
from purview.view.vocabulary import Vocabulary


class Pipeline:
    def __init__(self, pack: Pack, settings: Settings) -> None:
        self.pack, self.settings = pack, settings
        # A verdict's rule is a pattern's id, or one of the kinds of proposal.
        rules_off = {name.removeprefix(PATTERN) for name in settings.rules_off}
        rules = rules_in_force(pack.rules, settings.rule_files, rules_off - set(KINDS), settings.rules_on)
        self.vocabulary, channel = Vocabulary(pack, settings.dialects), pack.channel(settings.keyboard)
        search = CandidateSearch(self.vocabulary, channel)
        models = pack, channel, self.vocabulary, search, Bigrams(pack.words, search)
        self.resources = Resources(*models, rules, settings.keyboard, settings.precision, settings.eager)
        self.judge = Judge(pack.rules / "judge.toml", settings.precision)
        self.finder = CandidateFinder(self.resources, settings, rules_off, self.judge)

    def rank(self, view: View) -> Ranking | None:
        """None if the word is an ordinary one with nothing against it."""
        options = self.finder.find(view)
        return self.judge.rank(options) if options else None
