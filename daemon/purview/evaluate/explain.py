"""Lays out how each word got its verdict: its analyses, the candidates, each feature's worth, and any veto."""

from collections import Counter
from collections.abc import Iterator, Mapping

from purview.engine.checker import Checker
from purview.engine.decision import Look
from purview.engine.pipeline import Pipeline
from purview.engine.ranking.judge import CAPITALS, Ranking, classifier_name, is_ruled, with_biases
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.evidence.features import Features
from purview.markup.syntaxes import PLAIN
from purview.text.letters import fold

_SLIGHT = 0.05


def explain(checker: Checker, settings: Settings, text: str, folder: str = "", syntax: str = PLAIN) -> Iterator[str]:
    pipeline, looks = checker.pipeline(settings), list[Look]()
    for verdict in checker.window(settings, folder, observer=looks.append).read_markup(text, syntax):
        yield _headline(verdict, text)
        details = [line for word in fold(verdict.text).split() for line in _analyses(pipeline, word)]
        # A word's letters and its capitals are judged apart.
        last_looks = {classifier_name(look.ranking.options) == CAPITALS: look for look in looks}
        for ranking, _, vetoes, excuses in last_looks.values():
            if ranking.before:
                details += [*_scores(pipeline, ranking.before), "rescored:"]
            details += [*_scores(pipeline, ranking), *(f"not changed unasked: {veto}" for veto in vetoes)]
            details += [f"not marked: {excuse}" for excuse in excuses]
        yield from (f"  {line}" for line in details)
        looks.clear()


def _headline(verdict: Verdict, text: str) -> str:
    line = f"{verdict.text}: {verdict.verdict}"
    if verdict.suggestions:
        line += f" -> {verdict.suggestions[0]!r}{', auto' if verdict.auto else ''}"
    if verdict.verdict != "accept":
        line += f" ({verdict.probability:.1%}). {verdict.message} [{verdict.rule}]"
    return line + (f"; decided by {text[slice(*verdict.context)]!r}" if verdict.context else "")


def _analyses(pipeline: Pipeline, word: str) -> Iterator[str]:
    lexicon, tags = pipeline.pack.lexicon, pipeline.pack.tags
    for analysis in lexicon.analyses(word) or lexicon.morphology.derive(word):
        parts = " ".join((analysis.lemma, *analysis.affixes))
        yield f"analysis: {parts} [{' '.join(sorted(analysis.features))}] {' '.join(analysis.tags)}"
    yield "tags: " + ", ".join(f"{tags.names[tag]} {share:.0%}" for tag, share in tags.shares(word).items())


def _scores(pipeline: Pipeline, ranking: Ranking) -> Iterator[str]:
    options = ranking.options
    case, forest = pipeline.judge.classifier_for(options), pipeline.judge.forest_for(options)
    yield f"status: {options.view.word.status.value}"
    keep, other_error = with_biases(options.keep, options.other_error)
    rows = [(ranking.keep, "keep it", keep, False)]
    rows.append((ranking.other_error, "an error past mending", other_error, bool(options.other_error)))
    for chance, c in ranking.candidates:
        name = f"{c.proposal.replacement!r} (from {c.proposal.origin}, cost {c.proposal.cost:.1f})"
        rows.append((chance, name, c.features, not is_ruled(c.features)))
    for chance, name, features, has_trees in sorted(rows, key=lambda row: -row[0]):
        yield f"{chance:6.1%} {name}"
        values = options.keep | features
        contributions = Counter(forest.contributions(values) if forest and has_trees else {})
        contributions.update({label: case.score({label: value}) for label, value in features.items()})
        yield from (f"       {line}" for line in _contributions(contributions, values))


def _contributions(contributions: Mapping[str, float], values: Features) -> Iterator[str]:
    """The weightiest first. They add up to the option's score."""
    slight = [worth for worth in contributions.values() if 0 < abs(worth) < _SLIGHT]
    for label in sorted(contributions, key=lambda label: -abs(contributions[label])):
        if abs(contributions[label]) >= _SLIGHT:
            yield f"{contributions[label]:+6.2f}  {label} = {values.get(label, 0):.3g}"
    if slight:
        yield f"{sum(slight):+6.2f}  {len(slight)} slighter features"
