"""One form in one document."""

import pytest

from support import US, findings, json_rows, purview

FILLER = " The rest of this page is about other things. "


def offered(checker, text, syntax="plain", **settings):
    found = checker.window(US.updated(settings)).findings(text, syntax)
    return [(finding.text, finding.suggestions[0]) for finding in found if finding.rule == "consistency"]


@pytest.mark.parametrize(
    ("usual", "other", "change"),
    [
        ("The dataset is small.", "We read the data set twice.", ("data set", "dataset")),
        ("The dataset is small.", "We read both data-sets twice.", ("data-sets", "datasets")),
        ("The dataset is small.", "Data\nsets are hard to find.", ("Data\nsets", "Datasets")),
        ("The data set is small.", "We read the datasets twice.", ("datasets", "data sets")),
        ("It fails at runtime.", "It is a run-time error.", ("run-time", "runtime")),
        ("It is a nonlinear model.", "The fit is non linear.", ("non linear", "nonlinear")),
        ("We have a long-term plan.", "It is a long term goal.", ("long term", "long-term")),
        ("It has a side effect.", "We saw no side-effects.", ("side-effects", "side effects")),
        ("We optimize the loop.", "They organised the work.", ("organised", "organized")),
        ("It was a poor judgement.", "We await the judgment.", ("judgment", "judgement")),
        ("It is a naïve method.", "That would be naive.", ("naive", "naïve")),
        ("This is due to Schäfer.", "We follow Shaefer here.", ("Shaefer", "Schäfer")),
        ("This is due to Gödel.", "We follow Goedel here.", ("Goedel", "Gödel")),
    ],
)
def test_the_rarer_form_is_offered_the_commoner(checker, usual, other, change):
    assert offered(checker, FILLER.join([other, usual, usual]), dialect="en_GB") == [change]


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("The setup is simple.", "We set up the tent."),
        ("We have a long-term plan.", "It pays in the long term."),
        ("They chose a lump-sum pay increase.", "It is paid as a lump sum."),
        ("We need a business-level or corporate plan.", "It is decided at the business level."),
        ("It is a well-known case.", "The case is well known."),
        ("It is an everyday task.", "We do it every day."),
        ("They will recover soon.", "We must re-cover the chair."),
        ("The usernames are short.", "The user names the file."),
        ("We register a callback.", "They promised to call back soon."),
        ("The dataset is small.", 'They call it "the largest data set" there.'),
        ("The dataset is small.", "It is in the National Data Set Archive."),
        ("The dataset is small.", "It is kept in data-set.csv and in src/data-set."),
        ("We optimize the loop.", "They advertise a surprise."),
        ("We had a meal.", "We dined à la carte."),
        ("Work will resume soon.", "Send us your résumé."),
        ("We wrote to Johnson.", "We heard from Johnston."),
        ("We went to America.", "We met an American."),
    ],
)
def test_forms_that_differ_by_their_use_are_left(checker, usual, other):
    assert offered(checker, FILLER.join([usual, usual, other]), dialect="en_GB") == []


@pytest.mark.parametrize(
    ("syntax", "other"),
    [
        ("markdown", "Load the `data set` here."),
        ("markdown", "> We made a data set."),
        ("latex", "They call it ``the best data set'' there."),
        ("org", "#+begin_src sh\nget the data set\n#+end_src"),
    ],
)
def test_code_and_quotations_are_left(checker, syntax, other):
    usual = "The dataset is small, and the dataset is new.\n\n"
    assert offered(checker, usual + other, syntax) == []
    assert offered(checker, usual + "We made a data set.", syntax) == [("data set", "dataset")]


def test_the_counts_are_given_and_nothing_is_changed_unasked(checker):
    text = "The dataset is small. " * 30 + "We made a data set."
    (finding,) = findings(checker, text, auto="all")
    assert (finding.message, finding.auto) == ('The text has "dataset" 30 times and "data set" once', False)
    assert findings(checker, text, rules_off="consistency") == []


def test_no_form_of_another_dialect_is_offered(checker):
    text = "We optimise it. We organise it. We optimize it."
    assert offered(checker, text, dialect="en_GB") == [("optimize", "optimise")]
    assert offered(checker, text, dialect="en_US") == []


def test_a_saved_word_is_left(tmp_path):
    text = "This is due to Schäfer. We thank Schäfer. We also thank Schaefer."
    assert [row["rule"] for row in json_rows(purview("check", "--format", "json", stdin=text).stdout)] == [
        "consistency"
    ]
    purview("words", "add", "Schaefer")
    assert purview("check", stdin=text).returncode == 0


def test_the_language_server_follows_the_counts(language_server):
    buffer = language_server().start().open("The dataset is new. Our dataset is small. A data set is here.")
    buffer.awaits("data set").edit(0, 0, "The data set is old. That data set is big. ").awaits("dataset", "dataset")
    buffer.act("dataset", "Ignore it here").awaits("dataset")


def test_no_guess_leads_from_the_commoner_form_to_the_rarer(checker):
    text = "The data set is old. That data set is big. The dataset is new. A data set is here."
    assert [finding.text for finding in findings(checker, text, precision=0.3)] == ["dataset"]
