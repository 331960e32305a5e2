"""Measures the partial parse with no judge: a word is marked if another form makes the parse much likelier."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple, cast

from purview.engine.settings import Settings
from purview.evaluate.alone import figures_alone
from purview.evaluate.annotated import OPTIONAL, Record
from purview.evaluate.scoring import Figures
from purview.languages.english.pack import Pack
from purview.languages.english.propose import PROPOSERS
from purview.languages.english.propose.syntax import Agreement
from purview.languages.english.resources import Resources
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.text.tokens import PAUSE, SENTENCE, Kind, Token
from purview.view import Status, View, Word

_TUNED = tuned("parse_alone")


class ScoredForm(NamedTuple):
    """Another form of a word, with how much likelier it makes the parse, less the penalty for its kind."""

    form: str
    gain: float


class Mark(NamedTuple):
    """The span of a word that has forms which parse better."""

    start: int
    end: int
    # Best first.
    forms: list[ScoredForm]


def measure_parse_alone(pack: Pack, sets: Mapping[str, list[Record]]) -> dict[str, Figures]:
    """Returns a row of figures for each set.

    An error is found if one of a mark's forms corrects it, and a mark that touches no error is false.
    """
    marker = ParseMarker(pack)
    return {f"parse, {name}": _figures(marker, records) for name, records in sets.items()}


class ParseMarker:
    """Marks words by the agreement proposer alone."""

    def __init__(self, pack: Pack) -> None:
        settings = Settings()
        resources = Resources(pack, settings.of_language)
        self._pack, self._lag, self._vocabulary = pack, settings.lag, resources.vocabulary
        self._proposer, self._forms = cast(Agreement, PROPOSERS["agreement"](resources)), resources.forms

    def marks(self, text: str) -> Iterator[Mark]:
        """Yields a mark for every word that the proposer has forms for, at its last look."""
        memory = DocumentMemory()
        for words in self._sentences(text, memory):
            places = [index for index, word in enumerate(words) if word.key not in (PAUSE, SENTENCE)]
            # A word's view ends before the first word that is more than `lag` words on.
            for focus, end in zip_longest(places, places[self._lag + 1 :], fillvalue=len(words)):
                word = words[focus]
                if word.status is not Status.ORDINARY or not self._proposer.concerns(word.key):
                    continue
                if forms := self._proposer.correcting_forms(View(words[:end], focus, word, memory)):
                    yield Mark(word.token.start, word.token.end, self._penalised(word.key, forms))

    def _penalised(self, word: str, forms: list[tuple[str, float]]) -> list[ScoredForm]:
        """Returns the forms with their penalties taken off, best first.

        Where the grammar lacks a construction, some form of a verb or a noun often happens to parse better.
        """
        relations = self._forms.of(word)
        scored = []
        for form, gain in forms:
            penalty = _TUNED.penalties.get(relations[form].name.lower(), 0.0)
            scored.append(ScoredForm(form, gain - penalty))
        return sorted(scored, key=lambda form: -form.gain)

    def _sentences(self, text: str, memory: DocumentMemory) -> Iterator[list[Word]]:
        boundary = self._vocabulary.word(Token(Kind.STOP, 0, 0, ""), "", memory)
        words, position = [boundary], 0
        for token in self._pack.tokenizer.tokens(text):
            words.append(self._vocabulary.word(token, text[position : token.start], memory))
            position = token.end
            if token.kind is Kind.STOP:
                yield words
                words = [boundary]
        yield words


def _figures(marker: ParseMarker, records: list[Record]) -> Figures:
    counts = Counter[str]()
    for record in records:
        errors = [error for error in record.errors if error.kind not in (OPTIONAL, "nonword", "space")]
        counts.update(words=len(record.text.split()), errors=len(errors))
        for start, end, forms in marker.marks(record.text):
            if forms[0].gain < _TUNED.least_gain:
                continue
            if any(error in errors for form, _ in forms for error in record.corrected_by(start, end, form)):
                counts["true"] += 1
            elif not any(error.touches(start, end) for error in record.errors):
                counts["false"] += 1
    return figures_alone(counts + Counter(uses=counts["words"]))
