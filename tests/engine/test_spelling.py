import unicodedata

import pytest

from purview.engine.settings import COMPONENTS, Settings
from purview.errors import PurviewError
from purview.evaluate.experiments import changes_for
from support import assert_case, findings

TOKENS = [
    "We mustn’t go, and she [doesn’y→doesn’t] care.",
    "We mustn’t go, as it [isnt→isn’t] safe.",
    "🎈🎈 a [wrod→word] here",
    "His fiancée ordered a café crème.",
    unicodedata.normalize("NFD", "His fiancée ordered a café crème."),
    "See /srv/teh/cfg, https://example.org/recieve, bob@exmaple.org, 3f9ac2e, v2.10.1, snake_case and --dry-rnu.",
    "It takes approx. ten minutes, e.g. on the 2nd floor, in the 1990s.",
    "A well-known, Oslo-based firm sent a [follwo→follow]-up note.",
    "[Finaly→Finally] it works. It [finaly→finally] works. IT [FINALY→FINALLY] WORKS.",
]
SPELLING = [
    "I [recieve→receive] [teh→the] mail.",
    "It [wasnt→wasn't] mine, and I [don;t→don't] want it.",
    "They kept [stoping→stopping] and [hopeing→hoping].",
    "She [teached→taught] us well.",
    "He [runned→ran] home after [joging→jogging] for an hour.",
    "Ask a [fisishun→physician] about the dose.",
    "I study [sikologee→psychology].",
    "The [ater→water] was cold. We met [ater→after] lunch.",
    "Put it [onthe→on the] shelf. It was a [wonder ful→wonderful] day. We went [hom eafter→home after] dark.",
    "We sat [inbthe→in the] garden.",
    "We could not do it [with out→without] you.",
    "[THe→The] train leaves on [monday→Monday].",
    "It was an [unbeleivabel→unbelievable] story.",
    "The host is pingable, the mail is unsendable, and we re-tokenized the changesets.",
    "We thanked Oyelaran and Szczepanski for the Kubernetes talk.",
    "The NASA and UNESCO reports, typeset in LaTeX, are on GitHub.",
    "It was, mutatis mutandis, a fait accompli.",
]


@pytest.mark.parametrize("case", TOKENS + SPELLING)
def test_cases(checker, case):
    assert_case(checker, case)


def test_a_non_word_with_no_plausible_correction_is_an_error(checker):
    (found,) = findings(checker, "We saw the xqzrtk in the garden.")
    assert (found.text, found.verdict, found.suggestions, found.auto) == ("xqzrtk", "error", (), False)


@pytest.mark.parametrize(
    ("dialect", "case"),
    [
        ("en_GB", "We organise and organize by colour, not by [color→colour]."),
        ("en_GB-ise", "We [organize→organise] the [center→centre]."),
        ("en_GB-ize", "We [organise→organize] the centre."),
        ("en_US", "My [favourite→favorite] [theatre→theater] is closed."),
        ("en_CA", "We organize by colour, not by [flavor→flavour]."),
        ("en_AU", "We organise by [color→colour]."),
        ("en_US,en_GB", "The colour and the color are the same."),
    ],
)
def test_dialects(checker, dialect, case):
    assert_case(checker, case, dialect=dialect)


def test_no_dialect_form_is_changed_automatically(checker):
    found = findings(checker, "My favourite colour is in the centre of the catalogue.", auto="all")
    assert len(found) >= 3 and not any(finding.auto for finding in found)


@pytest.mark.parametrize(
    ("locale", "dialect"),
    [("en_GB.UTF-8", "en_GB"), ("en_AU", "en_AU"), ("en_CA.UTF-8", "en_CA"), ("fr_CA.UTF-8", "en_US"), ("C", "en_US")],
)
def test_the_default_dialect_follows_the_locale(monkeypatch, locale, dialect):
    monkeypatch.setenv("LC_ALL", locale)
    assert Settings().dialect == (dialect,)


def test_a_word_that_the_document_keeps_using_is_accepted(checker):
    text = "We ran vrbnx first. Then the vrbnx job failed. So a vrbnx expert came. Now our vrbnx works."
    marked = [finding.start for finding in findings(checker, text)]
    assert marked[0] == text.index("vrbnx") and text.rindex("vrbnx") not in marked


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\n  "])
def test_a_space_that_is_misplaced_at_a_line_break_is_moved_and_the_break_kept(checker, line_break):
    (finding,) = findings(checker, f"The result becomes exact int{line_break}he limit of many servers.")
    assert finding.suggestions[0] == f"in{line_break}the"


def test_a_misspelling_is_not_accepted_by_repetition(checker):
    openings = ["It is", "We are", "They were", "She was", "That will", "I can", "You should", "He has"]
    assert len(findings(checker, " ".join(f"{opening} definately." for opening in openings))) == len(openings)


def test_positional_trigrams_are_a_method_of_their_own(checker):
    others = "sound-alikes,misspellings"
    assert_case(
        checker, "We crossed the [birdge→bridge] at [dawwn→dawn].", method="positional-trigrams", disable=others
    )
    (found,) = findings(checker, "We crossed the birdge.", disable=f"error-rules,{others}")
    assert "bridge" not in found.suggestions


@pytest.mark.parametrize("component", COMPONENTS)
def test_each_component_can_be_switched_off(checker, component):
    assert "recieve" in [finding.text for finding in findings(checker, "I recieve the mail.", disable=component)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lag": 9}, "lag cannot be 9; it takes 0 to 3"),
        ({"lag": True}, "lag cannot be"),
        ({"breadth": 2}, "less than breadth"),
        ({"dialect": "en_XX"}, "en_GB"),
        ({"dialect": []}, "at least one"),
        ({"colour": 1}, "unknown setting"),
    ],
)
def test_bad_settings_are_refused(changes, message):
    with pytest.raises(PurviewError, match=message):
        Settings().updated(changes)


def test_a_late_apostrophe_is_moved_but_a_closing_quote_is_kept(checker):
    assert_case(checker, "I think [thats'→that's] right.")
    assert_case(checker, "She said 'it really [wasnt→wasn't]' and left.")


def test_the_name_of_a_component_that_has_been_removed_is_still_accepted(checker):
    assert_case(checker, "We did not [recieve→receive] it.", disable="far-words")
    assert changes_for("without far-words") == {}
