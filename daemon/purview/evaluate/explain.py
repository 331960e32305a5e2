"""Explains how each word got its verdict: its analyses, its candidates and their features, and the lists of reasons."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.policy import Policy
from purview.engine.policy.changing import probability_needed
from purview.engine.settings import Settings
from purview.languages.classifier import with_biases
from purview.languages.english.evidence.pattern_context import MATCH
from purview.languages.english.language import English
from purview.languages.english.pack import Pack
from purview.languages.english.ranking.judge import is_scored_without_trees, match_features
from purview.languages.interface import Language
from purview.markup.syntaxes import PLAIN
from purview.text.letters import fold
from purview.view import Features, Status
from purview.view.draft import DraftVerdict
from purview.view.ranking import Ranking
from purview.view.verdicts import Verdict

# Features that add less than this to a score are shown together.
_SLIGHT = 0.05


class _Option(NamedTuple):
    """One option of a ranking, as it is printed."""

    probability: float
    name: str
    features: Features
    # Whether the trees add to its score, or the weighted sum stands alone.
    has_trees: bool


def explain(
    checker: Checker, settings: Settings, text: str, folder: str = "", syntax: str = PLAIN, all_reasons: bool = False
) -> Iterator[str]:
    """Yields the lines of the explanation. With `all_reasons`, the reasons that do not apply are listed too."""
    pipeline = checker.pipeline(settings)
    # The latest look at the word in focus. Its letters, its capitals and its gap are judged apart, and each has one.
    latest: dict[Status, tuple[Ranking, list[str]]] = {}

    def observe(draft: DraftVerdict) -> None:
        # The reasons are tried at once, since the verdict will change the document's memory.
        policy = pipeline.for_document(draft.view.memory).policies[draft.language]
        latest[draft.word.status] = draft.ranking, list(_reasons(policy, draft, all_reasons))

    window = checker.window(settings, folder, observer=observe)
    for verdict in window.read_markup(text, syntax):
        yield _headline(verdict, text)
        language = window.runs[-1].language
        details = [f"language: {language.code}"] if pipeline.has_added_languages else []
        if isinstance(language, English):
            details += [line for word in fold(verdict.text).split() for line in _analyses(checker.pack, word)]
        for ranking, reasons in latest.values():
            if ranking.before:
                details += [*_scores(language, ranking.before), "rescored:"]
            details += [*_scores(language, ranking), *reasons]
        yield from (f"  {line}" for line in details)
        latest.clear()


def _headline(verdict: Verdict, text: str) -> str:
    line = f"{verdict.text}: {verdict.verdict}"
    if verdict.suggestions:
        line += f" -> {verdict.suggestions[0]!r}{', auto' if verdict.auto else ''}"
    if verdict.verdict != "accept":
        line += f" ({verdict.probability:.1%}). {verdict.message} [{verdict.rule}]"
    if verdict.context:
        start, end = verdict.context
        line += f"; decided by {text[start:end]!r}"
    return line


def _reasons(policy: Policy, draft: DraftVerdict, all_reasons: bool) -> Iterator[str]:
    """Yields every reason that applies, and not only the first. Nothing is changed that is not marked."""
    yield f"words seen after it: {draft.look.words_after}"
    not_to_mark = [reason for reason, applies in policy.reasons_not_to_mark.items() if applies(draft)]
    not_to_change = [reason for reason, applies in policy.reasons_not_to_change.items() if applies(draft)]
    if all_reasons:
        yield from _checklist("reasons not to mark it:", policy.reasons_not_to_mark, not_to_mark)
        yield from _checklist("reasons not to change it:", policy.reasons_not_to_change, not_to_change)
    elif not_to_mark:
        yield from (f"not marked: {reason}" for reason in not_to_mark)
    else:
        yield from (f"not changed unasked: {reason}" for reason in not_to_change)
    if draft.verdict.suggestions and not not_to_mark:
        yield f"needed to change it unasked: {probability_needed(draft):.1%}"


def _checklist(heading: str, reasons: Iterable[str], applying: list[str]) -> Iterator[str]:
    yield heading
    yield from (f"  [{'x' if reason in applying else ' '}] {reason}" for reason in reasons)


def _analyses(pack: Pack, word: str) -> Iterator[str]:
    lexicon, tags = pack.lexicon, pack.tags
    for analysis in lexicon.analyses(word) or lexicon.morphology.derive(word):
        parts = " ".join((analysis.lemma, *analysis.affixes))
        yield f"analysis: {parts} [{' '.join(sorted(analysis.features))}] {' '.join(analysis.tags)}"
    yield "tags: " + ", ".join(f"{tags.names[tag]} {share:.0%}" for tag, share in tags.shares(word).items())


def _scores(language: Language, ranking: Ranking) -> Iterator[str]:
    options = ranking.options
    classifier = language.classifier_for(options)
    forest = language.judge.forest_for(options) if isinstance(language, English) else None
    yield f"status: {options.view.word.status.value}"
    for option in sorted(_options(ranking), key=lambda option: -option.probability):
        yield f"{option.probability:6.1%} {option.name}"
        if MATCH in option.features and classifier.of_patterns:
            values = match_features(classifier, forest, options.keep, option.features)
            weighted = {name: weight * values.get(name, 0) for name, weight in classifier.of_patterns.items()}
            yield from (f"       {line}" for line in _contributions(weighted, values))
            continue
        values = options.keep | option.features
        contributions = Counter(forest.contributions(values) if forest and option.has_trees else {})
        contributions.update({name: classifier.score({name: value}) for name, value in option.features.items()})
        yield from (f"       {line}" for line in _contributions(contributions, values))
        if ranking.best and option.features is ranking.best.candidate.features:
            slight = {name: value for name, value in option.features.items() if abs(contributions[name]) < _SLIGHT}
            yield from (f"{'':17}{line}" for line in _by_kind(slight))


def _options(ranking: Ranking) -> Iterator[_Option]:
    keep, other_error = with_biases(ranking.options.keep, ranking.options.other_error)
    yield _Option(ranking.keep, "keep it", keep, has_trees=False)
    yield _Option(ranking.other_error, "some other error", other_error, has_trees=bool(ranking.options.other_error))
    for probability, candidate in ranking.candidates:
        proposal = candidate.proposal
        name = f"{proposal.replacement!r} (from {proposal.origin}, cost {proposal.cost:.1f})"
        yield _Option(probability, name, candidate.features, has_trees=not is_scored_without_trees(candidate.features))


def _contributions(contributions: Mapping[str, float], values: Features) -> Iterator[str]:
    """Yields what each feature adds to an option's score, the largest first."""
    for name in sorted(contributions, key=lambda name: -abs(contributions[name])):
        if abs(contributions[name]) >= _SLIGHT:
            yield f"{contributions[name]:+6.2f}  {name} = {values.get(name, 0):.3g}"
    if slight := [amount for amount in contributions.values() if 0 < abs(amount) < _SLIGHT]:
        yield f"{sum(slight):+6.2f}  {len(slight)} slighter features"


def _by_kind(features: Features) -> Iterator[str]:
    """Yields the values that are not 0, with a line for each kind of feature."""
    kinds: dict[str, list[str]] = defaultdict(list)
    for name, value in features.items():
        kind, _, rest = name.partition(": ")
        if value:
            kinds[kind].append(f"{rest} = {value:.3g}")
    yield from (f"{kind}: {', '.join(values)}" for kind, values in kinds.items())
