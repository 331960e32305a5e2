"""The values that the engine and a language hand each other, from a passage to a verdict.

Start with word.py, purview.py and proposal.py. The other modules are helpers, most of them reached through `Resources`.

These terms are used here, in `propose` and in `evidence`:

focus     The word that is being judged. `typed` or `written` is what the text has, and `meant` is a correction of it.
key       A word folded to lower case and a plain apostrophe, or a symbol such as "<number>" for any other token.
reading   The keys that the models are given for a word: its own key, or those of its correction once it has one.
code      A reading's word ids in the n-gram model, as a string with one character for each. "'s" has its own id.
gap       The text between a token and the one before.
cost      A negative log probability, in nats, so lower is likelier. The channel cost is that of a word's slips.
          The features "channel: cost" and "words: novelty" hold a cost with its sign reversed, so higher is likelier.
rarity    A word's cost out of context. "The" has 3, and a word that is seen once in a million has 14.
          In the modules named `usage` it is ALEK's measure of a sequence of tags: its negated mutual information.
novelty   For a word that the n-gram model lacks, the cost of its being this unknown word and not another.
fit       The log of how much likelier a word is in its context than out of it. Higher is better, and 0 is neutral.
gain      By how much a change lowers a cost.
budget    The most that a candidate's slips may cost, if it is still to compete.
margin    By how much a candidate may trail in a cheap test, and still go on to be scored.
"""

from purview.view.options import Candidate, Features, Options
from purview.view.proposal import ALLOWED, PATTERN, Advice, Proposal
from purview.view.purview import View
from purview.view.word import MISSPELT, MISSPELT_OR_DIALECT, Status, Word

__all__ = ["ALLOWED", "MISSPELT", "MISSPELT_OR_DIALECT", "PATTERN"]
__all__ += ["Advice", "Candidate", "Features", "Options", "Proposal", "Status", "View", "Word"]
