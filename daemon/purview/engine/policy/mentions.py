"""Some of the reasons not to change a word: it is mentioned rather than used, or is a name or a term."""

import re

from purview.engine.policy.draft import DraftVerdict
from purview.lexicon.tuning import tuned
from purview.models.ngrams import NAME, UNKNOWN
from purview.text.letters import Case, fold, has_stretched_letter, has_two_capitals, with_runs_cut, without_accents
from purview.text.tokens import CLOSING_QUOTES
from purview.view import Resources, View, Word

_TUNED = tuned("mentions")
_WORDS = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")
# No name has one of these.
_STRAY_PUNCTUATION = re.compile(r"[;,\[\]\\]")
_ARROW = re.compile(r" ?(?:[-=]>|→)")
# What stands between a spelling and its correction, and in no sentence.
_LINK = re.compile(r"[\W_]*(?:[-=]>|<-|[→⇒←/|])[\W_]*")


def is_in_open_quotation(view: View) -> bool:
    """Whether a quotation has begun in the sentence, so that a "[sic]" or a closing mark may be about to come."""
    between_words = "".join([word.gap for word in (*view.earlier, *view.words[: view.focus + 1])])
    return between_words.count('"') % 2 == 1 or between_words.count("“") > between_words.count("”")


def is_quoted_alone(draft: DraftVerdict) -> bool:
    after = draft.passage.layout.prose[draft.verdict.end : draft.verdict.end + 2]
    return draft.word.quoted and after.lstrip(".,").startswith(tuple(CLOSING_QUOTES))


def is_before_arrow(draft: DraftVerdict) -> bool:
    return bool(_ARROW.match(draft.passage.written, draft.verdict.end))


def is_beside_its_correction(draft: DraftVerdict) -> bool:
    """Whether the text sets the two side by side, as in "teh/the" or "receive, not recieve"."""
    text, start, end = draft.passage.written, draft.verdict.start, draft.verdict.end
    contrasting_words = draft.pack.facts["mentions"]["contrasts"]
    for other in _WORDS.finditer(text, max(0, start - _TUNED.beside), end + _TUNED.beside):
        if fold(other[0]) != draft.meant or other.start() == start:
            continue
        between = text[min(other.end(), end) : max(other.start(), start)]
        is_contrast = all(fold(word) in contrasting_words for word in _WORDS.findall(between))
        if _LINK.fullmatch(between) or (is_contrast and draft.may_be_noun):
            return True
    return False


def sentence_is_about_spelling(draft: DraftVerdict) -> bool:
    sentence = {word.key for word in (*draft.view.earlier, *draft.view.words)}
    return not sentence.isdisjoint(draft.pack.facts["mentions"]["spelling"])


def may_be_foreign(draft: DraftVerdict) -> bool:
    """Whether the sentence names a language, as in "in French" and "the French word", but not "the French diplomat"."""
    if not draft.may_be_noun or draft.changes_only_capitals:
        return False
    words, languages = [*draft.view.earlier, *draft.view.words], draft.pack.facts["mentions"]["languages"]
    return any(
        word.key in languages and not (after and _is_unrelated_noun(draft, after))
        for word, after in zip(words, [*words[1:], None], strict=True)
    )


def _is_unrelated_noun(draft: DraftVerdict, word: Word) -> bool:
    """Whether this is a noun other than the word in focus, and other than "word", "term" and the like."""
    if word.token == draft.word.token or word.key in draft.pack.facts["mentions"]["kinds-of-word"]:
        return False
    return word.gap.isspace() and not word.is_nonword and draft.pack.tags.likeliest(word.key).startswith("NN")


def would_lose_accent(draft: DraftVerdict) -> bool:
    return not draft.typed.isascii() and draft.meant == without_accents(draft.meant)


def is_drawn_out(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "sooo". A doubled letter that comes three times is only a key that bounced."""
    return has_stretched_letter(draft.typed) and with_runs_cut(draft.typed, 2, longest=3) != draft.meant


def may_be_name(draft: DraftVerdict) -> bool:
    """Whether it has a capital, and may be a name that the lists lack."""
    word, meant = draft.word, draft.meant.split()
    has_capital = word.case is Case.TITLE or has_two_capitals(word.token.text)
    has_same_letters = word.key.replace("'", "") == "".join(meant).replace("'", "")
    if not has_capital or has_same_letters or _STRAY_PUNCTUATION.search(word.key):
        return False
    if draft.view.may_be_name:
        # Within a sentence the capital says so, unless the correction is a name too.
        return bool(draft.pack.lexicon.usage(meant[0]).capital_share < _TUNED.name_share)
    return _has_capital_nearby_within_sentence(draft) or _next_word_prefers_name(draft, meant[-1])


def _has_capital_nearby_within_sentence(draft: DraftVerdict) -> bool:
    verdict = draft.verdict
    nearby = draft.passage.written[max(0, verdict.start - _TUNED.name_reach) : verdict.end + _TUNED.name_reach]
    return bool(re.search(rf"[\w,] {re.escape(verdict.text)}\b", nearby))


def _next_word_prefers_name(draft: DraftVerdict, correction: str) -> bool:
    _, right = draft.resources.bigrams.codes_around(draft.view)
    if not right or len(draft.word.key) > _TUNED.longest_name:
        return False
    model = draft.pack.words
    after_name = model.pair_cost(model.encode([NAME])[-1:] + right)
    after_correction = model.pair_cost(model.encode([correction])[-1:] + right)
    return bool(after_name + _TUNED.name_lead < after_correction)


def may_be_joined_name(draft: DraftVerdict) -> bool:
    """Whether its neighbours suit a name better than the two words. Many programs are named like "notmuch"."""
    following = draft.view.neighbour(1)
    if not draft.only_adds_space or following is None:
        return False
    model, (left, right) = draft.pack.words, draft.resources.bigrams.codes_around(draft.view)
    # Any unknown word goes well before a noun, so that shows nothing.
    if not right or all(tag.startswith("NN") for tag, _ in draft.pack.tags.ranked(following.key)):
        return False

    def cost_in_context(code: str) -> float:
        """Returns the cost of these words between their two neighbours, less the first one's cost out of context."""
        return model.pair_cost(left + code[:1]) - model.pair_cost(code[:1]) + model.pair_cost(code[-1:] + right)

    as_name = min(cost_in_context(model.encode([symbol])) for symbol in (NAME, UNKNOWN))
    return bool(as_name + _TUNED.name_lead < cost_in_context(model.encode(draft.meant.split())))


def opens_sentence_in_lower_case(draft: DraftVerdict) -> bool:
    """Whether it lacks a capital after a sentence that has its capitals and its stop. Then that was on purpose."""
    if not draft.may_be_noun or "'" in draft.meant or draft.changes_only_capitals:
        return False
    word, previous = draft.word, draft.view.previous
    if word.case is not Case.LOWER or draft.view.in_sentence(-1) or draft.resources.vocabulary.is_known_slip(word.key):
        return False
    has_capitals = any(other.case is not Case.LOWER for other in previous)
    return has_capitals and previous[-1].token.text.endswith((".", "!", "?"))


def may_be_plural_of_mentioned_word(draft: DraftVerdict) -> bool:
    """Whether it is as in "too many thats": a word that counts things comes before, where no contraction could be."""
    resources, view = draft.resources, draft.view
    if draft.meant != f"{draft.typed[:-1]}'s" or not _is_plural_of_non_noun(resources, draft.typed):
        return False
    for word in reversed(view.clause_before(view.focus)[-_TUNED.counter_reach :]):
        if word.key in draft.pack.facts["mentions"]["counters"]:
            return True
        # An adjective or the start of a list may come between: "the extra thats", "the whys and whats".
        if draft.pack.tags.likeliest(word.key) not in ("JJ", "CC") and not _is_plural_of_non_noun(resources, word.key):
            return False
    return False


def _is_plural_of_non_noun(resources: Resources, word: str) -> bool:
    stem = word.removesuffix("s")
    if stem == word or not resources.vocabulary.is_common(stem):
        return False
    return not resources.pack.tags.likeliest(stem).startswith("NN")


def may_end_contraction(draft: DraftVerdict) -> bool:
    """Whether it is the second half of a word such as "we ve"."""
    before, word = draft.view.in_sentence(-1), draft.word
    if " " in draft.typed or before is None or word.gap != " ":
        return False
    return draft.resources.vocabulary.is_word(f"{before.token.text}'{word.key}")


def is_inflected_term(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "dup'ed" or "cc'ing"."""
    _, apostrophe, ending = draft.typed.rpartition("'")
    return bool(apostrophe) and "'" not in draft.meant and ending in draft.pack.facts["mentions"]["joined-endings"]


def may_be_jargon(draft: DraftVerdict) -> bool:
    if not draft.may_be_noun or "'" in draft.meant:
        return False
    if draft.changes_only_capitals:
        # Code has every common word too, which says nothing of a slip in its capitals.
        is_everyday = draft.pack.lexicon.usage(draft.meant).zipf >= _TUNED.everyday_name
        if is_everyday or draft.word.case is not Case.LOWER:
            return False
    return bool(draft.pack.jargon.counts(draft.typed).in_code >= _TUNED.jargon_count)
