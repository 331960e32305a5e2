"""Lists the commonest words of other languages in the Latin alphabet, with how much commoner they are there."""

from collections import defaultdict
from itertools import islice
from pathlib import Path

from builder import lists
from builder.cache import Cache
from builder.vocabulary import MergedVocabulary
from purview.lexicon.storage import Table

_LANGUAGES = ("ca", "cs", "da", "de", "es", "fi", "fr", "hu", "it", "nb", "nl", "pl", "pt", "ro", "sv", "tr")
_WORDS = 2500
_MOST_LEAD = 3.0


def write_languages(cache: Cache, vocabulary: MergedVocabulary, pack: Path) -> None:
    """Writes, under each word, a letter for each language and a digit: its lead over English in half Zipf units."""
    rows: dict[str, str] = defaultdict(str)
    for number, language in enumerate(_LANGUAGES):
        frequencies = lists.zipf_frequencies(cache.source("wordfreq"), f"small_{language}")
        for word, zipf in islice(frequencies.items(), _WORDS):
            if (lead := zipf - vocabulary.zipf.get(word, 0.0)) > -0.5:
                rows[word] += chr(ord("a") + number) + str(round(2 * max(0, min(lead, _MOST_LEAD))))
    Table.write(pack / "languages.marisa", rows.items())
