"""Whether the word, or a candidate, belongs with what the text is about: "pan" or "pain", after "fry" and "onions"."""

from purview.languages.english.component import Component
from purview.languages.english.models import Topics, WordModel
from purview.lexicon.tuning import tuned
from purview.view import Options

_TUNED = tuned("topic")


class Topic(Component):
    """Compares the topic vectors of the word and its candidates with the mean of those of the latest words."""

    topics: Topics
    words: WordModel

    def add_features(self, options: Options) -> None:
        view, topics = options.view, self.topics
        others = (*view.previous, *view.earlier, *view.words[: view.focus], *view.words[view.focus + 1 :])
        around = topics.vectors("".join([word.code for word in others]))[-_TUNED.words :]
        if not len(around):
            return
        topic = around.sum(axis=0) / len(around)

        def similarity(codes: str) -> float | None:
            vectors = topics.vectors(codes)
            return float(vectors[-1] @ topic) if len(vectors) else None

        if (as_written := similarity(view.word.code)) is not None:
            options.keep["topic: as written"] = as_written
        for candidate in options.candidates:
            if (as_meant := similarity(self.words.encode(candidate.words))) is not None:
                candidate.features["topic: as meant"] = as_meant
                candidate.features["topic: gain"] = as_meant - (as_written or 0.0)
