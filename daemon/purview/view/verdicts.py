"""The verdict, which is the engine's one type of result, and the messages that go with it."""

from typing import Any, Literal, NamedTuple

from purview.lexicon.keyboards import Slip
from purview.text.positions import Span
from purview.view.proposal import Proposal

_BY_ORIGIN = {
    "dialect": "This is another dialect's spelling",
    "inflection": "This form is not made that way",
    "hyphen": "This word has no hyphen",
    "habit": "You have meant another word by this before",
    "personal": "This is close to one of your own words",
    "sound": "This sounds like another word",
}
_BY_CONTEXT = {
    "near-word": "A word that is spelt much like this fits better here",
    "apostrophe": "The apostrophe does not fit here",
    "homophone": "A word that sounds the same fits better here",
    "number": "The number does not agree with the phrase",
    "verb-form": "Another form of this verb fits better here",
    "word-form": "Another form of this word fits better here",
    "function-word": "Another small word fits better here",
    "often-corrected": "This is often written for a word that fits better here",
    "fixed-phrase": "This phrase usually has another word here",
    "doubled-word": "This word is doubled",
    "missing-word": "A word seems to be missing before this",
    "extra-word": "There seems to be a word too many",
    "missing-comma": "A comma seems to be missing between these",
    "extra-comma": "These belong together, with no comma between",
    "missing-hyphen": "These words act as one, so a hyphen joins them",
    "plural-unit": "A measure before a noun has a hyphen, and no plural",
    "phrasal-verb": "As a verb this is two words",
    "sentence-capital": "A sentence begins with a capital",
    "lower-case-i": 'The pronoun "I" takes a capital',
    "space-after-punctuation": "A space goes after this mark",
}
_BY_SLIP = {
    Slip.OMISSION: "A letter is missing",
    Slip.UNDOUBLED: "A letter should be doubled",
    Slip.APOSTROPHE: "An apostrophe is missing",
    Slip.INSERTION: "There is a letter too many",
    Slip.NEAR_INSERTION: "A neighbouring key slipped in",
    Slip.REPEAT: "A letter is doubled",
    Slip.TRANSPOSITION: "Two letters are swapped",
    Slip.SUBSTITUTION: "A letter is wrong",
    Slip.NEAR_SUBSTITUTION: "A neighbouring key was hit",
    Slip.VOWEL: "A vowel is wrong",
    Slip.WRONG_DOUBLE: "The wrong letter is doubled",
    Slip.ACCENT: "An accent is wrong",
    Slip.RUN_ON: "A space is missing",
    Slip.SPLIT: "A space splits this word",
    Slip.MOVED_SPACE: "The space is in the wrong place",
    Slip.LETTER_FOR_SPACE: "A letter stands where a space should",
    Slip.NEAR_LETTER_FOR_SPACE: "A letter stands where a space should",
    Slip.CAPITALS: "The capitals are wrong",
    Slip.LATE_SHIFT: "The capital came a letter late",
    Slip.HELD_SHIFT: "The shift key was held too long",
    Slip.CAPS_LOCK: "Caps Lock seems to be on",
    Slip.STRAY_SUBSTITUTION: "A neighbouring key was hit",
    Slip.STRAY_INSERTION: "A neighbouring key slipped in",
    Slip.STRAY_APOSTROPHE: "Another key was hit for the apostrophe",
    Slip.MISSED_BACKSPACE: "The key beside backspace was hit",
}
CONSISTENCY = "consistency"
# The rules, other than patterns, that a user can switch off.
KINDS = (*_BY_CONTEXT, "space", "stray-key", "agreement", "article", "fragment", "uncounted", "usage", CONSISTENCY)
UNKNOWN_WORD = "This is not a known word, and no correction is likely"
MIXED_DIALECTS = "Spellings are mixed: the rest of the text follows another dialect"
_SURE, _LIKELY = 0.9, 0.5


class Verdict(NamedTuple):
    """What Purview says of a span of text. docs/protocol.md describes the fields."""

    start: int
    end: int
    text: str
    verdict: Literal["accept", "correct", "error"] = "accept"
    suggestions: tuple[str, ...] = ()
    # The probability that the first suggestion is right; without one, that the verdict is.
    probability: float = 1.0
    auto: bool = False
    rule: str = ""
    message: str = ""
    # The words that decided.
    context: Span | None = None
    # Whether the text is one word that the lexicon does not accept, so that saving it would remove the mark.
    unknown: bool = False
    # For an automatic correction: whether an editor that has the text elsewhere as an identifier should only mark it.
    may_be_noun: bool = False

    @property
    def confidence(self) -> Literal["sure", "likely", "possible"]:
        """The probability in three grades, for the formats that have severities."""
        if self.probability >= _SURE:
            return "sure"
        return "likely" if self.probability >= _LIKELY else "possible"

    @property
    def span(self) -> Span:
        return self.start, self.end

    def shifted(self, offset: int) -> "Verdict":
        """Returns the verdict moved on by so many characters."""
        context = None
        if self.context:
            context_start, context_end = self.context
            context = context_start + offset, context_end + offset
        return self._replace(start=self.start + offset, end=self.end + offset, context=context)

    def as_in(self, text: str) -> "Verdict":
        """Returns the verdict with its span's text taken from `text`, in which no markup is masked."""
        written = text[self.start : self.end]
        return self if written == self.text else self._replace(text=written)

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"probability": round(self.probability, 4)}


def message_for(proposal: Proposal) -> str:
    """Returns the line that tells the writer why this is proposed."""
    if proposal.advice:
        return proposal.advice.message
    by_slip = _BY_SLIP.get(proposal.slips[0]) if len(proposal.slips) == 1 else None
    by_origin = (_BY_ORIGIN | _BY_CONTEXT).get(proposal.origin)
    # One slip of the fingers explains a word better than its sound does.
    message = (by_slip or by_origin) if proposal.origin == "sound" else (by_origin or by_slip)
    return message or "This looks misspelt"
