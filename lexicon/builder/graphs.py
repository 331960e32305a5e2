"""Writes the letter graphs and the feature tables, and works out each word's classes and irregular forms."""

import json
from collections import defaultdict
from pathlib import Path

from builder import lists
from builder.cache import Cache
from builder.vocabulary import MergedVocabulary
from purview import paths
from purview.lexicon.graph import LetterGraph, trie_transitions
from purview.lexicon.morphology import Morphology
from purview.lexicon.storage import Table
from purview.lexicon.words import Category, Source
from purview.text.files import data_lines, data_words
from purview.text.letters import Case, case_of

_DOUBLES = "doubles"


class StemAnalysis:
    """Each stem's features and irregular forms, checked against the words that the lists really have."""

    def __init__(self, cache: Cache, vocabulary: MergedVocabulary, words: list[str]) -> None:
        self._known = vocabulary.entries
        self._counts = vocabulary.counts
        self.features: dict[str, set[str]] = {word: set() for word in words}
        self.irregular: dict[str, list[str]] = defaultdict(list)
        self.morphology = Morphology(
            paths.RULES, lambda stem: frozenset(self.features.get(stem, ())), lambda key: self.irregular.get(key, [])
        )
        paradigms = [row for row in lists.inflections(cache.source("lemminflect")) if row.lemma in self.features]
        classes = [*lists.wordnet_classes(cache.source("wordnet")), *((row.lemma, row.word_class) for row in paradigms)]
        for lemma, word_class in classes:
            if lemma in self.features and self._known[lemma].lower_source is not Source.NONE:
                self.features[lemma].add(word_class)
        for word in words:
            self._infer_features(word)
        self._list_irregular_forms(paradigms)
        # Shorter words first, so that a new stem is in place before its inflections are tried.
        for word in sorted(words, key=len):
            if not self.features[word] - {_DOUBLES} and not self.morphology.analyse(word):
                self.features[word].add(self._class_of_leftover(word))

    def _infer_features(self, word: str) -> None:
        """Marks names, verbs and stems that double their last letter, by the forms that the lists have."""
        features, entry, join = self.features[word], self._known[word], self.morphology.spelling.join
        if "'" in word:
            return
        if any(not spelling.islower() for spelling in entry.spellings):
            features.add("name")
        for flags in (frozenset(), frozenset({_DOUBLES})):
            forms = [join(word, suffix, flags)[0] for suffix in ("ed", "ing", "er", "est")]
            if flags and forms[0] == join(word, "ed")[0]:
                break
            past, participle, comparative, superlative = (self._is_listed(form) for form in forms)
            if flags and ((participle and (past or "verb" in features)) or (comparative and superlative)):
                features.add(_DOUBLES)
            if past and participle and len(word) > 3 and word + "e" not in self.features and word in entry.spellings:
                features.add("verb")

    def _is_listed(self, word: str) -> bool:
        return word in self._known and self._known[word].lower_source is not Source.NONE

    def _class_of_leftover(self, word: str) -> str:
        """Returns a class for a word that has none and is no form of another."""
        technical = self._known[word].source is Source.TECHNICAL
        return "noun" if word + "'s" in self.features or (technical and "'" not in word) else "other"

    def _list_irregular_forms(self, paradigms: list[lists.Paradigm]) -> None:
        affixes = {affix.tag: affix for affix in self.morphology.inflections}
        listed = {}
        for lemma, _, forms_by_tag in paradigms:
            for tag, forms in forms_by_tag.items():
                regular = self.morphology.inflect(lemma, affixes[tag])
                # LemmInflect gives a noun as its own plural wherever it can be a mass noun.
                real = [f for f in forms if f in self.features and not (tag == "NNS" and f == lemma and len(forms) > 1)]
                if tag == "NNS" and regular and regular[0] in self.features and real in ([], [lemma]):
                    continue
                if real and real != regular:
                    listed[f"{lemma}/{tag}"] = real
        for _, line in data_lines(paths.RULES / "irregular.txt"):
            lemma, tag, *forms = line.split()
            listed[f"{lemma}/{tag}"] = forms
        for key, forms in listed.items():
            self.irregular[key] = forms
            for form in forms:
                self.irregular[form].append(key)


def write_lexicon(cache: Cache, vocabulary: MergedVocabulary, pack: Path) -> dict[str, int]:
    """Writes the lexicon's files, and returns the letter graph's size figures."""
    words = vocabulary.graph_words()
    analysis = StemAnalysis(cache, vocabulary, words)
    never_offered = set(data_words(paths.RULES / "never-suggest.txt"))
    numbers: dict[Category, int] = {}
    categories, spellings = {}, []
    for word in words:
        entry = vocabulary.entries[word]
        stems = {word, word.removesuffix("s"), word.removesuffix("'s")}
        cases = frozenset(map(case_of, entry.spellings))
        features = frozenset(analysis.features[word])
        offered = not stems & never_offered
        category = Category(entry.source, entry.size, frozenset(entry.dialects), cases, features, offered)
        categories[word] = numbers.setdefault(category, len(numbers))
        usual = vocabulary.usual_spelling.get(word)
        spelling = usual if usual in entry.spellings else max(entry.spellings)
        if Case.LOWER not in cases and case_of(spelling) is not Case.TITLE:
            spellings.append((word, spelling))

    LetterGraph.write(pack / "graph.bin", words, categories)
    LetterGraph.write(pack / "graph-reversed.bin", (word[::-1] for word in words))
    (pack / "categories.json").write_text(json.dumps([category.to_json() for category in numbers]) + "\n")
    mixed = [(spelling, spelling) for entry in vocabulary.entries.values() for spelling in entry.mixed]
    Table.write(pack / "spellings.marisa", spellings + mixed)
    Table.write(pack / "irregular.marisa", ((key, v) for key, values in analysis.irregular.items() for v in values))
    everything = vocabulary.entries.keys() | vocabulary.zipf.keys()
    Table.write(pack / "features.marisa", ((word, vocabulary.usage(word).encode()) for word in everything))
    Table.write(
        pack / "misspellings.marisa",
        ((wrong, ",".join(rights)) for wrong, rights in vocabulary.misspellings.items() if rights),
    )
    return {
        "words": len(words),
        "trie transitions": trie_transitions(words),
        "graph transitions": LetterGraph.load(pack / "graph.bin").transitions,
    }
