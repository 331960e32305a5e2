"""Two-level morphology: stems and affixes with feature sets, joined by the compiled spelling rules.

To spell "hope+ing", the first obligatory rule that fits the boundary rewrites it. To analyse "hoping", each
rule is undone to guess at stems, and a guess stands if the stem exists, takes the affix, and spells back to
the word. Irregular forms are listed, and block the regular form that has the same tag.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.lexicon.twolevel import BOUNDARY, Pair, compile_rules
from purview.text.files import data_lines

_MIN_DERIVED_STEM = 3
_MAX_AFFIXES = 3


class Analysis(NamedTuple):
    """One reading of a word as a lemma with affixes."""

    lemma: str
    # The word class and what the affixes add, such as {"verb", "past"}.
    features: frozenset[str]
    tags: tuple[str, ...]
    affixes: tuple[str, ...] = ()


class Affix(NamedTuple):
    """One affix of affixes.txt, as it joins one word class."""

    # As in the rule file: "+ing" is a suffix, "un+" a prefix and "+" a bare stem.
    name: str
    # "stem", "inflection", "listed" or "derivation".
    kind: str
    # The word class that it joins.
    takes: str
    features: frozenset[str]
    tag: str
    letters: str


def read_affixes(path: Path) -> list[Affix]:
    affixes = []
    for number, line in data_lines(path):
        match line.split():
            case ["stem" | "inflection" | "listed" | "derivation" as kind, name, takes, features, tag] if (
                BOUNDARY in name
            ):
                affixes += [
                    Affix(name, kind, one, frozenset(features.split(",")), tag, name.strip(BOUNDARY))
                    for one in takes.split(",")
                ]
            case _:
                raise PurviewError(f"{path}:{number}: expected `kind +affix class features tag`")
    return affixes


class Spelling:
    """The compiled spelling rules, run in either direction."""

    def __init__(self, path: Path) -> None:
        self._by_lexical_end: dict[str, list[Pair]] = defaultdict(list)
        self._by_surface: dict[str, set[str]] = defaultdict(set, {"": {""}})
        for pair in compile_rules(path):
            if not pair.lexical.endswith(BOUNDARY):
                raise PurviewError(f"{path}: the lexical side of {pair.rule} must end at the boundary, {BOUNDARY}")
            self._by_lexical_end[pair.lexical[-2:-1]].append(pair)
            self._by_surface[pair.surface].add(pair.lexical[:-1])
        self._longest_surface = max(map(len, self._by_surface))

    def join(self, stem: str, suffix: str, features: frozenset[str] = frozenset()) -> list[str]:
        """Returns every right spelling of `stem` with `suffix`. There are several only where an optional rule fits."""
        lexical, end = stem + BOUNDARY + suffix, len(stem) + 1
        forms = []
        for pair in (*self._by_lexical_end.get(stem[-1:], ()), *self._by_lexical_end.get("", ())):
            start = end - len(pair.lexical)
            form = stem[:start] + pair.surface + suffix
            if (
                lexical.endswith(pair.lexical, 0, end)
                and (pair.feature is None or pair.feature in features)
                and pair.lexical_context.surrounds(lexical, start, end)
                and pair.surface_context.surrounds(form, start, start + len(pair.surface))
            ):
                forms.append(form)
                if pair.obligatory:
                    return forms
        return [*forms, stem + suffix]

    def stems(self, word: str, suffix: str) -> list[str]:
        """Returns what is left of `word` without `suffix`, with any one rule undone, whether or not it should apply."""
        if not word.endswith(suffix):
            return []
        rest = word[: -len(suffix)]
        cuts = range(len(rest), max(0, len(rest) - self._longest_surface - 1), -1)
        return sorted({rest[:cut] + lexical for cut in cuts for lexical in self._by_surface.get(rest[cut:], ())})


class Morphology:
    """Analyses words into stems and affixes, and generates the forms of a stem."""

    def __init__(
        self,
        rules: Path,
        stem_features: Callable[[str], frozenset[str]],
        irregular: Callable[[str], list[str]],
    ) -> None:
        """Takes two look-ups. `irregular` gives the forms under "lemma/TAG", and those keys under each form."""
        self.spelling = Spelling(rules / "spelling.rules")
        self._stem_features = stem_features
        self._irregular = irregular
        affixes = read_affixes(rules / "affixes.txt")
        self._bare = {affix.takes: affix for affix in affixes if affix.kind == "stem"}
        self.inflections = [affix for affix in affixes if affix.kind == "inflection"]
        self._listed = [affix for affix in affixes if affix.kind == "listed"]
        derivations = [affix for affix in affixes if affix.kind == "derivation"]
        self._suffixes = self.inflections + [affix for affix in derivations if affix.name.startswith(BOUNDARY)]
        self._prefixes = [affix for affix in derivations if affix.name.endswith(BOUNDARY)]
        self.prefixes = frozenset(affix.letters for affix in self._prefixes)

    def inflect(self, stem: str, affix: Affix) -> list[str]:
        features = self._stem_features(stem)
        if affix.takes not in features:
            return []
        return self._irregular(f"{stem}/{affix.tag}") or self.spelling.join(stem, affix.letters, features)

    def takes(self, prefix: str, analyses: Iterable[Analysis]) -> bool:
        """Whether the prefix may join a word that has these analyses."""
        classes = {affix.takes for affix in self._prefixes if affix.letters == prefix}
        return any(classes & analysis.features for analysis in analyses)

    def forms(self, stem: str, tag: str) -> list[str]:
        return [form for affix in self.inflections if affix.tag == tag for form in self.inflect(stem, affix)]

    def reinflect(self, word: str, tag: str) -> list[str]:
        """Returns the forms with `tag` of the lemmas that `word` has in the same word class.

        For example, "wrote" and VBN give "written".
        """
        word_class = tag[0]  # As in the Penn Treebank's tags: N for nouns, V for verbs.
        analyses = [analysis for analysis in self.analyse(word) if analysis.tags[0].startswith(word_class)]
        lemmas = sorted({analysis.lemma for analysis in analyses if "name" not in analysis.features})
        if any(affix.tag == tag for affix in self._bare.values()):
            return [lemma for lemma in lemmas if lemma != word] or lemmas
        return [form for lemma in lemmas for form in self.forms(lemma, tag)]

    def noun_forms(self, noun: str) -> list[str]:
        """Returns the regular plural and possessive of a noun or a name that the lexicon lacks."""
        suffixes = [affix.letters for affix in self.inflections if affix.takes == "noun"]
        # A name keeps its spelling: the Kennedys.
        unchanged = [] if noun.islower() else [noun + suffix for suffix in suffixes]
        return unchanged + [form for suffix in suffixes for form in self.spelling.join(noun, suffix)]

    def analyse(self, word: str) -> list[Analysis]:
        """Returns the analyses of `word` as a stem, as an irregular form, and as a stem with one inflection."""
        bare = (self._bare[feature] for feature in sorted(self._stem_features(word)) if feature in self._bare)
        found = [Analysis(word, affix.features, (affix.tag,)) for affix in bare]
        listed = [key.split("/") for key in self._irregular(word)]
        found += [Analysis(lemma, a.features, (tag,)) for lemma, tag in listed for a in self._listed if a.tag == tag]
        for affix in self.inflections:
            if not listed and not word.endswith(affix.letters):
                continue
            stems = [lemma for lemma, tag in listed if tag == affix.tag] + self.spelling.stems(word, affix.letters)
            for stem in dict.fromkeys(stems):
                if word in self.inflect(stem, affix):
                    found.append(Analysis(stem, affix.features, (affix.tag,), (affix.name,)))
        return list(dict.fromkeys(found))

    def derive(self, word: str, depth: int = _MAX_AFFIXES) -> Iterator[Analysis]:
        """Yields the analyses of `word` as a new coinage, with derivational affixes: "unsendable" is un+ send +able."""
        if depth == 0:
            return
        for affix in self._prefixes:
            if word.startswith(affix.letters) and len(rest := word[len(affix.letters) :]) > _MIN_DERIVED_STEM:
                for inner in (*self.analyse(rest), *self.derive(rest, depth - 1)):
                    if affix.takes in inner.features:
                        yield inner._replace(affixes=(affix.name, *inner.affixes))
        for affix in self._suffixes:
            for stem in self.spelling.stems(word, affix.letters):
                features = self._stem_features(stem)
                if len(stem) < _MIN_DERIVED_STEM or word not in self.spelling.join(stem, affix.letters, features):
                    continue
                if not features:
                    # The lexicon lacks the stem, but it may be a coinage itself.
                    for inner in self.derive(stem, depth - 1):
                        if {affix.takes, "base"} <= inner.features:
                            yield Analysis(inner.lemma, affix.features, (affix.tag,), (*inner.affixes, affix.name))
                elif affix.kind == "derivation" and affix.takes in features:
                    yield Analysis(stem, affix.features, (affix.tag,), (affix.name,))

    def correct_inflection(self, word: str) -> Iterator[tuple[str, str]]:
        """Yields stems that `word` may be a misspelt inflection of, each with the right form: "jog" and "jogging"."""
        for affix in self.inflections:
            for stem in self.spelling.stems(word, affix.letters):
                yield from ((stem, form) for form in self.inflect(stem, affix) if form != word)
