"""Measures the partial parse with no judge: a word is marked if another form makes the parse much likelier."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from purview.engine.pipeline import Pipeline
from purview.engine.settings import Settings
from purview.evaluate.alone import figures_alone
from purview.evaluate.annotated import OPTIONAL, Record
from purview.evaluate.scoring import Figures
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.models.ngrams import PAUSE, SENTENCE
from purview.pack import Pack
from purview.propose.syntax import Agreement
from purview.text.tokens import Kind, Token
from purview.view import COMMON, View, Word
from purview.view.forms import Forms

_TUNED = tuned("parse_alone")


class Mark(NamedTuple):
    start: int
    end: int
    # Best first, each with its gain less the handicap of its kind.
    forms: list[tuple[str, float]]


def measure_parse_alone(pack: Pack, sets: Mapping[str, list[Record]]) -> dict[str, Figures]:
    """A row for each set. An error is found if a mark's forms mend it, and a mark that touches no error is false."""
    marker = ParseMarker(pack)
    return {f"parse, {name}": _figures(marker, records) for name, records in sets.items()}


class ParseMarker:
    def __init__(self, pack: Pack) -> None:
        settings = Settings()
        resources = Pipeline(pack, settings).resources
        self._pack, self._lag, self._vocabulary = pack, settings.lag, resources.vocabulary
        self._proposer, self._forms = Agreement(resources), Forms(pack)

    def marks(self, text: str) -> Iterator[Mark]:
        """Every word that the proposer has forms for, at its last look."""
        memory = DocumentMemory()
        for words in self._sentences(text, memory):
            places = [index for index, word in enumerate(words) if word.key not in (PAUSE, SENTENCE)]
            ends = [*places[self._lag + 1 :], *[len(words)] * (self._lag + 1)]
            for focus, end in zip(places, ends, strict=False):
                word = words[focus]
                if word.status not in COMMON or not self._proposer.concerns(word.key):
                    continue
                if forms := self._proposer.mending_forms(View(words[:end], focus, word, False, memory)):
                    yield Mark(word.token.start, word.token.end, self._handicapped(word.key, forms))

    def _handicapped(self, word: str, forms: list[tuple[str, float]]) -> list[tuple[str, float]]:
        """Where the grammar lacks a construction, some form of a verb or a noun often happens to parse better."""
        relations = self._forms.of(word)
        scored = [(form, gain - _TUNED.penalties.get(relations[form].name.lower(), 0.0)) for form, gain in forms]
        return sorted(scored, key=lambda form: -form[1])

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
            if forms[0][1] < _TUNED.least_gain:
                continue
            if any(error in errors for form, _ in forms for error in record.corrected_by(start, end, form)):
                counts["true"] += 1
            elif not any(error.touches(start, end) for error in record.errors):
                counts["false"] += 1
    return figures_alone(counts + Counter(uses=counts["words"]))
