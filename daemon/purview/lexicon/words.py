"""What the lexicon knows of a word: its category, its analyses, its spelling with capitals, and how much it is used."""

import json
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.graph import LetterGraph
from purview.lexicon.morphology import Analysis, Morphology
from purview.lexicon.storage import Table
from purview.text.letters import Case

DIALECTS = ("en_US", "en_GB-ise", "en_GB-ize", "en_CA", "en_AU")
# The dialects that each name in the settings stands for.
DIALECT_NAMES = {"en_GB": ("en_GB-ise", "en_GB-ize")} | {name: (name,) for name in DIALECTS}


class Source(StrEnum):
    """Which list vouches for a word."""

    NONE = "-"
    COMMON = "c"  # SCOWL up to size 60
    TECHNICAL = "t"  # software terms and companies
    RARE = "r"  # SCOWL's size 70, variant spellings, and people's names
    OBSCURE = "o"  # SCOWL's size 80, and its rarest names
    ATTESTED = "a"  # well used in the corpus, or programmers' jargon


class Category(NamedTuple):
    """What the letter graph holds for a word."""

    source: Source
    # The smallest SCOWL list that has the word: 10 for the commonest, up to 60.
    size: int
    dialects: frozenset[str]
    cases: frozenset[Case]
    # Word classes, and flags that spelling rules ask for. Empty for a word that is only an inflection of another.
    features: frozenset[str]
    # Whether it may be suggested as a correction.
    offered: bool

    def to_json(self) -> list[object]:
        return [sorted(part) if isinstance(part, frozenset) else part for part in self]


class Usage(NamedTuple):
    """What the feature table holds for a word, including those too rare for the letter graph."""

    # Zipf frequency: the decimal logarithm of uses in a billion words, typos included.
    zipf: float = 0.0
    # How often it has a capital in the middle of a sentence.
    capital_share: float = 0.5
    lower_source: Source = Source.NONE
    capital_source: Source = Source.NONE

    def encode(self) -> str:
        """Packs the fields into four characters: the two sources, the share of capitals, and the frequency."""
        return self.lower_source + self.capital_source + chr(int(self.capital_share * 16)) + chr(round(self.zipf * 10))

    @classmethod
    def decode(cls, text: str) -> "Usage":
        if not text:
            return cls()
        lower_source, capital_source = Source(text[0]), Source(text[1])
        capital_share = (ord(text[2]) + 0.5) / 16
        zipf = ord(text[3]) / 10
        return cls(zipf, capital_share, lower_source, capital_source)


class Lexicon:
    """The words of the pack, with their morphology. A method takes a folded word, unless it says otherwise."""

    def __init__(self, pack: Path, rules: Path) -> None:
        self.graph = LetterGraph.load(pack / "graph.bin")
        self.reversed_graph = LetterGraph.load(pack / "graph-reversed.bin")
        # The categories have few different sets among them, so equal ones are shared.
        shared = cache(lambda *members: frozenset(members))
        self._categories = [
            Category(Source(source), size, shared(*dialects), shared(*map(Case, cases)), shared(*features), offered)
            for source, size, dialects, cases, features, offered in json.loads((pack / "categories.json").read_bytes())
        ]
        self._usage = Table(pack / "features.marisa")
        self._spellings = Table(pack / "spellings.marisa")
        self.morphology = Morphology(rules, self._stem_features, Table(pack / "irregular.marisa").all)
        self.category = lru_cache(maxsize=1 << 13)(self._category)
        self.usage = lru_cache(maxsize=1 << 7)(lambda word: Usage.decode(self._usage.get(word)))
        self.analyses = lru_cache(maxsize=1 << 10)(self._analyses)

    def _category(self, word: str) -> Category | None:
        number = self.graph.category(word)
        return None if number is None else self._categories[number]

    def identify(self, beginning: str) -> Category | None:
        """Returns the category of the only word with this beginning, if there is just one."""
        number = self.graph.identify(beginning)
        return None if number is None else self._categories[number]

    def _stem_features(self, stem: str) -> frozenset[str]:
        category = self.category(stem)
        return category.features if category else frozenset()

    def _analyses(self, word: str) -> tuple[Analysis, ...]:
        return tuple(self.morphology.analyse(word))

    def is_word(self, word: str) -> bool:
        """Whether the lexicon has the word as a stem, or can analyse it.

        Regular inflections are in the graph for the error rules to reach, but count as words only by the spelling
        rules.
        """
        category = self.category(word)
        return category is not None and bool(category.features or self.analyses(word))

    def is_listed_with_inner_capitals(self, spelling: str) -> bool:
        """Whether this spelling, as written and not folded, is listed with inner capitals, as "LaTeX" is."""
        return not spelling.islower() and bool(self._spellings.get(spelling))

    def spelling(self, word: str) -> str:
        """Returns `word` with the capitals that it must have."""
        category = self.category(word)
        if category is None or Case.LOWER in category.cases:
            return word
        return self._spellings.get(word) or word[:1].upper() + word[1:]
