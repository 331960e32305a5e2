"""Finds where grammar errors can be planted in correct text, so that the judge can learn from thousands of each kind.

A site is one word, with a wrong word to put in its place. Sites are read off a dependency parse. The parse is often
wrong, so a site is kept only if the text agrees with the parse as it stands, and if the change cannot leave good
English. The word lists are in planting.toml and words.toml, under lexicon/rules.
"""

import re
from collections.abc import Iterator
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from builder.dependencies import ParsedToken
from purview.languages.english.pack import Pack
from purview.text.files import read_toml
from purview.text.letters import in_style_of

SUBJECTS = ("nsubj", "nsubjpass")
_AUXILIARIES = ("aux", "auxpass")
_FINITE = ("VBZ", "VBP", "VBD", "MD")
_NEGATION = "n't"
# A rarer form than this, in Zipf frequency, would be found by its rarity and not by grammar.
_LEAST_ZIPF = 2.5
_JOINED_BEFORE = re.compile(r"[\w'’/_.@-]")
_JOINED_AFTER = re.compile(r"[\w/_(@-]|['’.]\w")


class ErrorKind(StrEnum):
    """A kind of grammar error that can be planted."""

    AGREEMENT_ADJACENT = "agreement-adjacent"
    AGREEMENT_ACROSS_PHRASE = "agreement-across-phrase"
    AGREEMENT_RELATIVE_CLAUSE = "agreement-relative-clause"
    AGREEMENT_CONTRACTION = "agreement-contraction"
    AGREEMENT_QUESTION = "agreement-question"
    AGREEMENT_THERE = "agreement-there"
    AGREEMENT_DETERMINER = "agreement-determiner"
    AGREEMENT_ACROSS_ADJECTIVES = "agreement-across-adjectives"
    FORM_AFTER_DO = "form-after-do"
    FORM_AFTER_HAVE = "form-after-have"
    FORM_AFTER_BE = "form-after-be"
    FORM_AFTER_TO = "form-after-to"
    FORM_AFTER_MODAL = "form-after-modal"
    PARTICIPLE_FOR_PAST = "participle-for-past"
    PAST_FOR_PARTICIPLE = "past-for-participle"
    THAN_THAT = "than-that"
    PRONOUN_CASE = "pronoun-case"


class Site(NamedTuple):
    """A place for an error: `text[start:end]` is right, and `wrong` would not be. Several sites may share a span."""

    start: int
    end: int
    wrong: str
    kind: str


class Substitution(NamedTuple):
    """A wrong word to put in place of one token of the parse."""

    token: ParsedToken
    wrong: str
    kind: ErrorKind


# For an auxiliary's lemma or tag, and the tag of the verb that it governs: the kind, and the tags of the wrong forms.
_GOVERNED = {
    ("do", "VB"): (ErrorKind.FORM_AFTER_DO, ("VBZ", "VBD")),
    ("MD", "VB"): (ErrorKind.FORM_AFTER_MODAL, ("VBZ", "VBD", "VBG")),
    ("TO", "VB"): (ErrorKind.FORM_AFTER_TO, ("VBZ", "VBD", "VBG")),
    ("have", "VBN"): (ErrorKind.FORM_AFTER_HAVE, ("VB", "VBD")),
    ("be", "VBN"): (ErrorKind.FORM_AFTER_BE, ("VB", "VBD")),
    ("be", "VBG"): (ErrorKind.FORM_AFTER_BE, ("VB",)),
}


class SiteFinder:
    """Finds the sites in a parsed text, with a method for each family of errors."""

    def __init__(self, pack: Pack) -> None:
        self._lexicon, self._tags = pack.lexicon, pack.tags
        facts = read_toml(pack.rules / "planting.toml")
        self._agreement, self._determiners = facts["agreement"], facts["determiners"]
        self._pronouns, self._comparison = facts["pronouns"], facts["comparison"]
        listed = pack.facts["subjects"]
        self._unclear = {*self._agreement["unclear"].split(), *listed["collective"]}
        self._mandative = {*listed["mandative-verbs"], *listed["mandative-adjectives"], *listed["other-mandatives"]}

    def sites(self, text: str, tokens: list[ParsedToken]) -> list[Site]:
        """Returns the sites of a text that is already parsed."""
        finders = (
            self._subject_and_verb,
            self._determiner_and_noun,
            self._form_after_auxiliary,
            self._past_and_participle,
            self._than_and_that,
            self._pronoun_case,
        )
        changes = (change for token in tokens for find in finders for change in find(token, tokens))
        return sorted({site for change in changes if (site := _site(text, tokens, change))})

    def _subject_and_verb(self, verb: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        after_there = bool(verb.dependents("expl"))
        subjects = verb.dependents("attr") if after_there else verb.dependents(*SUBJECTS)
        if len(subjects) != 1 or not verb.tag.startswith("VB"):
            return
        subject, finite = subjects[0], verb_group(verb)[0]
        is_relative = verb.relation == "relcl" and subject.word in self._agreement["relative"]
        controller = _antecedent(verb, subject) if is_relative else subject
        if controller is None or (singular := self._is_singular(controller)) is None:
            return
        if not _agrees(finite, controller, singular) or not (wrong := self._other_number(finite)):
            return
        if singular and self._may_be_subjunctive(verb, finite, tokens):
            return
        if after_there and subject.index < finite.index:
            return
        between = tokens[subject.index + 1 : finite.index]
        if _is_negated(finite, tokens):
            kind = ErrorKind.AGREEMENT_CONTRACTION
        elif after_there:
            kind = ErrorKind.AGREEMENT_THERE
        elif finite.index < subject.index:
            # Other inversions are too often misparsed.
            if next((token.text for token in tokens[subject.index :] if token.tag == "."), "") != "?":
                return
            kind = ErrorKind.AGREEMENT_QUESTION
        elif is_relative or any(token.relation == "relcl" for token in between):
            kind = ErrorKind.AGREEMENT_RELATIVE_CLAUSE
        elif all(token.tag.startswith("RB") or token.tag == "DT" for token in between):
            kind = ErrorKind.AGREEMENT_ADJACENT
        else:
            kind = ErrorKind.AGREEMENT_ACROSS_PHRASE
        yield Substitution(finite, wrong, kind)

    def _is_singular(self, subject: ParsedToken) -> bool | None:
        """Whether the subject takes the third person singular. None if that is not clear."""
        word = subject.word
        if conjuncts := subject.dependents("conj"):
            joined_by_and = [token.word for token in subject.dependents("cc")] == ["and"]
            clear = all(token.tag in ("NNS", "PRP") for token in (subject, *conjuncts))
            return False if joined_by_and and clear else None
        if word in self._agreement["singular"] or word in self._agreement["plural"]:
            return word in self._agreement["singular"]
        if word in self._unclear or not word.isalpha() or subject.dependents("cc", "appos"):
            return None
        if subject.tag == "NNP":
            return None if word.endswith("s") or not subject.text.istitle() else True
        if subject.tag in ("NN", "NNS") and self._share(word, subject.tag) >= 0.2:
            return subject.tag == "NN"
        return None

    def _other_number(self, finite: ParsedToken) -> str | None:
        """Returns the verb's form for the other number, or None if that might be good English too."""
        if listed := self._agreement["other-form"].get(finite.word):
            return str(listed)
        wrong = self._form(finite, "VB" if finite.tag == "VBZ" else "VBZ")
        # "He puts" would become a good past tense, and "they put" may be one already.
        if wrong is None or self._has_tag(wrong, "VBD") or self._has_tag(finite.word, "VBD"):
            return None
        return wrong

    def _may_be_subjunctive(self, verb: ParsedToken, finite: ParsedToken, tokens: list[ParsedToken]) -> bool:
        """Whether the plural form would be a good subjunctive."""
        if finite.word == "was":
            return any(token.word in self._agreement["unreal"] for token in _sentence_before(finite, tokens))
        if finite.word == "is" or verb.head is None or verb.relation not in ("ccomp", "acl", "conj"):
            return False
        governors = (verb.head, *verb.head.dependents("acomp", "attr"))
        return any(self._mandative & {token.word, *self._lemmas(token.word)} for token in governors)

    def _determiner_and_noun(self, noun: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        if noun.tag not in ("NN", "NNS") or noun.relation in ("compound", "nmod", "poss", "amod"):
            return
        agreeing = self._determiners["singular" if noun.tag == "NN" else "plural"]
        before = [token for token in noun.dependents("det", "amod", "nummod") if token.index < noun.index]
        determiner = next((token for token in before if token.word in agreeing), None)
        if determiner is None or determiner.dependents("quantmod") or self._share(noun.word, noun.tag) < 0.2:
            return
        between = tokens[determiner.index + 1 : noun.index]
        if any(
            token.tag in ("CD", "POS", "CC", "DT") or token.word in self._determiners["plural"] for token in between
        ):
            return
        if noun.dependents("conj") and noun.tag == "NN" and determiner.word in self._determiners["other-form"]:
            return
        if noun.index + 1 < len(tokens) and tokens[noun.index + 1].tag.startswith(("NN", "POS")):
            return
        kind = ErrorKind.AGREEMENT_ACROSS_ADJECTIVES if between else ErrorKind.AGREEMENT_DETERMINER
        other_tag = "NNS" if noun.tag == "NN" else "NN"
        if self._has_tag(noun.word, other_tag) and self._share(noun.word, other_tag) >= 0.1:
            return
        if wrong := self._determiners["other-form"].get(determiner.word):
            yield Substitution(determiner, wrong, kind)
        if (wrong := self._form(noun, other_tag)) and self._share(wrong, other_tag) >= 0.3:
            yield Substitution(noun, wrong, kind)

    def _form_after_auxiliary(self, verb: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        group = verb_group(verb)
        for auxiliary, governed in pairwise(group):
            for name in (auxiliary.tag, *self._lemmas(auxiliary.word)):
                if (name, governed.tag) not in _GOVERNED:
                    continue
                kind, wrong_tags = _GOVERNED[name, governed.tag]
                for tag in wrong_tags:
                    wrong = self._form(governed, tag)
                    if wrong and not self._has_tag(wrong, governed.tag) and not self._may_be_complement(wrong, name):
                        yield Substitution(governed, wrong, kind)

    def _may_be_complement(self, word: str, auxiliary: str) -> bool:
        """Whether the word may be read as a noun or an adjective there: "is open", "has support", "do tests"."""
        if auxiliary == "MD":
            return False
        return self._share(word, "JJ") >= 0.1 or self._share(word, "NN") + self._share(word, "NNS") >= 0.6

    def _past_and_participle(self, verb: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        if verb.tag == "VBD" and len(verb_group(verb)) == 1 and not _is_negated(verb, tokens):
            subjects = [token for token in verb.dependents("nsubj") if token.index < verb.index]
            wrong = self._form(verb, "VBN")
            # "They come" would be a good present tense.
            if subjects and wrong and not self._has_tag(wrong, "VBD") and not self._has_tag(wrong, "VB"):
                yield Substitution(verb, wrong, ErrorKind.PARTICIPLE_FOR_PAST)
        elif verb.tag in ("VBN", "JJ") and verb.relation in ("amod", "acl") and self._has_tag(verb.word, "VBN"):
            wrong = self._form(verb, "VBD", "VBN")
            if wrong and not self._has_tag(wrong, "VBN") and self._share(wrong, "VBD") >= 0.5:
                yield Substitution(verb, wrong, ErrorKind.PAST_FOR_PARTICIPLE)

    def _than_and_that(self, token: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        if token.word not in self._comparison["slips"] or not (before := _sentence_before(token, tokens)):
            return
        compares = any(t.tag in ("JJR", "RBR") or t.word in self._comparison["before-than"] for t in before)
        if compares == (token.word == "than"):
            for wrong in self._comparison["slips"][token.word]:
                yield Substitution(token, wrong, ErrorKind.THAN_THAT)

    def _pronoun_case(self, pronoun: ParsedToken, tokens: list[ParsedToken]) -> Iterator[Substitution]:
        if pronoun.tag != "PRP" or pronoun.head is None:
            return
        if pronoun.index and tokens[pronoun.index - 1].word in self._pronouns["either-after"]:
            return
        for subjective, objective in self._pronouns["objective"].items():
            if pronoun.word == subjective and pronoun.relation in SUBJECTS:
                if verb_group(pronoun.head)[0].tag in _FINITE:
                    yield Substitution(pronoun, objective, ErrorKind.PRONOUN_CASE)
            elif pronoun.word == objective and pronoun.relation in ("dobj", "pobj", "dative"):
                yield Substitution(pronoun, "I" if subjective == "i" else subjective, ErrorKind.PRONOUN_CASE)

    def _form(self, token: ParsedToken, tag: str, own_tag: str | None = None) -> str | None:
        """Returns the token's commonest form with `tag`, if that is another word and in use."""
        own_tag = own_tag or ("VB" if token.tag == "VBP" else token.tag)
        lemmas = {analysis.lemma for analysis in self._lexicon.analyses(token.word) if own_tag in analysis.tags}
        forms = lemmas
        if tag not in ("VB", "NN"):
            forms = {form for lemma in lemmas for form in self._lexicon.morphology.forms(lemma, tag)}
        best = max(sorted(forms), key=lambda form: self._lexicon.usage(form).zipf, default=token.word)
        return best if best != token.word and self._lexicon.usage(best).zipf >= _LEAST_ZIPF else None

    def _lemmas(self, word: str) -> set[str]:
        return {analysis.lemma for analysis in self._lexicon.analyses(word)}

    def _has_tag(self, word: str, tag: str) -> bool:
        return any(tag in analysis.tags for analysis in self._lexicon.analyses(word))

    def _share(self, word: str, tag: str) -> float:
        return dict(self._tags.ranked(word)).get(tag, 0.0)


def verb_group(verb: ParsedToken) -> list[ParsedToken]:
    """Returns the verb's auxiliaries in order, and then the verb."""
    return [*(token for token in verb.dependents(*_AUXILIARIES) if token.index < verb.index), verb]


def _agrees(finite: ParsedToken, subject: ParsedToken, singular: bool) -> bool:
    if finite.word in ("was", "were"):
        return (finite.word == "was") == (singular or subject.word == "i")
    return finite.tag == ("VBZ" if singular else "VBP")


def _antecedent(verb: ParsedToken, pronoun: ParsedToken) -> ParsedToken | None:
    """Returns the noun that a relative pronoun stands for. None if another could be, as in "a list of names that"."""
    noun = verb.head
    if noun is None or noun.relation == "conj" or noun.index != pronoun.index - 1:
        return None
    if noun.relation == "pobj" and noun.head and (outer := noun.head.head) and outer.tag != noun.tag:
        return None if noun.head.word == "of" or outer.tag.startswith("NN") else noun
    return noun


def _sentence_before(token: ParsedToken, tokens: list[ParsedToken]) -> list[ParsedToken]:
    start = max((earlier.index + 1 for earlier in tokens[: token.index] if earlier.tag == "."), default=0)
    return tokens[start : token.index]


def _is_negated(token: ParsedToken, tokens: list[ParsedToken]) -> bool:
    """Whether the token is the first piece of a word such as "doesn't"."""
    if token.index + 1 >= len(tokens):
        return False
    following = tokens[token.index + 1]
    return following.word == _NEGATION and following.start == token.end


def _site(text: str, tokens: list[ParsedToken], change: Substitution) -> Site | None:
    """Returns the change as one whole word for another, in the writer's style. None if the token is part of a word."""
    token, wrong, kind = change
    start, end = token.start, token.end
    if _is_negated(token, tokens):
        end, wrong = end + len(_NEGATION), wrong + _NEGATION
    if not token.text.isalpha() or _JOINED_AFTER.match(text, end) or (start and _JOINED_BEFORE.match(text, start - 1)):
        return None
    written = text[start:end]
    begins_sentence = not any(earlier.text[0].isalnum() for earlier in _sentence_before(token, tokens))
    if not written.islower() and not begins_sentence:
        # A capital inside a sentence is a name's or a title's, but for that of "I".
        return Site(start, end, wrong, kind) if written == "I" else None
    return Site(start, end, in_style_of(written, wrong), kind)
