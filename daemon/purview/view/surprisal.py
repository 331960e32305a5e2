"""How much more a word surprised the neural model than its rarity explains, as a slip and its followers do."""

from purview.models.ngrams import WordModel
from purview.text.tokens import Kind
from purview.view.purview import View
from purview.view.word import Word


def words_read(view: View, index: int) -> list[Word]:
    """From this index on, those that the model scores one by one. Closing punctuation counts as one more."""
    words = view.words[index:]
    return [word for word in words if word.token.kind not in (Kind.PAUSE, Kind.STOP) or word is words[-1]]


def excess_surprisals(view: View, model: WordModel) -> list[float]:
    """For the word in focus and each that follows. Of an unknown word, or of code, nothing can be said."""
    assert view.prediction
    scored = zip(words_read(view, view.focus), view.prediction.scores, strict=True)
    return [-sum(scores) - model.cost(word.code[:1]) if _is_modelled(word) else 0.0 for word, scores in scored]


def _is_modelled(word: Word) -> bool:
    return not word.is_nonword and word.token.kind not in (Kind.OPAQUE, Kind.NUMBER)
