"""What bears on a change between two words: the odds on it, where it is in its sentence, and the corpus's hyphens."""

from purview.languages.english.component import Component, Facts
from purview.languages.english.context import ClozeScorer
from purview.languages.english.detector import Detector
from purview.languages.english.models import Compounds, TagModel
from purview.text.letters import Case
from purview.text.tokens import COMMA, NUMBER, PAUSE, SENTENCE
from purview.view import Candidate, Features, Options, View, Word

_WITH_HYPHENS = ("missing-hyphen", "plural-unit")


class OddsInGap(Component):
    """Gives each candidate the cloze model's log odds on its change, and the gap those on every kind of change."""

    cloze: ClozeScorer
    detector: Detector

    def add_features(self, options: Options) -> None:
        view = options.view
        if self.detector.is_known_with_comma(view, view.focus - 1):
            # To the cloze model all names are alike, so it has nothing to say.
            options.keep["gap: names known with a comma"] = 1
            return
        odds = self.detector.odds_at(view, view.focus)
        options.keep |= {f"gap: odds on {kind}": value for kind, value in odds._asdict().items()}
        for candidate in options.candidates:
            candidate.features["gap: odds"] = self._odds(view, candidate)

    def _odds(self, view: View, candidate: Candidate) -> float:
        origin, focus = candidate.proposal.origin, view.focus
        if origin == "missing-comma":
            return self.detector.odds_at(view, candidate.proposal.end - 1).comma
        if origin == "missing-word":
            nothing, word = self.cloze.scores(self.cloze.blank(view, focus, focus), ["", candidate.words[0]])
            return word.log_probability - nothing.log_probability
        if origin in _WITH_HYPHENS:
            return self.detector.odds_at(view, focus).hyphen
        return self.detector.odds_at(view, focus - 1 if origin == "extra-comma" else focus).nothing


class PlaceOfGap(Component):
    """Describes the sentence up to the gap, which the n-grams cannot see, and the tags to both sides."""

    facts: Facts
    tags: TagModel

    def add_features(self, options: Options) -> None:
        view, features = options.view, options.keep
        before = [word for word in (*view.earlier, *view.words[: view.focus]) if word.key != SENTENCE]
        if before and before[-1].key == PAUSE:
            before.pop()
        last_pause = max((index for index, word in enumerate(before) if word.key == PAUSE), default=-1)
        since_pause, after = before[last_pause + 1 :], view.words[view.focus + 1 :]
        features |= {
            "gap: words into the sentence": len(before),
            "gap: words since a pause": len(since_pause),
            "gap: commas before": sum(word.token.text == COMMA for word in before),
            "gap: verbs before": self._verbs(before),
            "gap: verbs since a pause": self._verbs(since_pause),
            "gap: verbs after": self._verbs([view.word, *after]),
            "gap: a pause comes soon": any(word.key == PAUSE for word in after),
            "gap: words in capitals": sum(word.case is not Case.LOWER for word in view.words),
        }
        described = {
            "the sentence opens with": before[:1],
            "after the pause comes": since_pause[:1],
            "last before": before[-1:],
            "second before": before[-2:-1],
            "second after": after[1:2],
        }
        for name, words in described.items():
            features |= {f"gap: {name} {self.tags.likeliest(word.key)}": 1 for word in words}
        for candidate in options.candidates:
            if candidate.proposal.origin == "missing-word":
                candidate.features[f"gap: puts in {self.tags.likeliest(candidate.words[0])}"] = 1

    def _verbs(self, words: list[Word]) -> int:
        return sum(self.tags.is_one_of(word.key, self.facts["clauses"]["finite-verbs"]) for word in words)


class Hyphenation(Component):
    """Says how often the corpus has a candidate's words with hyphens and without: all together, and each with any."""

    compounds: Compounds
    facts: Facts
    tags: TagModel

    def add_features(self, options: Options) -> None:
        view = options.view
        for candidate in options.candidates:
            if candidate.proposal.origin not in _WITH_HYPHENS:
                continue
            first, *rest = parts = list(candidate.words)
            following = view.keys(candidate.proposal.end, candidate.proposal.end + 1)
            precedes_noun = any(self.tags.is_one_of(key, self.facts["compounds"]["modified"]) for key in following)
            runs = {"it": parts, "its first part": [first, ""], "its last part": ["", parts[-1]]}
            if self.tags.likeliest(first) in ("CD", NUMBER):
                runs["it with any number"] = [NUMBER, *rest]
            candidate.features |= {"hyphens: parts": len(parts), "hyphens: before a noun": precedes_noun}
            for name, run in runs.items():
                candidate.features |= self._uses(name, run, precedes_noun)

    def _uses(self, name: str, parts: list[str], precedes_noun: bool) -> Features:
        uses = self.compounds.uses(parts)
        before_noun, elsewhere = uses[:2], uses[2:]
        (hyphenated, apart), (there, apart_there) = (
            (before_noun, elsewhere) if precedes_noun else (elsewhere, before_noun)
        )
        return {
            f"hyphens: uses of {name}": hyphenated,
            f"hyphens: odds on {name}": hyphenated - apart,
            f"hyphens: odds on {name} in the other place": there - apart_there,
        }
