"""Fits the weights by which the non-words of every added language are judged, and prints held-out figures.

It takes a folder of sets named "slips-CODE" and "clean-CODE", whose languages must have been added. Slips are also
planted in the clean text, and accents are taken off it. The weights are the same for all languages.
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from random import Random

import numpy as np
import tomlkit
from scipy.optimize import minimize

from purview.engine.checker import Checker
from purview.engine.settings import Settings, assumed
from purview.errors import PurviewError
from purview.evaluate import scoring
from purview.evaluate.annotated import Error, Record, read_records
from purview.evaluate.running_text import FOLDS
from purview.evaluate.training import Example, example_of
from purview.languages.classifier import Classifier, with_biases
from purview.languages.facts import FOLDER, base_code, unaccented, unaccented_forms
from purview.languages.hunspell.language import HunspellLanguage
from purview.languages.interface import Language
from purview.view import Status
from purview.view.draft import DraftVerdict

Sets = dict[str, list[Record]]
Weights = dict[str, float]
ExamplesBySet = Mapping[str, list[Example]]
# Gives a record's fold, from the name of its set and its `fold_key`.
FoldOf = Callable[[str, int], int | str]
_FOLDS: dict[str, FoldOf] = {
    "records": lambda name, key: key % FOLDS,
    "languages": lambda name, key: name.split("-")[1],
}
_SETTINGS = Settings(dialect=assumed("en_US"), neural=False).as_if_typed()
_WORD = re.compile(r"(?<![^\s(])(?:[^\W\d_]+['’])?[^\W\d_]{3,}(?=[\s.,;:!?)]|\Z)")
_PLANTED_ONE_IN = 12
# The probability of each further slip in a word, if it has more than so many letters.
_ANOTHER_SLIP, _SHORTEST_WITH_SEVERAL = 0.25, 4
# The probability that the slip in a noun is to leave out its capital.
_MISSED_CAPITAL = 0.2
# The weight of an example, by the kind of its set.
_IMPORTANCE = {"slips": 1.0, "clean": 1.0, "planted": 0.25, "accents": 0.04}
# The precision of the Gaussian prior on each weight, and the probability of a label that nothing could predict.
_SHRINKAGE, _LABEL_NOISE = 0.5, 0.01


def _mistyped(word: str, language: HunspellLanguage, random: Random) -> str:
    """Returns the word with one slip of the fingers, or without its accents or its apostrophe."""
    place = random.randrange(len(word))
    head, letter, tail = word[:place], word[place], word[place + 1 :]
    near = random.choice(language.channel.keyboard.letters_near(letter.lower()) or [letter])
    slips = [head + tail, head + tail, head + tail[:1] + letter + tail[1:], head + near + tail]
    slips += [head + letter + random.choice([letter.lower(), near]) + tail]
    slips += [*sorted(unaccented_forms(word, language.vocabulary.facts)), re.sub("['’]", "", word)]
    return random.choice([slip for slip in slips if slip != word])


def _planted(records: list[Record], language: HunspellLanguage, english: Language) -> Iterator[Record]:
    """Yields the records with slips put in. Only those that make a word of neither language are kept."""
    for record in records:
        random, text, errors, position = Random(record.text), "", [], 0
        for word in _WORD.finditer(record.text):
            if random.randrange(_PLANTED_ONE_IN) or not language.is_word(word[0]):
                continue
            typed = _mistyped(word[0], language, random)
            while len(typed) > _SHORTEST_WITH_SEVERAL and random.random() < _ANOTHER_SLIP:
                typed = _mistyped(typed, language, random)
            is_word = language.vocabulary.spelling(typed.lower()) or english.has_word(typed.lower())
            is_slip = typed[0].isupper() == word[0][0].isupper() and not is_word
            if language.vocabulary.facts["capitalises-nouns"] and random.random() < _MISSED_CAPITAL:
                typed = word[0].lower()
                is_slip = not (language.is_word(typed) or english.has_word(typed))
            if is_slip:
                text += record.text[position : word.start()]
                errors.append(Error(len(text), len(text) + len(typed), word[0], "nonword"))
                text, position = text + typed, word.end()
        if errors:
            yield record._replace(text=text + record.text[position:], errors=errors)


def _as_english(records: list[Record], language: HunspellLanguage, english: Language) -> Iterator[Record]:
    """Yields the records in which a word can lose its accents and so become English, as "expérience" does, with one."""

    def becomes_english(word: re.Match[str]) -> bool:
        typed = unaccented(word[0]).lower()
        return language.is_word(word[0]) and english.has_word(typed) and not language.vocabulary.spelling(typed)

    for record in records:
        if words := list(filter(becomes_english, _WORD.finditer(record.text))):
            word = Random(record.text).choice(words)
            typed = unaccented(word[0])
            text = record.text[: word.start()] + typed + record.text[word.end() :]
            yield record._replace(
                text=text, errors=[Error(word.start(), word.start() + len(typed), word[0], "nonword")]
            )


def _languages(checker: Checker) -> dict[str, HunspellLanguage]:
    languages = checker.pipeline(_SETTINGS).languages
    return {base_code(language.code): language for language in languages if isinstance(language, HunspellLanguage)}


def _read(folder: Path, checker: Checker) -> Sets:
    languages, english = _languages(checker), checker.pipeline(_SETTINGS).language
    sets = {
        path.stem: read_records(path) for kind in ("slips", "clean") for path in sorted(folder.glob(f"{kind}-*.jsonl"))
    }
    for name in list(sets):
        kind, code = name.split("-")
        if code not in languages:
            raise PurviewError(f"{name} needs its language: run `purview languages add {code}`")
        if kind == "clean":
            sets[f"planted-{code}"] = list(_planted(sets[name], languages[code], english))
            sets[f"accents-{code}"] = list(_as_english(sets[name], languages[code], english))
    return sets


def _examples(checker: Checker, name: str, records: list[Record]) -> Iterator[Example]:
    """Yields an example for each non-word that is read in the set's language. In a copy, only slips count."""
    kind, code = name.split("-")
    language = _languages(checker)[code]
    for record in records:
        drafts: list[DraftVerdict] = []
        list(checker.window(_SETTINGS.updated({"auto": "off"}), observer=drafts.append).read(record.text))
        for draft in drafts:
            is_labelled = kind == "clean" or any(error.touches(*draft.verdict.span) for error in record.errors)
            if draft.language != language.code or not is_labelled or _is_unlabelled_slip(kind, draft, language):
                continue
            if example := example_of(record, draft):
                yield example


def _is_unlabelled_slip(kind: str, draft: DraftVerdict, language: HunspellLanguage) -> bool:
    """Whether it is an old spelling, or a noun without its capital in the clean text, which nobody has proofread."""
    is_noun = language.vocabulary.facts["capitalises-nouns"] and draft.word.status is Status.MISCASED
    if kind == "clean" and is_noun and not draft.ranking.options.keep["typed: borrowed"]:
        return True
    return bool(draft.verdict.suggestions) and language.is_variant(draft)


def fit(by_set: ExamplesBySet, classifier: Classifier) -> Weights:
    """Returns the weights that make the right options likeliest, by conditional logistic regression."""
    named = [(name, example) for name, examples in by_set.items() for example in examples]
    options = [
        (number, place, features)
        for number, (_, one) in enumerate(named)
        for place, features in enumerate(with_biases(*one.outcomes))
    ]
    names = sorted({name for _, _, features in options for name in features} - classifier.fixed)
    matrix = np.array([[features.get(name, 0) for name in names] for _, _, features in options], np.float64)
    fixed = classifier._replace(weights={name: classifier.weights[name] for name in classifier.fixed})
    offsets = np.array([fixed.score(features) for _, _, features in options])
    owners = np.array([number for number, _, _ in options])
    is_right = np.array([place in named[number][1].right for number, place, _ in options])
    importance = np.array([_IMPORTANCE[name.split("-")[0]] for name, _ in named])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp((matrix @ weights + offsets).clip(-200, 200))
        shares = odds / np.bincount(owners, odds)[owners]
        of_right = np.bincount(owners, shares * is_right)
        slopes = shares * (of_right[owners] - is_right) * (importance / (of_right + _LABEL_NOISE))[owners]
        total = -importance @ np.log(of_right + _LABEL_NOISE) + _SHRINKAGE * weights @ weights / 2
        return total, slopes @ matrix + _SHRINKAGE * weights

    fitted = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    return {name: round(weight, 2) for name, weight in zip(names, fitted.tolist(), strict=True)}


def _held_out(checker: Checker, sets: Sets, by_set: ExamplesBySet, fold_of: FoldOf) -> dict[str, Counter[str]]:
    """Returns the counts for each set. Each fold is checked with weights that were fitted to the others."""
    counts = {name: Counter[str]() for name in sorted(sets)}
    languages = list(_languages(checker).values())
    shipped = languages[0].classifier
    fixed = {name: shipped.weights[name] for name in shipped.fixed}
    for fold in {fold_of(name, record.fold_key) for name, records in sets.items() for record in records}:
        others = {name: [one for one in own if fold_of(name, one.fold_key) != fold] for name, own in by_set.items()}
        classifier = shipped._replace(weights=fit(others, shipped) | fixed)
        for language in languages:
            language.classifier = classifier
        for name, records in sets.items():
            own = [record for record in records if fold_of(name, record.fold_key) == fold]
            counts[name] += scoring.count(checker, _SETTINGS, own)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.languagejudge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--measure", choices=_FOLDS, help="print figures, with each record or language held out")
    arguments, checker, path = parser.parse_args(), Checker(personal=False), FOLDER / "judge.toml"
    try:
        sets = _read(arguments.sets, checker)
    except PurviewError as error:
        sys.exit(f"builder.languagejudge: {error}")
    by_set = {name: list(_examples(checker, name, records)) for name, records in sets.items()}
    table = tomlkit.parse(path.read_text())
    table["weights"] = fit(by_set, Classifier.of(table.unwrap(), _SETTINGS.precision))
    if arguments.measure:
        counts = _held_out(checker, sets, by_set, _FOLDS[arguments.measure])
        print(scoring.markdown_table("Set", {name: scoring.figures(own) for name, own in counts.items()}))
    path.write_text(tomlkit.dumps(table))


if __name__ == "__main__":
    main()
