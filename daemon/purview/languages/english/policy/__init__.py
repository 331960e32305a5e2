"""The reasons not to mark a word, and not to change one, that rest on knowing English. The engine has the others."""

from purview.languages.english.policy.capitals import ChosenCapitals
from purview.languages.english.policy.deliberate import DeliberateSpellings, has_deliberate_accent
from purview.languages.english.policy.finger_slips import FingerSlips
from purview.languages.english.policy.mentions import Mentions
from purview.languages.english.resources import Resources
from purview.languages.interface import Reason


def reasons_not_to_mark(resources: Resources) -> dict[str, Reason]:
    pack = resources.pack
    deliberate = DeliberateSpellings(pack.facts, pack.tags, pack.usage, resources.vocabulary, pack.words)
    return {
        "its accent was typed on purpose": has_deliberate_accent,
        "an apostrophe stands for its last letter": deliberate.has_elided_letter,
        "it is followed by [sic]": deliberate.is_followed_by_sic,
        "it may be repeated for emphasis": deliberate.may_be_emphasis,
        "it may be a unit": deliberate.may_be_unit,
    }


def reasons_not_to_change(resources: Resources) -> dict[str, Reason]:
    pack, vocabulary = resources.pack, resources.vocabulary
    fingers = FingerSlips(resources.channel, pack.facts, pack.fixed_phrases, pack.lexicon, pack.tags, pack.usage)
    capitals = ChosenCapitals(resources.capitals, pack.facts, pack.lexicon, pack.usage)
    mentions = Mentions(resources.bigrams, pack.facts, pack.jargon, pack.lexicon, pack.tags, vocabulary, pack.words)
    return {
        "it is no slip of the fingers": fingers.is_writers_choice,
        # Its capitals may be the writer's choice.
        "its capitals may be those of a name": capitals.may_have_capitals_of_name,
        "it may be an initialism": capitals.may_be_initialism,
        "the writer does without capitals here": capitals.writer_omits_capitals,
        "the text has it as a variable": capitals.is_variable_nearby,
        "it may begin a fragment": capitals.may_begin_fragment,
        "it may be a program's name": capitals.may_name_program,
        "so rare a name may also be a term": capitals.is_rare_name,
        "it may be a particle within a name": capitals.may_be_particle,
        # It may be spoken of, or be something's name.
        "its correction stands beside it": mentions.is_beside_its_correction,
        "the sentence speaks of spelling": mentions.sentence_is_about_spelling,
        "it may be cited from another language": mentions.may_be_foreign,
        "it may be a name": mentions.may_be_name,
        "a name fits here better than two words": mentions.may_be_joined_name,
        "it opens a sentence in lower case, as a program's name does": mentions.opens_sentence_in_lower_case,
        "it may be the plural of a word that is spoken of": mentions.may_be_plural_of_mentioned_word,
        "it may end a contraction that has a space for its apostrophe": mentions.may_end_contraction,
        "an apostrophe joins an ending to a term": mentions.is_inflected_term,
        "programmers use it": mentions.may_be_jargon,
    }
