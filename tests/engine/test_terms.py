"""Specialists' terms and the words of other languages, which look like slips and are none."""

import pytest

from support import US, assert_case, findings

GERMAN = "Vielen Dank für deine Hilfe gestern, das war sehr nett von dir."
FRENCH = "Voici un petit texte pour montrer comment la chose fonctionne dans la pratique."


def changed(checker, text, syntax="plain"):
    return [verdict.text for verdict in checker.window(US.as_if_typed()).findings(text, syntax) if verdict.auto]


def probability(checker, text, word, syntax="plain"):
    """That the word is wrong, where it first comes."""
    drafts = []
    list(checker.window(US.updated({"auto": "off"}), observer=drafts.append).findings(text, syntax))
    return next(draft.ranking.wrong for draft in drafts if draft.word.token.text == word)


@pytest.mark.parametrize(
    "text",
    [
        "The ward had cases of both pulmonary and miliary disease.",
        "Strains that lack invasin cannot get into the cells.",
        "The lab still runs a quellung test on each sample.",
        "The gene for survivin is active in most of these tumours.",
        "The body louse, Pediculus humanus, spreads typhus.",
        "The group has the longissimus capitis, the longissimus cervicis, and the longissimus thoracis.",
        "I browse my files with the help of dirvish now. The old dirvish had stalled, and dirvish needs fixes.",
        "We ordered the soupe du jour and a carafe of wine.",
        "I switch buffers with ido, and it works well.",
    ],
)
def test_a_term_is_not_changed(checker, text):
    assert changed(checker, "The week went well. " + text) == []


@pytest.mark.parametrize(
    "text", ["The offence requires mens rea as well as an act.", "We saw a house sparrow (Passer domesticus) there."]
)
def test_a_listed_term_of_several_words_is_not_marked(checker, text):
    assert_case(checker, text, dialect="en_GB")


@pytest.mark.parametrize(
    ("text", "slip"),
    [
        ("The pulmonary artery carries deoxygenated blood from the ventricle to teh lungs.", "teh"),
        ("The enzyme hydrolyzes the peptide and releases amino acids into the cytoplsam of the cell.", "cytoplsam"),
        ("We recieve it, they recieve it, and you recieve it too.", "recieve"),
    ],
)
def test_a_specialists_slips_and_a_habitual_misspelling_are_changed(checker, text, slip):
    assert set(changed(checker, text)) == {slip}


def test_a_later_use_in_the_text_is_evidence_for_a_word(checker):
    once = "I browse my files with the help of dirvish now."
    assert probability(checker, once + " We like dirvish a lot.", "dirvish") < probability(checker, once, "dirvish")


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("Saussure sets \\emph{langage} apart from speech.", "latex"),
        ("The card said that the *mariage* would be in June.", "markdown"),
        ("The painters of the /mouvement/ met in Paris.", "org"),
    ],
)
def test_a_foreign_word_in_italics_is_not_changed(checker, text, syntax):
    assert changed(checker, text, syntax) == []


def test_italics_over_a_whole_sentence_are_no_evidence(checker):
    assert changed(checker, "*The card said that the mariage would be in June.*", "markdown") == ["mariage"]


@pytest.mark.parametrize(
    "text", [f"# Literatur\n\n{GERMAN}\n", f"We met.\n\n# Exemple\n\n{FRENCH}\n", f"{FRENCH}\n\n# Commentaires\n"]
)
def test_a_heading_takes_the_language_of_the_text_beside_it(checker, text):
    assert list(checker.window(US).findings(text, "markdown")) == []


def test_an_english_heading_below_foreign_text_is_checked(checker):
    text = f"{GERMAN}\n\n# Literatur\n\nThese are the books that we have read this year.\n"
    assert [verdict.text for verdict in checker.window(US).findings(text, "markdown")] == ["Literatur"]


@pytest.mark.parametrize("between", [" ", "\n\n"])
@pytest.mark.parametrize("foreign", [GERMAN, FRENCH])
def test_english_after_another_language_is_checked(checker, foreign, between):
    found = findings(checker, f"{foreign}{between}Thsi is teh new version.")
    assert [verdict.suggestions[0] for verdict in found] == ["This", "the"]
