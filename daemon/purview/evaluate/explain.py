"""Lays out how each word got its verdict: its analyses, the candidates, each feature's worth, and any veto."""

from collections.abc import Iterator

from purview.engine.checker import Checker
from purview.engine.decision import Look
from purview.engine.judge import Ranking, all_features
from purview.engine.pipeline import Pipeline
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.markup.syntaxes import PLAIN
from purview.text.letters import fold


def explain(checker: Checker, settings: Settings, text: str, folder: str = "", syntax: str = PLAIN) -> Iterator[str]:
    pipeline, looks = checker.pipeline(settings), list[Look]()
    for verdict in checker.window(settings, folder, observer=looks.append).read_markup(text, syntax):
        yield _headline(verdict, text)
        details = [line for word in fold(verdict.text).split() for line in _analyses(pipeline, word)]
        for ranking, _, vetoes in looks[-1:]:
            if ranking.before:
                details += [*_scores(pipeline, ranking.before), "rescored:"]
            details += [*_scores(pipeline, ranking), *(f"not changed unasked: {veto}" for veto in vetoes)]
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
    options, case = ranking.options, pipeline.judge.case_of(ranking.options)
    yield f"status: {options.view.word.status.value}"
    keep, other_error, *_ = all_features(options)
    rows = [(ranking.keep, "keep it", keep), (ranking.other_error, "an error past mending", other_error)]
    for chance, c in ranking.candidates:
        rows.append(
            (chance, f"{c.proposal.replacement!r} (from {c.proposal.origin}, cost {c.proposal.cost:.1f})", c.features)
        )
    for chance, name, features in sorted(rows, key=lambda row: -row[0]):
        yield f"{chance:6.1%} {name}"
        yield from (f"       {case.score({label: x}):+6.2f}  {label} = {x:.3g}" for label, x in features.items() if x)
