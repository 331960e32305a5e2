"""Punctuation and ordinals. These lie between words, where no proposer looks, and are only ever marked.

Each kind is an expression that finds a suspect place, and a method that mends it or lets it pass. A finding takes in
the words beside it, so that a later `accept` of one of them withdraws it.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from re import Match
from string import ascii_letters, digits

from purview.engine.passage import Passage
from purview.engine.verdicts import Verdict
from purview.lexicon.tuning import tuned
from purview.text.files import read_toml
from purview.text.letters import fold
from purview.view.vocabulary import Vocabulary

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
_LEAD = 40


class Mechanics:
    def __init__(self, vocabulary: Vocabulary, off: Collection[str], least_chance: float) -> None:
        self._vocabulary, self._pack = vocabulary, vocabulary.pack
        self._kinds = read_toml(self._pack.rules / "mechanics.toml")
        menders: dict[str, Callable[[Match[str]], str | None]] = {
            "space-before-punctuation": lambda found: found["word"] + found["sign"],
            "space-after-punctuation": self._spaced,
            "doubled-punctuation": self._single,
            "ordinal": self._ordinal,
            "opening-comma": self._with_comma,
        }
        self._checks = [
            (kind, re.compile(hint), re.compile(whole), menders[kind])
            for kind, (hint, whole) in _SUSPECTS.items()
            if kind not in off and self._kinds[kind]["chance"] >= least_chance
        ]

    def findings(self, passage: Passage, low: int, high: int) -> list[Verdict]:
        """Those that touch `low` to `high`, in order and apart."""
        found: list[Verdict] = []
        for finding in sorted(self._all(passage.layout.prose, low, high)):
            start, end = finding[:2]
            is_plain = finding.text == passage.written[start:end] and not passage.layout.protects(start, end)
            if is_plain and low <= end and start <= high and not (found and start < found[-1].end):
                found.append(finding)
        return found

    def _all(self, text: str, low: int, high: int) -> Iterator[Verdict]:
        for kind, hint, whole, mend in self._checks:
            facts = self._kinds[kind]
            for found in _matches(hint, whole, text, max(0, low - _LEAD), high + _LEAD):
                if mended := mend(found):
                    start, end = found.span("mark" if "mark" in whole.groupindex else 0)
                    how = facts["chance"], False, kind, facts["why"], found.span()
                    yield Verdict(start, end, text[start:end], "correct", (mended,), *how)

    def _tag(self, word: str) -> str:
        return self._pack.tags.likeliest(fold(word))

    def _are_words(self, *words: str) -> bool:
        return all(len(word) > 1 and self._vocabulary.is_ordinary(word) for word in words) and not any(
            fold(word) in self._pack.abbreviations for word in words
        )

    def _spaced(self, found: Match[str]) -> str | None:
        word, sign, following = found["word"], found["sign"], found["next"]
        if not self._are_words(word) or not self._vocabulary.is_ordinary(following):
            return None
        # A full stop also joins names in code.
        may_be_code = sign == "." and self._tag(following) in self._kinds["space-after-punctuation"]["may-be-names"]
        opens_sentence = following[0].isupper() and not may_be_code
        return f"{word}{sign} {following}" if sign in ",;" or opens_sentence else None

    def _single(self, found: Match[str]) -> str | None:
        word, sign = found["word"], found["sign"]
        may_be_clipped = sign == ".," and (len(word) <= _TUNED.longest_clipping or not word.islower())
        if sign[0] == "." and (may_be_clipped or not self._are_words(word)):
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
        is_first = _AT_SENTENCE_START.search(found.string, max(0, found.start() - _LEAD), found.start())
        return f"{found[0]}," if is_first and self._tag(found["next"]).startswith(tuple(facts["before"])) else None


def _matches(hint: re.Pattern[str], whole: re.Pattern[str], text: str, low: int, high: int) -> Iterator[Match[str]]:
    """Tries the whole expression only at the start of the word that each hint is in or follows."""
    for sign in hint.finditer(text, low, high):
        lead_start = max(0, sign.start() - _LEAD)
        lead = text[lead_start : sign.start()]
        before_word = (lead.rstrip(" ") if sign[0][0] == " " else lead).rstrip(_IN_WORD)
        if found := whole.match(text, lead_start + len(before_word)):
            yield found


def merged(verdicts: Iterable[Verdict], findings: list[Verdict]) -> Iterator[Verdict]:
    """Each finding comes after the verdicts on its words, and gives way to a mark on any of them."""
    pending = findings[::-1]
    for verdict in verdicts:
        while pending and pending[-1].end <= verdict.start:
            yield pending.pop()
        while pending and verdict.verdict != "accept" and pending[-1].start < verdict.end:
            pending.pop()
        yield verdict
    yield from reversed(pending)
