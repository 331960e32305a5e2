"""The words that a proposal would put in the text, for the models that read its commas and hyphens too."""

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import Vocabulary
from purview.text.tokens import Tokenizer
from purview.view import Proposal, View, Word


class Rewording(Component):
    """Cuts a replacement into words, as the window would."""

    tokenizer: Tokenizer
    vocabulary: Vocabulary

    def words(self, view: View, proposal: Proposal) -> list[Word]:
        text, words, position = proposal.replacement or "", [], 0
        for token in self.tokenizer.tokens(text):
            gap = text[position : token.start] if position else view.words[proposal.start].gap
            words.append(self.vocabulary.word(token, gap, view.memory))
            position = token.end
        return words
