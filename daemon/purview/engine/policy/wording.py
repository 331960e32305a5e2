"""Words a ranking as the verdict that the writer sees: its span, its message, and suggestions in the writer's style."""

import re
from collections import Counter
from collections.abc import Iterable

from purview.lexicon.tuning import tuned
from purview.text.letters import APOSTROPHES, Case, case_of, fold, in_style_of, plain
from purview.view import Proposal, View
from purview.view.ranking import Ranking
from purview.view.verdicts import UNKNOWN_WORD, Verdict, message_for

_TUNED = tuned("verdicts")


def verdict_for(text: str, view: View, ranking: Ranking) -> Verdict:
    """Returns `correct` with the suggestions, or `error` if no correction is plausible."""
    token, best = view.word.token, ranking.best
    may_be_name = view.word.is_nonword and view.word.case is Case.TITLE and not view.is_alone
    plausible = _TUNED.plausible_for_name if may_be_name else ranking.thresholds.plausible
    if best is None or best.probability < plausible * ranking.wrong:
        unknown = Verdict(token.start, token.end, token.text, "error")
        return unknown._replace(probability=ranking.wrong, rule="unknown", message=UNKNOWN_WORD)

    proposal = best.proposal
    start, end = view.span(proposal.start, proposal.end)
    neighbours = view.span(proposal.start - _TUNED.context_words, proposal.end + _TUNED.context_words)
    if _has_late_apostrophe(text, end, view, proposal):
        end += 1
    verdict = Verdict(
        start,
        end,
        text[start:end],
        "error",
        probability=ranking.wrong,
        rule=proposal.origin,
        message=message_for(proposal),
        context=best.candidate.context or neighbours,
    )
    if proposal.replacement is None:
        return verdict
    likely = [other.proposal for other in ranking.candidates if other.probability >= _TUNED.faint * best.probability]
    offered = suggestions(text, start, end, view, likely)
    return verdict._replace(verdict="correct", suggestions=offered, probability=best.probability)


def _has_late_apostrophe(text: str, end: int, view: View, proposal: Proposal) -> bool:
    """Whether the apostrophe that the correction needs was typed after the word, as in "thats'"."""
    needs_apostrophe = "'" in (proposal.replacement or "") and view.word.is_nonword and view.word.token.text.isalpha()
    if not needs_apostrophe or not text.startswith(tuple(APOSTROPHES), end):
        return False
    sentence = [*view.earlier, *view.words[: proposal.start + 1]]
    may_close_quotation = sentence[-1].quoted or any(word.gap.endswith(("'", "‘")) for word in sentence)
    return not may_close_quotation


def suggestions(text: str, start: int, end: int, view: View, proposals: Iterable[Proposal]) -> tuple[str, ...]:
    """Returns the proposals as replacements for all of `start` to `end`, without those that reach beyond."""
    offered = []
    for proposal in proposals:
        low, high = view.span(proposal.start, proposal.end)
        if proposal.replacement is None or low < start or high > end:
            continue
        replacement = _with_capitals_of_text(text, low, high, proposal.replacement)
        if "'" not in text[low:high]:
            replacement = replacement.replace("'", view.memory.apostrophe)
        rest = text[high:end].rstrip(APOSTROPHES) if "'" in plain(replacement) else text[high:end]
        offered.append(text[start:low] + replacement + rest)
    return tuple(dict.fromkeys(filter(None, offered)))[: _TUNED.most_suggestions]


def _with_capitals_of_text(text: str, start: int, end: int, replacement: str) -> str:
    """Gives a replacement that has capitals of its own, as "FORTRAN" does, those that the text uses most for it."""
    written = text[start:end]
    brings_capitals = case_of(replacement) in (Case.UPPER, Case.MIXED) and case_of(written) in (Case.LOWER, Case.TITLE)
    if not brings_capitals or not replacement.isalpha() or fold(written) == fold(replacement):
        return replacement
    nearby = text[max(0, start - _TUNED.capitals_reach) : end + _TUNED.capitals_reach]
    # Not within a path or a file's name.
    uses = Counter(re.findall(rf"(?<![\w/.-]){replacement}(?![\w/]|\.\w)", nearby, re.IGNORECASE))
    return in_style_of(written, max(uses, key=uses.__getitem__)) if uses else replacement
