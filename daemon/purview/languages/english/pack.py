"""Opens the pack, which is the compiled lexicon and models. Each model is opened when it is first needed."""

import gzip
import json
import zlib
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from purview import paths
from purview.errors import PurviewError
from purview.languages.english.grammar.parser import Parser, read_counts
from purview.languages.english.models import (
    ClassModel,
    ClozeModel,
    Compounds,
    Confusions,
    Corrections,
    DifferentialGrammars,
    Expressions,
    FixedPhrases,
    Jargon,
    LowerCaseModel,
    TagModel,
    Topics,
    UsageModel,
    WordModel,
)
from purview.languages.english.models.detector import DetectorModel
from purview.languages.english.models.lower_case import ContextFeatures
from purview.languages.english.models.trees import Forest
from purview.lexicon.channel import Channel
from purview.lexicon.ngrams import LetterModel
from purview.lexicon.similarity import Similarity
from purview.lexicon.sounds import Sounds
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon
from purview.text.files import data_words, read_toml
from purview.text.tokens import Tokenizer

FORMAT = 1
MANIFEST = "manifest.json"


class Pack:
    """The lexicon, the grammar and the models, from a compiled `folder` and a folder of editable `rules`."""

    def __init__(self, folder: Path = paths.PACK, rules: Path = paths.RULES) -> None:
        _verify(folder)
        self.folder, self.rules = folder, rules
        self.abbreviations = frozenset(data_words(rules / "abbreviations.txt"))
        self.tokenizer = Tokenizer(self.abbreviations)
        self.lexicon = Lexicon(folder, rules)
        self.words = WordModel(folder)
        self.letters = LetterModel(folder / "letter-grams")
        self.misspellings = Table(folder / "misspellings.marisa")
        self.channel = cache(lambda layout: Channel.of_pack(folder, rules, layout))
        self.table = cache(lambda name: Table(folder / f"{name}.marisa"))
        self.forest: Callable[[str], Forest | None] = cache(self._forest)

    def _forest(self, name: str) -> Forest | None:
        path = trees_file(self.folder, name)
        return Forest(path.read_bytes()) if path.exists() else None

    @cached_property
    def tags(self) -> TagModel:
        return TagModel(self.folder, self.lexicon)

    @cached_property
    def classes(self) -> ClassModel:
        return ClassModel(self.folder, self.tags)

    @cached_property
    def cloze(self) -> ClozeModel:
        return ClozeModel(self.folder, self.words, self.tags)

    @cached_property
    def detector(self) -> DetectorModel:
        return DetectorModel(self.folder)

    @cached_property
    def compounds(self) -> Compounds:
        return Compounds(self.folder)

    @cached_property
    def confusions(self) -> Confusions:
        return Confusions(self.folder)

    @cached_property
    def corrections(self) -> Corrections:
        return Corrections(self.folder / "corrections.marisa")

    @cached_property
    def similarity(self) -> Similarity:
        return Similarity(self.sounds)

    @cached_property
    def fixed_phrases(self) -> FixedPhrases:
        return FixedPhrases(self.folder, self.words, self.facts["fixed-phrases"]["prepositions"])

    @cached_property
    def expressions(self) -> Expressions:
        return Expressions(self.folder)

    @cached_property
    def jargon(self) -> Jargon:
        return Jargon(self.folder)

    @cached_property
    def context_features(self) -> ContextFeatures:
        return ContextFeatures(self.lexicon, self.words, self.tags, self.facts["eigenunits"]["vowels"])

    @cached_property
    def lower_case(self) -> LowerCaseModel:
        return LowerCaseModel(self.folder, self.context_features)

    @cached_property
    def differential(self) -> DifferentialGrammars:
        return DifferentialGrammars(self.folder)

    @cached_property
    def topics(self) -> Topics:
        return Topics(self.folder)

    @cached_property
    def usage(self) -> UsageModel:
        return UsageModel(self.folder, self.tags)

    @cached_property
    def parser(self) -> Parser:
        return Parser(self.rules, self.lexicon, self.tags.ranked, read_counts(self.folder))

    @cached_property
    def facts(self) -> dict[str, Any]:
        """The small lists of words in words.toml."""
        return read_toml(self.rules / "words.toml")

    @cached_property
    def sounds(self) -> Sounds:
        return Sounds(self.folder, self.rules)


def trees_file(folder: Path, name: str) -> Path:
    return folder / f"trees-{name}.jsonl.gz"


def write_trees(folder: Path, name: str, text: str) -> None:
    trees_file(folder, name).write_bytes(gzip.compress(text.encode(), mtime=0))


def fingerprint(path: Path) -> list[int]:
    """Returns a file's size and its CRC-32."""
    checksum = 0
    with path.open("rb", buffering=0) as file:
        while block := file.read(1 << 18):
            checksum = zlib.crc32(block, checksum)
        return [file.tell(), checksum]


def write_manifest(folder: Path) -> int:
    """Records the fingerprint of each file in the pack, and returns the pack's size."""
    files = {path.name: fingerprint(path) for path in sorted(folder.iterdir()) if path.name != MANIFEST}
    (folder / MANIFEST).write_text(json.dumps({"format": FORMAT, "files": files}).replace("], ", "],\n") + "\n")
    return sum(size for size, _ in files.values())


def _verify(folder: Path) -> None:
    """Raises unless every file matches the manifest.

    A damaged file could crash the process once it is mapped, or quietly give wrong corrections.
    """
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] != FORMAT:
            raise ValueError(f"it has format {manifest['format']}, and this version reads {FORMAT}")
        for name, expected in manifest["files"].items():
            if fingerprint(path := folder / name) != expected:
                raise ValueError("its size or checksum is wrong")
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        cause = getattr(error, "strerror", error)
        raise PurviewError(f"{path}: the lexicon pack is damaged ({cause}); reinstall purview-checker") from None
