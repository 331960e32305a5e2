"""How likely it is that a word in lower case was meant to have a capital, by its place alone."""

from purview.lexicon.tuning import tuned
from purview.models.lower_case import Place
from purview.pack import Pack
from purview.view.capitals import sentence_end_before
from purview.view.purview import View
from purview.view.word import Status

_TUNED = tuned("lower_case")


def probability_of_capital(pack: Pack, view: View) -> float:
    """Returns the probability that the focus lacks a capital by a slip. It is 1 where the corpus cannot tell.

    By Bayes's rule, a typist's rate of such slips is set against the odds that edited text has lower case here.
    """
    word, after = view.word, view.neighbour(1)
    before = [other.token for other in (*view.earlier, *view.words[: view.focus]) if other.token.text]
    is_pronoun = word.key == pack.facts["letter-i"]["pronoun"]
    if word.status is not Status.MISCASED and not is_pronoun and sentence_end_before(view):
        place, before = Place.AFTER_STOP, [other.token for other in view.previous if other.token.text]
    elif before and (is_pronoun or "'" not in word.key):
        place = Place.PRONOUN if is_pronoun else Place.NAME
    else:
        return 1.0
    odds = pack.lower_case.odds(place, before, word.token, after.token if after else None)
    slip_rate: float = _TUNED.slip_rates[place.name.lower()]
    return slip_rate / (slip_rate + odds)
