"""Excess surprisal: a word's cost by the neural model, less its rarity. It is high at a slip, and just after one."""

from purview.languages.english.models import WordModel
from purview.text.tokens import Kind
from purview.view import View, Word


def words_read(view: View, index: int) -> list[Word]:
    """Returns the words from this index on that the model scores. Punctuation is among them only if it comes last."""
    words = view.words[index:]
    return [word for word in words if word.token.kind not in (Kind.PAUSE, Kind.STOP) or word is words[-1]]


def excess_surprisals(view: View, model: WordModel) -> list[float]:
    """Returns the excess surprisal of the focus and each later word; 0 for a non-word, a number or markup."""
    assert view.prediction
    scored = zip(words_read(view, view.focus), view.prediction.scores, strict=True)
    return [-sum(scores) - model.cost(word.code[:1]) if _is_modelled(word) else 0.0 for word, scores in scored]


def _is_modelled(word: Word) -> bool:
    return not word.is_nonword and word.token.kind not in (Kind.OPAQUE, Kind.NUMBER)
