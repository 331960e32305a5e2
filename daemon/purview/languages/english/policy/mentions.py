"""Some of the reasons not to change a word: it is mentioned rather than used, or is a name or a term."""

import re

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import Bigrams
from purview.languages.english.evidence.items import OPENS_COMMAND
from purview.languages.english.models import Jargon, TagModel, WordModel
from purview.languages.english.models.ngrams import NAME
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, fold, has_two_capitals
from purview.text.tokens import UNKNOWN
from purview.view import Word
from purview.view.draft import DraftVerdict

_TUNED = tuned("mentions")
_WORDS = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")
# No name has one of these.
_STRAY_PUNCTUATION = re.compile(r"[;,\[\]\\]")
# What stands between a spelling and its correction, and in no sentence.
_LINK = re.compile(r"[\W_]*(?:[-=]>|<-|[→⇒←/|])[\W_]*")


class Mentions(Component):
    """Each public method is one reason."""

    bigrams: Bigrams
    facts: Facts
    jargon: Jargon
    lexicon: Lexicon
    tags: TagModel
    vocabulary: Vocabulary
    words: WordModel

    def is_beside_its_correction(self, draft: DraftVerdict) -> bool:
        """Whether the text sets the two side by side, as in "teh/the" or "receive, not recieve"."""
        text, start, end = draft.passage.written, draft.verdict.start, draft.verdict.end
        contrasting_words = self.facts["mentions"]["contrasts"]
        for other in _WORDS.finditer(text, max(0, start - _TUNED.beside), end + _TUNED.beside):
            if fold(other[0]) != draft.meant or other.start() == start:
                continue
            between = text[min(other.end(), end) : max(other.start(), start)]
            is_contrast = all(fold(word) in contrasting_words for word in _WORDS.findall(between))
            if _LINK.fullmatch(between) or (is_contrast and draft.may_be_noun):
                return True
        return False

    def sentence_is_about_spelling(self, draft: DraftVerdict) -> bool:
        sentence = {word.key for word in (*draft.view.earlier, *draft.view.words)}
        return not sentence.isdisjoint(self.facts["mentions"]["spelling"])

    def may_be_foreign(self, draft: DraftVerdict) -> bool:
        """Whether the sentence names a language: "in French" or "the French word", but not "the French diplomat"."""
        if not draft.may_be_noun or draft.changes_only_capitals:
            return False
        words, languages = [*draft.view.earlier, *draft.view.words], self.facts["mentions"]["languages"]
        return any(
            word.key in languages and not (after and self._is_unrelated_noun(draft, after))
            for word, after in zip(words, [*words[1:], None], strict=True)
        )

    def _is_unrelated_noun(self, draft: DraftVerdict, word: Word) -> bool:
        """Whether this is a noun other than the word in focus, and other than "word", "term" and the like."""
        if word.token == draft.word.token or word.key in self.facts["mentions"]["kinds-of-word"]:
            return False
        return word.gap.isspace() and not word.is_nonword and self.tags.likeliest(word.key).startswith("NN")

    def may_be_name(self, draft: DraftVerdict) -> bool:
        """Whether it has a capital, and may be a name that the lists lack."""
        word, meant = draft.word, draft.meant.split()
        has_capital = word.case is Case.TITLE or has_two_capitals(word.token.text)
        has_same_letters = word.key.replace("'", "") == "".join(meant).replace("'", "")
        if not has_capital or has_same_letters or _STRAY_PUNCTUATION.search(word.key):
            return False
        if draft.view.may_be_name:
            # Within a sentence the capital says so, unless the correction is a name too.
            return bool(self.lexicon.usage(meant[0]).capital_share < _TUNED.name_share)
        if self._has_capital_nearby_within_sentence(draft):
            return True
        # The corpus has few commands, so it cannot say what follows their verbs.
        opens_command = draft.ranking.best is not None and OPENS_COMMAND in draft.ranking.best.candidate.features
        return not opens_command and self._next_word_prefers_name(draft, meant[-1])

    def _has_capital_nearby_within_sentence(self, draft: DraftVerdict) -> bool:
        verdict, passage = draft.verdict, draft.passage
        after_word = re.compile(rf"(?<=[\w,] ){re.escape(verdict.text)}\b")
        nearby = max(0, verdict.start - _TUNED.name_reach), verdict.end + _TUNED.name_reach
        return any(not passage.opens_item(use.start()) for use in after_word.finditer(passage.written, *nearby))

    def _next_word_prefers_name(self, draft: DraftVerdict, correction: str) -> bool:
        _, right = self.bigrams.codes_around(draft.view)
        if not right or len(draft.word.key) > _TUNED.longest_name:
            return False
        model = self.words
        after_name = model.pair_cost(model.encode([NAME])[-1:] + right)
        after_correction = model.pair_cost(model.encode([correction])[-1:] + right)
        return bool(after_name + _TUNED.name_lead < after_correction)

    def may_be_joined_name(self, draft: DraftVerdict) -> bool:
        """Whether its neighbours suit a name better than the two words. Many programs are named like "notmuch"."""
        following = draft.view.neighbour(1)
        if not draft.only_adds_space or following is None:
            return False
        model, (left, right) = self.words, self.bigrams.codes_around(draft.view)
        # Any unknown word goes well before a noun, so that shows nothing.
        if not right or all(tag.startswith("NN") for tag, _ in self.tags.ranked(following.key)):
            return False

        def cost_in_context(code: str) -> float:
            """Returns the cost of these words between their neighbours, less the first one's cost out of context."""
            return model.pair_cost(left + code[:1]) - model.pair_cost(code[:1]) + model.pair_cost(code[-1:] + right)

        as_name = min(cost_in_context(model.encode([symbol])) for symbol in (NAME, UNKNOWN))
        return bool(as_name + _TUNED.name_lead < cost_in_context(model.encode(draft.meant.split())))

    def opens_sentence_in_lower_case(self, draft: DraftVerdict) -> bool:
        """Whether it lacks a capital after a sentence that has its capitals and its stop. Then that was on purpose."""
        if not draft.may_be_noun or "'" in draft.meant or draft.changes_only_capitals:
            return False
        word, previous = draft.word, draft.view.previous
        if word.case is not Case.LOWER or draft.view.in_sentence(-1) or self.vocabulary.is_known_slip(word.key):
            return False
        has_capitals = any(other.case is not Case.LOWER for other in previous)
        return has_capitals and previous[-1].token.text.endswith((".", "!", "?"))

    def may_be_plural_of_mentioned_word(self, draft: DraftVerdict) -> bool:
        """Whether it is as in "too many thats": it follows a word that counts things, as no contraction could."""
        view = draft.view
        if draft.meant != f"{draft.typed[:-1]}'s" or not self._is_plural_of_non_noun(draft.typed):
            return False
        for word in reversed(view.clause_before(view.focus)[-_TUNED.counter_reach :]):
            if word.key in self.facts["mentions"]["counters"]:
                return True
            # An adjective or the start of a list may come between: "the extra thats", "the whys and whats".
            if self.tags.likeliest(word.key) not in ("JJ", "CC") and not self._is_plural_of_non_noun(word.key):
                return False
        return False

    def _is_plural_of_non_noun(self, word: str) -> bool:
        stem = word.removesuffix("s")
        if stem == word or not self.vocabulary.is_common(stem):
            return False
        return not self.tags.likeliest(stem).startswith("NN")

    def may_end_contraction(self, draft: DraftVerdict) -> bool:
        """Whether it is the second half of a word such as "we ve"."""
        before, word = draft.view.in_sentence(-1), draft.word
        if " " in draft.typed or before is None or word.gap != " ":
            return False
        return self.vocabulary.is_word(f"{before.token.text}'{word.key}")

    def is_inflected_term(self, draft: DraftVerdict) -> bool:
        """Whether it is a word such as "dup'ed" or "cc'ing"."""
        _, apostrophe, ending = draft.typed.rpartition("'")
        return bool(apostrophe) and "'" not in draft.meant and ending in self.facts["mentions"]["joined-endings"]

    def may_be_jargon(self, draft: DraftVerdict) -> bool:
        if not draft.may_be_noun or "'" in draft.meant:
            return False
        if draft.changes_only_capitals:
            # Code has every common word too, which says nothing of a slip in its capitals.
            is_everyday = self.lexicon.usage(draft.meant).zipf >= _TUNED.everyday_name
            if is_everyday or draft.word.case is not Case.LOWER:
                return False
        return bool(self.jargon.counts(draft.typed).in_code >= _TUNED.jargon_count)
