"""Chooses the eigenunits of the differential grammars: the common words and the suffixes that contexts are read as.

The suffixes come from a list, or are discovered in the corpus.
"""

from collections import Counter

from purview import paths
from purview.languages.english.models.differential import Eigenunits
from purview.languages.english.models.ngrams import NAME
from purview.text.files import read_toml

_WORDS = 150
_DISCOVERED_SUFFIXES = 14
_LONGEST_SUFFIX = 4
# An extension with this share of an ending's uses is a unit in its own right.
_SIGNIFICANT_SHARE = 0.2


def discover_suffixes(counts: Counter[str]) -> list[str]:
    """Returns the commonest suffixes, by Powers's discounting.

    An ending counts for its uses, less those of the significant endings that contain it.
    """
    endings: Counter[str] = Counter()
    for word, count in counts.items():
        for length in range(1, min(_LONGEST_SUFFIX, len(word) - 2) + 1):
            endings[word[-length:]] += count
    discounted = endings.copy()
    for ending, count in endings.items():
        if len(ending) > 1 and count >= _SIGNIFICANT_SHARE * endings[ending[1:]]:
            discounted[ending[1:]] -= 2 * count
    return [ending for ending, _ in discounted.most_common(_DISCOVERED_SUFFIXES)]


def choose_eigenunits(counts: Counter[str], discover: bool) -> Eigenunits:
    listed = read_toml(paths.RULES / "words.toml")["eigenunits"]
    # The symbol for rare names is never met in a text that is being checked.
    words = [word for word, _ in counts.most_common(_WORDS + 1) if word != NAME][:_WORDS]
    others = Counter({word: count for word, count in counts.items() if word not in words and word.isalpha()})
    return Eigenunits(words, discover_suffixes(others) if discover else listed["suffixes"], listed["vowels"])
