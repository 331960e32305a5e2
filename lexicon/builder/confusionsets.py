"""Discovers which real words are confused: by the keyboard, by sound, by inflection, and by frequency."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from builder.vocabulary import MergedVocabulary
from purview import paths
from purview.languages.english.models import TagModel
from purview.languages.english.models.confusions import Confusion, Link
from purview.lexicon.channel import Channel
from purview.lexicon.slips import words_near
from purview.lexicon.sounds import Sounds
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon
from purview.text.files import read_toml

_COSTS = {Link.SOUND: 5.0, Link.NUMBER: 5.0, Link.VERB_FORM: 5.0, Link.OTHER_FORM: 6.0, Link.FREQUENCY: 8.0}
# In Zipf frequency.
_RAREST_WRITTEN, _RAREST_MEANT = 1.2, 2.8
# In cost, the most that context can be expected to make up for.
_MAX_PENALTY = 12.5
_ZIPF_COST = 2.3
_MOST_LINKS = 22
# Function words at least this common are confused with others of their tag, however unlike they look.
_FREQUENS_ZIPF = 5.9
_FREQUENS_TAGS = ("IN", "TO", "DT", "CC", "PRP$", "WDT", "WP")


class ConfusionFinder:
    """Finds, for each common word, the words that it may have been written for."""

    def __init__(self, vocabulary: MergedVocabulary, pack: Path) -> None:
        self._zipf = vocabulary.zipf
        self._lexicon = Lexicon(pack, paths.RULES)
        self._tags = TagModel(pack, self._lexicon)
        self._channel = Channel.of_pack(pack, paths.RULES, "qwerty")
        self._sounds = Sounds(pack, paths.RULES)
        self._articles = [
            value
            for key, value in read_toml(paths.RULES / "words.toml")["articles"].items()
            if key.startswith("before")
        ]
        common = filter(vocabulary.is_common, vocabulary.graph_words())
        self.words = [word for word in common if self._zipf.get(word, 0) >= _RAREST_WRITTEN]
        self._groups: dict[tuple[Link, str], list[str]] = defaultdict(list)
        for word in self.words:
            for group in self._groups_of(word):
                self._groups[group].append(word)

    def _groups_of(self, word: str) -> Iterator[tuple[Link, str]]:
        """Yields the groups of confusable words that the word is in: by sound, by frequency and by lemma."""
        yield from ((Link.SOUND, phones) for phones in self._sounds.pronunciations(word))
        ranked = self._tags.ranked(word)
        tag, _ = ranked[0]
        if tag in _FREQUENS_TAGS and self._zipf[word] >= _FREQUENS_ZIPF:
            yield Link.FREQUENCY, tag.replace("TO", "IN").replace("WDT", "WP")
        for analysis in self._lexicon.analyses(word):
            is_in_use = any(name[0] == analysis.tags[0][0] for name, _ in ranked)
            if is_in_use and not analysis.features & {"possessive", "name", "other"}:
                link = Link.VERB_FORM if "verb" in analysis.features else Link.OTHER_FORM
                yield Link.NUMBER if "noun" in analysis.features else link, analysis.lemma
        if tag == "RB":
            yield from ((Link.OTHER_FORM, stem) for stem in self._lexicon.morphology.spelling.stems(word, "ly"))

    def confusions(self, written: str) -> list[Confusion]:
        """Returns the words that may have been meant. Keyboard slips come last; otherwise the likeliest is first."""
        found: dict[str, Confusion] = {}
        near = words_near(written, self._channel.error_rules, self._lexicon.graph)
        for meant in filter(self._may_be_offered, near):
            link = Link.APOSTROPHE if meant.replace("'", "") == written.replace("'", "") else Link.KEYBOARD
            found[meant] = Confusion(meant, link, min(self._channel.align(meant, written).cost, _MAX_PENALTY))
        for link, name in self._groups_of(written):
            for meant in self._groups[link, name]:
                known = found.get(meant)
                if known and (known.link is Link.APOSTROPHE or link is Link.FREQUENCY):
                    continue
                if meant != written and (link is not Link.SOUND or self._may_be_offered(meant)):
                    found[meant] = Confusion(meant, link, min(_COSTS[link], known.cost if known else 99))
        if written in self._articles:
            # The choice between these goes by sound, and is made elsewhere.
            found = {meant: confusion for meant, confusion in found.items() if meant not in self._articles}
        # The penalty is the slip's cost, plus more the rarer the word meant is than the word written.
        penalties = {c: c.cost + _ZIPF_COST * (self._zipf[written] - self._zipf[c.meant]) for c in found.values()}
        plausible = (c for c in penalties if penalties[c] <= _MAX_PENALTY or c.link is not Link.KEYBOARD)
        return sorted(plausible, key=lambda c: (c.link is Link.KEYBOARD, penalties[c], c.meant))[:_MOST_LINKS]

    def _may_be_offered(self, word: str) -> bool:
        category = self._lexicon.category(word)
        rarest = _RAREST_WRITTEN + 1 if word.endswith("'s") else _RAREST_MEANT
        return bool(category and category.size <= 60 and self._zipf.get(word, 0) >= rarest)


def write_confusions(vocabulary: MergedVocabulary, pack: Path) -> None:
    finder = ConfusionFinder(vocabulary, pack)
    rows = ((word, finder.confusions(word)) for word in tqdm(finder.words, "confusions", mininterval=5))
    Table.write(
        pack / "confusions.marisa", ((word, " ".join(c.encode() for c in found)) for word, found in rows if found)
    )
