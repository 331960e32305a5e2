"""Lists words of other languages in the Latin alphabet, with how much commoner they are there than in English.

It lists the commonest words, by which a language is known, and the rarer ones that look like slips of English.
"""

from collections import defaultdict
from pathlib import Path

from builder import lists
from builder.cache import Cache
from builder.vocabulary import COMMON_SIZE
from purview.languages.facts import common_facts
from purview.lexicon.storage import Table

_WORDS = 2500
_MOST_LEAD = 3.0
# What a rarer word needs. Other languages' lists have some English slips too, but with no such lead.
_SHORTEST, _LEAST_ZIPF, _LEAST_LEAD = 5, 3.5, 1.5
# The Zipf frequency of the English words that it may look like.
_LIKE_ZIPF = 3.0


def with_deletions(word: str) -> set[str]:
    """Returns the word, and it less each letter. Two words that are one slip apart share one of these."""
    return {word, *(word[:place] + word[place + 1 :] for place in range(len(word)))}


def write_languages(cache: Cache, pack: Path) -> None:
    """Writes, under each word, a letter for each language and a digit: its lead over English in half Zipf units."""
    english = lists.zipf_frequencies(cache.source("wordfreq"))
    common = {row.spelling.lower() for row in lists.scowl(cache.source("scowl")) if row.size <= COMMON_SIZE}
    near_english = {near for word in common if english.get(word, 0) >= _LIKE_ZIPF for near in with_deletions(word)}

    def looks_like_slip(word: str) -> bool:
        is_plain = len(word) >= _SHORTEST and word.isascii() and word not in common
        return is_plain and not near_english.isdisjoint(with_deletions(word))

    rows: dict[str, str] = defaultdict(str)
    for number, language in enumerate(common_facts()["listed"]):
        frequencies = lists.zipf_frequencies(cache.source("wordfreq"), f"small_{language}")
        for rank, (word, zipf) in enumerate(frequencies.items()):
            lead = zipf - english.get(word, 0.0)
            is_common = rank < _WORDS and lead > -0.5
            if is_common or (zipf >= _LEAST_ZIPF and lead >= _LEAST_LEAD and looks_like_slip(word)):
                rows[word] += chr(ord("a") + number) + str(round(2 * max(0, min(lead, _MOST_LEAD))))
    Table.write(pack / "languages.marisa", rows.items())
