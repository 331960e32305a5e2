"""The features of a non-word of an added language, and of its candidates. None of them needs a model of context.

Most such words are no slips. They are names, terms, compounds or other languages' words, so the word as typed is priced
as each of those, and a candidate is measured against the cheapest.
"""

from math import log1p

from purview.languages.facts import unaccented, unaccented_forms
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.lexicon.keyboards import Slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.view import Candidate, Features, Options, Status, View

_TUNED = tuned("added_features")
LEAD_OVER_BORROWED = "words: lead over the borrowed word"
_KINDS = {
    Slip.ACCENT: "accent",
    Slip.UNDOUBLED: "doubling",
    Slip.REPEAT: "doubling",
    Slip.WRONG_DOUBLE: "doubling",
    Slip.OMISSION: "omission",
    Slip.TRANSPOSITION: "transposition",
    Slip.INSERTION: "insertion",
    Slip.NEAR_INSERTION: "insertion",
    Slip.RUN_ON: "run-on",
    Slip.SPLIT: "space",
    Slip.MOVED_SPACE: "space",
    Slip.APOSTROPHE: "apostrophe",
}


class Witness:
    """Gives the options all their features."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def add_features(self, options: Options) -> None:
        view, vocabulary = options.view, self._vocabulary
        typed, by_letters = view.word.key, vocabulary.letter_cost(view.word.key)
        seen, borrowed = vocabulary.seen_cost(typed), view.borrowed_cost
        as_typed = min(by_letters, borrowed)
        options.keep |= self._of_word(view)
        options.keep["typed: seen"] = seen is not None
        options.keep["typed: commoner than its letters"] = _capped(by_letters - seen) if seen else 0.0
        options.is_listed = options.keep["typed: borrowed"] = borrowed < _TUNED.rarest_borrowed
        options.keep["typed: oddest letter"] = min(max(vocabulary.letters.letter_costs(typed)), _TUNED.oddest_letter)
        options.keep["typed: likelier as borrowed"] = _capped(by_letters - borrowed)
        options.other_error["other error: cost of a letter"] = min(as_typed / (len(typed) + 1), _TUNED.oddest_letter)
        is_gibberish = as_typed > _TUNED.gibberish * (len(typed) + 1) and seen is None and not view.may_be_name
        options.other_error["other error: like no word"] = is_gibberish and len(typed) >= _TUNED.short
        options.other_error["other error: known nowhere"] = seen is None and borrowed >= _TUNED.rarest_borrowed
        options.other_error["other error: only Hunspell can tell"] = not vocabulary.has_frequencies
        options.other_error["other error: has a capital"] = view.word.case is not Case.LOWER
        for candidate in options.candidates:
            candidate.features |= self._of_candidate(view, candidate, as_typed, seen)

    def _of_word(self, view: View) -> Features:
        word, before = view.word, view.in_sentence(-1)
        has_nouns = self._vocabulary.facts["capitalises-nouns"]
        neighbours = [other for other in view.neighbours() if other.status is not Status.SYMBOL]
        strange = [other for other in neighbours if other.is_nonword and not other.corrected]
        uses = view.memory.uses(word.key, before.key if before else "")
        return {
            "word: may be a name": view.may_be_name and not has_nouns,
            "word: may be a name or a noun": view.may_be_name and has_nouns,
            "word: capital at the start": word.case is Case.TITLE and view.begins_sentence,
            "word: all capitals": word.case is Case.UPPER,
            "word: in a compound": bool(word.token.compound),
            "word: quoted": word.quoted,
            "word: beside a non-word": len(strange),
            "word: beside a capital": view.may_be_name and any(other.case is not Case.LOWER for other in neighbours),
            "word: of known parts": self._has_known_parts(word.key),
            "term: in italics": view.is_italicised,
            "history: used before": log1p(min(uses, _TUNED.enough_uses)),
            "writer: slip rate": view.memory.log_slip_rate,
        }

    def _has_known_parts(self, typed: str) -> bool:
        """Whether it is two strings that people write, as a new compound is."""

        def is_known(part: str) -> bool:
            return self._vocabulary.common_cost(part) is not None or self._vocabulary.seen_cost(part) is not None

        cuts = range(_TUNED.shortest_part, len(typed) - _TUNED.shortest_part + 1)
        return any(is_known(typed[:cut]) and is_known(typed[cut:]) for cut in cuts)

    def _of_candidate(self, view: View, candidate: Candidate, as_typed: float, seen: float | None) -> Features:
        vocabulary, memory, proposal = self._vocabulary, view.memory, candidate.proposal
        typed, meant = view.word.key, " ".join(candidate.words)
        is_personal = memory.personal_spelling(meant) is not None
        rarity = _TUNED.personal_word_cost if is_personal else sum(map(vocabulary.rarity, candidate.words))
        # What it takes in of the neighbours is saved.
        others = (word for word in view.words[proposal.start : proposal.end] if word is not view.word)
        rarity -= sum(vocabulary.rarity(word.key) for word in others)
        by_letters = sum(map(vocabulary.letter_cost, candidate.words))
        gets_capital = view.word.case is Case.LOWER and not (proposal.replacement or "").islower()
        is_name = view.may_be_name and not vocabulary.facts["capitalises-nouns"]
        is_rare = len(candidate.words) == 1 and not is_personal and not vocabulary.has(meant)
        is_borrowed = view.borrowed_cost < _TUNED.rarest_borrowed
        is_accents = typed != meant and unaccented(typed) in unaccented_forms(meant, vocabulary.facts)
        features = {
            "channel: cost": -proposal.cost,
            "words: frequency": -min(rarity, _TUNED.rarest),
            "words: gain": max(-_TUNED.most_gain, min(as_typed - rarity, _TUNED.most_gain)),
            "words: letters gain": _bounded(vocabulary.letter_cost(typed) - by_letters),
            "meant: rare form": is_rare,
            "meant: rare form of known parts": is_rare and self._has_known_parts(meant),
            "meant: gets a capital": gets_capital and proposal.origin != "capitals",
            "meant: is no name": is_name and vocabulary.spelling(meant) == meant,
            "slip: in a word that has only the wrong case": view.word.status is Status.MISCASED and typed != meant,
            "slip: in a short word": max(0, _TUNED.short - len(typed)),
            "slip: in a short borrowed word": len(typed) < _TUNED.short and is_borrowed and not is_accents,
            "slip: letters of its word": min(len(typed), _TUNED.longest),
            "slip: several": len(proposal.slips) > 1 and not is_accents,
            "slip: only accents": is_accents,
            "slip: accents of a borrowed word": is_accents and is_borrowed,
            "slip: first letter": unaccented(meant)[:1] != unaccented(typed)[:1],
            "slip: in the ending": typed != meant and not is_accents and typed[:-2] == meant[: len(typed) - 2],
            "history: habit": log1p(memory.habits(typed).get(meant, 0)),
            "history: personal word": is_personal,
            "history: meant is used": memory.uses(meant, "") > 0 and rarity > _TUNED.topical,
        }
        if is_accents and is_borrowed:
            # That people write the word so says little, since they leave accents off.
            features[LEAD_OVER_BORROWED] = _bounded(view.borrowed_cost - rarity)
            features["words: written without accents"] = _capped(vocabulary.letter_cost(typed) - seen) if seen else 0.0
        if proposal.origin == "capitals":
            is_noun = vocabulary.facts["capitalises-nouns"] or view.word.case is Case.MIXED
            features["slip: capital" if is_noun else "slip: capital of a name"] = 1
        elif seen is not None:
            # A slip is far rarer than its word, unless it only lacks an accent.
            features["words: lead over accents" if is_accents else "words: lead over typed"] = _bounded(seen - rarity)
        features |= {f"slip: {_KINDS[slip]}": 1 for slip in proposal.slips if slip in _KINDS}
        return features


def _capped(gain: float) -> float:
    return float(max(0, min(gain, _TUNED.most_gain)))


def _bounded(gain: float) -> float:
    return float(max(-_TUNED.most_lead, min(gain, _TUNED.most_lead)))
