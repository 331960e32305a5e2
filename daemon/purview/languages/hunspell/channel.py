"""The channel of an added language: English's error rules over its own alphabet, and its own misspellings."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from purview import paths
from purview.languages.facts import common_facts, unaccented, unaccented_forms
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.keyboards import Keyboard, Slip
from purview.lexicon.twolevel import Pair, compile_rules

# How many of the commonest letters may be doubled in place of their neighbours.
_DOUBLED = 14


class _Keyboard(Keyboard):
    """A keyboard on which a letter outside ASCII is a key like any other."""

    def classify(self, meant: str, typed: str, before: str, after: str) -> Slip:
        if meant and unaccented(meant) == unaccented(typed):
            return Slip.ACCENT
        return self.classify_keys(meant, typed, before, after)


def channel_for(vocabulary: Vocabulary, layout: str) -> Channel:
    """Returns the channel on the writer's `layout`, or on the language's own if that lacks its letters."""
    keyboard = _Keyboard(paths.RULES, layout)
    if not keyboard.letters_near(vocabulary.alphabet[0]):
        keyboard = _Keyboard(paths.RULES, vocabulary.facts["keyboard"])
    letters = list(vocabulary.alphabet)
    sets = dict.fromkeys(("X", "Y"), letters) | dict.fromkeys(("Letter", "Other"), letters[:_DOUBLED])
    slips = compile_rules(paths.RULES / "errors.rules", sets | {"Accented": [], "Stray": []})
    costs: dict[str, dict[str, float]] = defaultdict(dict)
    for meant, typed, cost in _misspellings(vocabulary):
        costs[typed][meant] = cost
    misspellings = [Pair("misspelling", meant, typed) for typed in costs for meant in costs[typed]]
    return Channel(keyboard, slips, misspellings, lambda typed: costs.get(typed, {}))


def _misspellings(vocabulary: Vocabulary) -> Iterator[tuple[str, str, float]]:
    """Yields what is meant, what is typed, and the cost. Of two costs for one pair, the later holds."""
    costs = common_facts()["costs"]
    yield from ((meant, typed, costs["replacement"]) for meant, typed in vocabulary.replacements)
    for pair in vocabulary.facts["variants"]:
        yield from ((meant, typed, costs["other-accent"]) for meant, typed in permutations(pair))
    accented = [letter for letter in vocabulary.alphabet if unaccented(letter) != letter]
    for letter in accented:
        forms = sorted(unaccented_forms(letter, vocabulary.facts))
        yield from ((letter, typed, costs["accent-left-off"]) for typed in forms)
        yield unaccented(letter), letter, costs["accent-put-on"]
    for meant, typed in permutations(accented, 2):
        if unaccented(meant) == unaccented(typed):
            yield meant, typed, costs["other-accent"]
    yield from vocabulary.facts["misspellings"]
