"""Turns the judge's ruling on a word into the verdict that the writer sees."""

from purview.engine.judge import Ruling
from purview.engine.verdicts import UNKNOWN_WORD, Verdict, reason
from purview.propose.view import Proposal, View
from purview.text.letters import APOSTROPHES, plain

_MOST_SUGGESTIONS = 8
# A suggestion this much less likely than the first is noise.
_FAINT = 1e-3
_NEIGHBOURS = 2


def finding(text: str, view: View, ruling: Ruling, plausible: float, apostrophe: str) -> Verdict:
    """`apostrophe` is the kind that the writer uses."""
    token, wrong = view.word.token, 1 - ruling.keep
    if not ruling.candidates or ruling.candidates[0][0] < plausible * wrong:
        return Verdict(token.start, token.end, token.text, "error", (), wrong, False, "unknown", UNKNOWN_WORD)
    chance, best = ruling.candidates[0]
    proposal = best.proposal
    start, end = view.span(proposal.start, proposal.end)
    context = best.context or view.span(proposal.start - _NEIGHBOURS, proposal.end + _NEIGHBOURS)
    if proposal.replacement is None:
        return Verdict(
            start, end, text[start:end], "error", (), wrong, False, proposal.origin, reason(proposal), context
        )
    if (
        "'" in proposal.replacement
        and view.word.doubtful
        and token.text.isalpha()
        and text[end : end + 1] in tuple(APOSTROPHES)
    ):
        # The apostrophe came a letter late, as in "thats'", unless it closes a quotation.
        sentence = [*view.earlier, *view.words[: proposal.start + 1]]
        end += not (sentence[-1].quoted or any(word.gap.endswith(("'", "‘")) for word in sentence))
    rivals = (candidate.proposal for other, candidate in ruling.candidates if other >= _FAINT * chance)
    offered = dict.fromkeys(filter(None, (_over(text, start, end, view, rival, apostrophe) for rival in rivals)))
    suggestions = tuple(offered)[:_MOST_SUGGESTIONS]
    return Verdict(
        start, end, text[start:end], "correct", suggestions, chance, False, proposal.origin, reason(proposal), context
    )


def _over(text: str, start: int, end: int, view: View, proposal: Proposal, apostrophe: str) -> str:
    """The proposal as a replacement for all of `start` to `end`; empty if it reaches beyond them."""
    low, high = view.span(proposal.start, proposal.end)
    if proposal.replacement is None or low < start or high > end:
        return ""
    replacement, rest = proposal.replacement, text[high:end]
    if "'" not in text[low:high]:
        replacement = replacement.replace("'", apostrophe)
    return text[start:low] + replacement + (rest.rstrip(APOSTROPHES) if "'" in plain(replacement) else rest)
