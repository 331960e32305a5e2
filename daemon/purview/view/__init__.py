"""What proposers and witnesses are both shown: a word, the purview, a proposal, and the writer's vocabulary."""

from purview.view.component import Component, Resources
from purview.view.proposal import ALLOWED, PATTERN, Advice, Proposal, Proposer
from purview.view.purview import View
from purview.view.word import COMMON, MISSPELT, MISSPELT_OR_DIALECT, Status, Word

__all__ = ["ALLOWED", "COMMON", "MISSPELT", "MISSPELT_OR_DIALECT", "PATTERN"]
__all__ += ["Advice", "Component", "Proposal", "Proposer", "Resources", "Status", "View", "Word"]
