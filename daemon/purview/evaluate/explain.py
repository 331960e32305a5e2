"""Lays out how each word got its verdict: its analyses, the proposals, and each piece of evidence with its worth."""

from collections.abc import Iterator

from purview.engine.checker import Checker
from purview.engine.court import Court
from purview.engine.judge import outcomes
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.evidence.hearing import Hearing
from purview.text.letters import fold


def explain(checker: Checker, settings: Settings, text: str, folder: str = "") -> Iterator[str]:
    court, hearings = checker.court(settings), list[Hearing]()
    for verdict in checker.window(settings, folder, observer=lambda hearing, last: hearings.append(hearing)).read(text):
        yield _headline(verdict, text)
        for word in fold(verdict.text).split():
            yield from (f"  {line}" for line in _analyses(court, word))
        if hearings and hearings[-1].court and (first := court.hear(hearings[-1].view)):
            yield from (f"  {line}" for line in (*_hearing(court, first), "the second opinion:"))
        if hearings:
            yield from (f"  {line}" for line in _hearing(court, hearings[-1]))
        hearings.clear()


def _headline(verdict: Verdict, text: str) -> str:
    line = f"{verdict.text}: {verdict.verdict}"
    if verdict.suggestions:
        line += f" -> {verdict.suggestions[0]!r}{', auto' if verdict.auto else ''}"
    if verdict.verdict != "accept":
        line += f" ({verdict.probability:.1%}). {verdict.message} [{verdict.rule}]"
    return line + (f"; decided by {text[slice(*verdict.context)]!r}" if verdict.context else "")


def _analyses(court: Court, word: str) -> Iterator[str]:
    lexicon, tags = court.pack.lexicon, court.pack.tags
    for analysis in lexicon.analyses(word) or lexicon.morphology.derive(word):
        parts = " ".join((analysis.lemma, *analysis.affixes))
        yield f"analysis: {parts} [{' '.join(sorted(analysis.features))}] {' '.join(analysis.tags)}"
    yield "tags: " + ", ".join(f"{tags.names[tag]} {share:.0%}" for tag, share in tags.shares(word).items())


def _hearing(court: Court, hearing: Hearing) -> Iterator[str]:
    bench = court.bench(hearing)
    yield f"standing: {hearing.view.word.standing.value}"
    names = ["keep it", "an error past mending"] + [
        f"{c.proposal.replacement!r} (from {c.proposal.origin}, cost {c.proposal.cost:.1f})" for c in hearing.candidates
    ]
    rows = zip(bench.chances(hearing), names, outcomes(hearing), strict=True)
    for chance, name, evidence in sorted(rows, key=lambda row: -row[0]):
        yield f"{chance:6.1%} {name}"
        for label, value in evidence.items():
            if value:
                yield f"       {bench.score({label: value}):+6.2f}  {label} = {value:.3g}"
