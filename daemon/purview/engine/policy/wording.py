"""Puts a ranking as the verdict that the writer sees: its span, its suggestions in their style, and its reason."""

import re
from collections import Counter
from collections.abc import Iterable

from purview.engine.ranking.judge import Ranking
from purview.engine.verdicts import UNKNOWN_WORD, Verdict, reason
from purview.lexicon.tuning import tuned
from purview.text.letters import APOSTROPHES, Case, case_of, fold, in_style_of, plain
from purview.view import Proposal, View

_TUNED = tuned("verdicts")


def verdict_for(text: str, view: View, ranking: Ranking) -> Verdict:
    token, wrong = view.word.token, 1 - ranking.keep
    may_be_name = view.word.is_nonword and view.word.case is Case.TITLE and not view.is_alone
    plausible = _TUNED.plausible_for_name if may_be_name else ranking.thresholds.plausible
    if not ranking.candidates or ranking.candidates[0][0] < plausible * wrong:
        return Verdict(token.start, token.end, token.text, "error", (), wrong, False, "unknown", UNKNOWN_WORD)
    chance, best = ranking.candidates[0]
    proposal = best.proposal
    start, end = view.span(proposal.start, proposal.end)
    context = best.context or view.span(proposal.start - _TUNED.context_words, proposal.end + _TUNED.context_words)
    if proposal.replacement is None:
        return Verdict(
            start, end, text[start:end], "error", (), wrong, False, proposal.origin, reason(proposal), context
        )
    if (
        "'" in proposal.replacement
        and view.word.is_nonword
        and token.text.isalpha()
        and text[end : end + 1] in tuple(APOSTROPHES)
    ):
        # The apostrophe came a letter late, as in "thats'", unless it closes a quotation.
        sentence = [*view.earlier, *view.words[: proposal.start + 1]]
        end += not (sentence[-1].quoted or any(word.gap.endswith(("'", "‘")) for word in sentence))
    rivals = (candidate.proposal for other, candidate in ranking.candidates if other >= _TUNED.faint * chance)
    offered = suggestions(text, start, end, view, rivals)
    return Verdict(
        start, end, text[start:end], "correct", offered, chance, False, proposal.origin, reason(proposal), context
    )


def suggestions(text: str, start: int, end: int, view: View, proposals: Iterable[Proposal]) -> tuple[str, ...]:
    offered = dict.fromkeys(filter(None, (_over(text, start, end, view, proposal) for proposal in proposals)))
    return tuple(offered)[: _TUNED.most_suggestions]


def _over(text: str, start: int, end: int, view: View, proposal: Proposal) -> str:
    """The proposal as a replacement for all of `start` to `end`; empty if it reaches beyond them."""
    low, high = view.span(proposal.start, proposal.end)
    if proposal.replacement is None or low < start or high > end:
        return ""
    replacement, rest = _as_the_text_has_it(text, low, high, proposal.replacement), text[high:end]
    if "'" not in text[low:high]:
        replacement = replacement.replace("'", view.memory.apostrophe)
    return text[start:low] + replacement + (rest.rstrip(APOSTROPHES) if "'" in plain(replacement) else rest)


def _as_the_text_has_it(text: str, start: int, end: int, replacement: str) -> str:
    """A replacement that brings capitals of its own, as "FORTRAN" does, gets those that the text uses most for it."""
    written = text[start:end]
    brings_capitals = case_of(replacement) in (Case.UPPER, Case.MIXED) and case_of(written) in (Case.LOWER, Case.TITLE)
    if not brings_capitals or not replacement.isalpha() or fold(written) == fold(replacement):
        return replacement
    nearby = text[max(0, start - _TUNED.capitals_reach) : end + _TUNED.capitals_reach]
    # Not within a path or a file's name.
    uses = re.findall(rf"(?<![\w/.-]){replacement}(?![\w/]|\.\w)", nearby, re.IGNORECASE)
    return in_style_of(written, Counter(uses).most_common(1)[0][0]) if uses else replacement
