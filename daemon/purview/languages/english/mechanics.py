"""Finds errors of punctuation and in ordinals. These lie between words, where no proposer looks, and are only marked.

Each kind has an expression that finds a suspect place, and a method that corrects it or lets it pass. A finding takes
in the words beside it, so that a later `accept` of one of them withdraws it.
"""

import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from re import Match
from string import ascii_letters, digits
from typing import NamedTuple

from purview.languages.english.component import Component
from purview.languages.english.models import TagModel
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.text.files import read_toml
from purview.text.letters import fold
from purview.view.passage import Passage
from purview.view.verdicts import Verdict

_TUNED = tuned("mechanics")
_WORD = r"[A-Za-z]+(?:['’][a-z]+)?"
_START, _END = r"""(?<![^\s(“"\u200b\u2029])""", r"""(?![^\s)”"\u200b\u2029])"""
# The first of each pair is quick to find, and the second is tried only there.
_SUSPECTS = {
    "space-before-punctuation": (r" [,.;!?]", rf"{_START}(?P<word>{_WORD}) +(?P<sign>[,.;!?]){_END}(?! \.)"),
    "space-after-punctuation": (
        r"[,.;!?][A-Za-z]",
        rf"{_START}(?P<word>{_WORD})(?P<sign>[,.;!?])(?P<next>{_WORD})(?=[,.!?]?{_END})",
    ),
    "doubled-punctuation": (r"[,.;][,.;]", rf"{_START}(?P<word>{_WORD})(?P<sign>,[,.]|\.[.,]|;;){_END}"),
    "ordinal": (r"\d[a-z]", rf"{_START}(?P<number>\d+)(?P<ending>[a-z]{{2}})(?![\w/]|\.\w)"),
    "opening-comma": (r"[A-Z][a-z]{6,} ", rf"{_START}[A-Z][a-z]+(?= (?P<next>{_WORD}) )"),
}
# Proposers find the first two, but "mechanics" switches them off with the rest.
MECHANICS = ("lower-case-i", "sentence-capital", *_SUSPECTS)
_AT_SENTENCE_START = re.compile(r"(?:\A|[.!?\u2029]|\n\s*\n)[\s\u200b]*\Z")
_IN_WORD = ascii_letters + digits + "'’"
# How many characters are searched to each side of a place.
_REACH = 40


class _Check(NamedTuple):
    """One kind of error, with its pair of expressions from `_SUSPECTS`."""

    kind: str
    hint: re.Pattern[str]
    whole: re.Pattern[str]
    # Returns the text that should replace the match, or None if the match is no error.
    correct: Callable[[Match[str]], str | None]


class Mechanics(Component):
    """The checks of punctuation and ordinals that are switched on, and likely enough to be right."""

    abbreviations: frozenset[str]
    least_probability: float
    rules_folder: Path
    rules_off: Collection[str]
    tags: TagModel
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        self._kinds = read_toml(self.rules_folder / "mechanics.toml")
        correctors: dict[str, Callable[[Match[str]], str | None]] = {
            "space-before-punctuation": lambda found: found["word"] + found["sign"],
            "space-after-punctuation": self._spaced,
            "doubled-punctuation": self._single,
            "ordinal": self._ordinal,
            "opening-comma": self._with_comma,
        }
        self._checks = [
            _Check(kind, re.compile(hint), re.compile(whole), correctors[kind])
            for kind, (hint, whole) in _SUSPECTS.items()
            if kind not in self.rules_off and self._kinds[kind]["chance"] >= self.least_probability
        ]

    def findings(self, passage: Passage, low: int, high: int) -> list[Verdict]:
        """Returns the findings that touch the span from `low` to `high`, in order and without overlaps."""
        found: list[Verdict] = []
        for finding in sorted(self._all_findings(passage.layout.prose, low, high)):
            start, end = finding.span
            is_plain = finding.text == passage.written[start:end] and not passage.layout.protects(start, end)
            overlaps_last = bool(found) and start < found[-1].end
            if is_plain and low <= end and start <= high and not overlaps_last:
                found.append(finding)
        return found

    def _all_findings(self, text: str, low: int, high: int) -> Iterator[Verdict]:
        for kind, hint, whole, correct in self._checks:
            facts = self._kinds[kind]
            for found in _matches(hint, whole, text, max(0, low - _REACH), high + _REACH):
                if correction := correct(found):
                    yield Verdict(
                        *found.span(),
                        text=found[0],
                        verdict="correct",
                        suggestions=(correction,),
                        probability=facts["chance"],
                        rule=kind,
                        message=facts["why"],
                        context=found.span(),
                    )

    def _tag(self, word: str) -> str:
        return self.tags.likeliest(fold(word))

    def _is_plain_word(self, word: str) -> bool:
        """Whether it is an ordinary word, and neither a single letter nor an abbreviation."""
        return len(word) > 1 and self.vocabulary.is_ordinary(word) and fold(word) not in self.abbreviations

    def _spaced(self, found: Match[str]) -> str | None:
        word, sign, following = found["word"], found["sign"], found["next"]
        if not self._is_plain_word(word) or not self.vocabulary.is_ordinary(following):
            return None
        # A full stop also joins names in code.
        may_be_code = sign == "." and self._tag(following) in self._kinds["space-after-punctuation"]["may-be-names"]
        opens_sentence = following[0].isupper() and not may_be_code
        return f"{word}{sign} {following}" if sign in ",;" or opens_sentence else None

    def _single(self, found: Match[str]) -> str | None:
        word, sign = found["word"], found["sign"]
        may_be_clipped = sign == ".," and (len(word) <= _TUNED.longest_clipping or not word.islower())
        if sign[0] == "." and (may_be_clipped or not self._is_plain_word(word)):
            return None
        return word + sign[-1]

    def _ordinal(self, found: Match[str]) -> str | None:
        endings, number = self._kinds["ordinal"]["endings"], found["number"]
        right = endings.get(number[-2:]) or endings.get(number[-1]) or endings["other"]
        return number + right if found["ending"] != right and found["ending"] in endings.values() else None

    def _with_comma(self, found: Match[str]) -> str | None:
        facts = self._kinds["opening-comma"]
        if fold(found[0]) not in facts["words"] or fold(found["next"]) in facts["not-before"]:
            return None
        opens_sentence = _AT_SENTENCE_START.search(found.string, max(0, found.start() - _REACH), found.start())
        if opens_sentence and self._tag(found["next"]).startswith(tuple(facts["before"])):
            return f"{found[0]},"
        return None


def _matches(hint: re.Pattern[str], whole: re.Pattern[str], text: str, low: int, high: int) -> Iterator[Match[str]]:
    """Yields the matches of `whole`, which is tried only at the start of the word that each hint is in or follows."""
    for sign in hint.finditer(text, low, high):
        lead_start = max(0, sign.start() - _REACH)
        lead = text[lead_start : sign.start()]
        if sign[0].startswith(" "):
            lead = lead.rstrip(" ")
        before_word = lead.rstrip(_IN_WORD)
        if found := whole.match(text, lead_start + len(before_word)):
            yield found
