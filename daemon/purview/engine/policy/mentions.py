"""Signs that a doubtful word is spoken of, or is something's name, and so is no slip. It is marked but not changed."""

import re
from functools import cached_property

from purview.engine.passage import Passage
from purview.engine.verdicts import Verdict
from purview.lexicon.tuning import tuned
from purview.markup.layout import Layout
from purview.models.ngrams import NAME, UNKNOWN
from purview.text.letters import Case, fold, has_stretched_letter, has_two_capitals, with_runs_cut, without_accents
from purview.text.tokens import CLOSING_QUOTES
from purview.view import Resources, View, Word

_TUNED = tuned("mentions")
_NAME = re.compile(r"[^\W\d]\w*")
_BEFORE_IDENTIFIER = re.compile(r"(?:[$@`]|\w\.|::|->|--)\Z")
_AFTER_IDENTIFIER = re.compile(r"[(\[`]|\.[^\W\d]|::|[ \t]*=")
# Code has sentences too, in its comments and examples.
_IN_SENTENCE = re.compile(r"(?<=[^\W\d_] )\w+(?: [^\W\d_]|[.!?]\s)")
_WORDS = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")
# No name has one.
_MARK_WITHIN = re.compile(r"[;,\[\]\\]")
_ARROW = re.compile(r" ?(?:[-=]>|→)")
# What stands between a spelling and its correction, and in no sentence.
_LINK = re.compile(r"[\W_]*(?:[-=]>|<-|[→⇒←/|])[\W_]*")


class Mentions:
    def __init__(self, resources: Resources, passage: Passage) -> None:
        self._pack, self._bigrams, self._passage = resources.pack, resources.bigrams, passage
        self._vocabulary = resources.vocabulary
        self._facts = self._pack.facts["mentions"]

    def vetoes(self, view: View, verdict: Verdict) -> dict[str, bool]:
        typed, meant = fold(verdict.text), fold(verdict.suggestions[0])
        # What is spoken of stands where a noun does, and no small word would have been a sure correction there.
        may_be_noun = self.may_be_noun(verdict)
        sentence = {word.key for word in (*view.earlier, *view.words)}
        return {
            "it is in quotation marks of its own": view.word.quoted and self._is_followed_by(verdict, CLOSING_QUOTES),
            "an arrow points from it": bool(_ARROW.match(self._passage.written, verdict.end)),
            "its correction stands beside it": self._is_beside(verdict, meant, may_be_noun),
            "the sentence speaks of spelling": not sentence.isdisjoint(self._facts["spelling"]),
            "it may be cited from another language": may_be_noun and typed != meant and self._names_language(view),
            "it would lose an accent": not typed.isascii() and meant == without_accents(meant),
            "a letter is stretched": has_stretched_letter(typed) and with_runs_cut(typed, 2, longest=3) != meant,
            "it may be a name": self._may_be_name(view, verdict),
            "a name fits here better than two words": self._may_be_joined_name(view, typed, meant),
            "it opens a sentence in lower case, as a program's name does": (
                may_be_noun and "'" not in meant and typed != meant and self._opens_in_lower_case(view)
            ),
            "it may be the plural of a word that is spoken of": self._may_be_plural(view, typed, meant),
            "it may end a contraction that has a space for its apostrophe": (
                " " not in typed and self._may_end_contraction(view)
            ),
            "an apostrophe joins an ending to a term": self._is_inflected_term(typed, meant),
            "programmers use it": may_be_noun and "'" not in meant and self._may_be_jargon(view, typed, meant),
            "the text has it as an identifier": may_be_noun and typed in self._identifiers,
        }

    def may_be_noun(self, verdict: Verdict) -> bool:
        return not self._pack.usage.is_function_word(fold(verdict.suggestions[0]))

    def is_in_quotation(self, view: View) -> bool:
        """Its "[sic]" or its closing mark may be about to come."""
        gaps = "".join([word.gap for word in (*view.earlier, *view.words[: view.focus + 1])])
        return gaps.count('"') % 2 == 1 or gaps.count("“") > gaps.count("”")

    def _is_followed_by(self, verdict: Verdict, marks: str) -> bool:
        rest = self._passage.layout.prose[verdict.end : verdict.end + 2]
        return rest.lstrip(".,").startswith(tuple(marks))

    def _is_beside(self, verdict: Verdict, meant: str, may_be_noun: bool) -> bool:
        text = self._passage.written
        for word in _WORDS.finditer(text, max(0, verdict.start - _TUNED.beside), verdict.end + _TUNED.beside):
            if fold(word[0]) == meant and word.start() != verdict.start:
                between = text[min(word.end(), verdict.end) : max(word.start(), verdict.start)]
                if _LINK.fullmatch(between) or (may_be_noun and self._are_contrasted(between)):
                    return True
        return False

    def _are_contrasted(self, between: str) -> bool:
        return all(fold(word) in self._facts["contrasts"] for word in _WORDS.findall(between))

    def _names_language(self, view: View) -> bool:
        """As in "in French" and "the French word", but not in "the French diplomat"."""
        words = [*view.earlier, *view.words]
        return any(
            word.key in self._facts["languages"] and not (after and self._is_other_noun(view, after))
            for word, after in zip(words, [*words[1:], None], strict=True)
        )

    def _is_other_noun(self, view: View, word: Word) -> bool:
        if word.token == view.word.token or word.key in self._facts["kinds-of-word"]:
            return False
        return word.gap.isspace() and not word.is_nonword and self._likeliest_tag(word.key).startswith("NN")

    def _may_be_name(self, view: View, verdict: Verdict) -> bool:
        """Within a sentence the capital says so. At its start, what follows must go better with the correction."""
        word, meant = view.word, fold(verdict.suggestions[0]).split()
        has_capital = word.case is Case.TITLE or has_two_capitals(word.token.text)
        if not has_capital or word.key.replace("'", "") == "".join(meant).replace("'", ""):
            return False
        if _MARK_WITHIN.search(word.key):
            return False
        if view.may_be_name:
            return bool(self._pack.lexicon.usage(meant[0]).capital_share < _TUNED.name_share)
        if self._is_name_nearby(verdict):
            return True
        model, (_, right) = self._pack.words, self._bigrams.codes_around(view)
        as_name, as_meant = (model.pair_cost(model.encode([last])[-1:] + right) for last in (NAME, meant[-1]))
        return bool(right) and len(word.key) <= _TUNED.longest_name and as_name + _TUNED.name_lead < as_meant

    def _is_name_nearby(self, verdict: Verdict) -> bool:
        """Whether the text has the same word, with its capital, where no sentence begins."""
        start = max(0, verdict.start - _TUNED.name_reach)
        nearby = self._passage.written[start : verdict.end + _TUNED.name_reach]
        return bool(re.search(rf"[\w,] {re.escape(verdict.text)}\b", nearby))

    def _may_be_joined_name(self, view: View, typed: str, meant: str) -> bool:
        """Many programs are named by two words run together. The neighbours tell such a name from a missed space."""
        model, (left, right), following = self._pack.words, self._bigrams.codes_around(view), view.neighbour(1)
        if not is_split(typed, meant) or not following or not right:
            return False
        # Any unknown word goes well before a noun, so that shows nothing.
        if all(tag.startswith("NN") for tag, _ in self._pack.tags.ranked(following.key)):
            return False

        def misfit(code: str) -> float:
            """How badly the ends of this code go with the neighbours, however rare it is itself."""
            return model.pair_cost(left + code[:1]) - model.pair_cost(code[:1]) + model.pair_cost(code[-1:] + right)

        as_name = min(misfit(model.encode([symbol])) for symbol in (NAME, UNKNOWN))
        return bool(as_name + _TUNED.name_lead < misfit(model.encode(meant.split())))

    def _opens_in_lower_case(self, view: View) -> bool:
        """One who gave the last sentence its capitals and its stop would have given this one a capital too."""
        word, previous = view.word, view.previous
        if word.case is not Case.LOWER or view.in_sentence(-1) or self._vocabulary.is_known_slip(word.key):
            return False
        has_capitals = any(other.case is not Case.LOWER for other in previous)
        return has_capitals and previous[-1].token.text.endswith((".", "!", "?"))

    def _may_end_contraction(self, view: View) -> bool:
        before, word = view.in_sentence(-1), view.word
        return bool(before and word.gap == " " and self._vocabulary.is_word(f"{before.token.text}'{word.key}"))

    def _is_inflected_term(self, typed: str, meant: str) -> bool:
        """Such as "dup'ed" and "cc'ing"."""
        _, apostrophe, ending = typed.rpartition("'")
        return bool(apostrophe) and "'" not in meant and ending in self._facts["joined-endings"]

    def _may_be_plural(self, view: View, typed: str, meant: str) -> bool:
        """In "too many thats", a word that counts things comes before it, where no contraction could stand."""
        if meant != f"{typed[:-1]}'s" or not self._is_plural_of_no_noun(typed):
            return False
        for word in reversed(view.clause_before(view.focus)[-_TUNED.counter_reach :]):
            if word.key in self._facts["counters"]:
                return True
            if not self._may_follow_counter(word.key):
                break
        return False

    def _may_follow_counter(self, word: str) -> bool:
        """An adjective, or the start of a list: "the extra thats", "the whys and whats"."""
        return self._likeliest_tag(word) in ("JJ", "CC") or self._is_plural_of_no_noun(word)

    def _is_plural_of_no_noun(self, word: str) -> bool:
        stem = word.removesuffix("s")
        return stem != word and self._vocabulary.is_common(stem) and not self._likeliest_tag(stem).startswith("NN")

    def _likeliest_tag(self, word: str) -> str:
        return self._pack.tags.ranked(word)[0][0]

    def _may_be_jargon(self, view: View, typed: str, meant: str) -> bool:
        """Code has every common word too, which says nothing of a slip in its capitals."""
        if typed == meant:
            is_everyday = self._pack.lexicon.usage(meant).zipf >= _TUNED.everyday_name
            if is_everyday or view.word.case is not Case.LOWER:
                return False
        return bool(self._pack.jargon.counts(typed).in_code >= _TUNED.jargon_count)

    @cached_property
    def _identifiers(self) -> set[str]:
        return identifiers(self._passage.written, self._passage.layout)


def is_split(typed: str, meant: str) -> bool:
    """Whether the correction only puts a space in."""
    return meant != typed and meant.replace(" ", "") == typed


def identifiers(text: str, layout: Layout, names: re.Pattern[str] = _NAME) -> set[str]:
    """The `names` within code, and those that punctuation shows to be code where nothing marks it as such."""
    in_code = (name for span in layout.hidden(0, len(text)) for name in names.finditer(text, *span))
    found = {name[0] for name in in_code if not _IN_SENTENCE.match(text, name.start())}
    for name in names.finditer(text):
        start, end = name.span()
        if _AFTER_IDENTIFIER.match(text, end) or _BEFORE_IDENTIFIER.search(text, max(0, start - 2), start):
            found.add(name[0])
    return set(map(fold, found))
