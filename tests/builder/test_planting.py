import re

import pytest

from builder.dependencies import link
from builder.planting import ErrorKind, SiteFinder


@pytest.fixture(scope="module")
def planted(pack):
    """Gives the "right>wrong" changes of one kind, or of those that begin so. A token is text/tag/relation/head, and + joins it to the one before."""
    finder = SiteFinder(pack)

    def changes(tree, kind):
        text, rows = "", []
        for token in tree.split():
            word, tag, relation, head = token.removeprefix("+").split("/")
            text += " " * bool(text and not token.startswith("+"))
            rows.append((word.replace("’", "'"), len(text), tag, relation, int(head)))
            text += word
        sites = finder.sites(text, link(rows))
        assert all(re.fullmatch(r"[\w'’]+", site.wrong) for site in sites)
        return " ".join(f"{text[site.start : site.end]}>{site.wrong}" for site in sites if site.kind.startswith(kind))

    return changes


SITES = [
    (ErrorKind.AGREEMENT_ADJACENT, "She/PRP/nsubj/2 often/RB/advmod/2 walks/VBZ/ROOT/2", "walks>walk"),
    (ErrorKind.AGREEMENT_ACROSS_PHRASE, "Keys/NNS/nsubj/3 to/IN/prep/0 it/PRP/pobj/1 were/VBD/ROOT/3", "were>was"),
    (ErrorKind.AGREEMENT_RELATIVE_CLAUSE, "Men/NNS/nsubj/3 who/WP/nsubj/2 sing/VBP/relcl/0 pay/VBP/ROOT/3", "sing>sings pay>pays"),
    (ErrorKind.AGREEMENT_CONTRACTION, "Farms/NNS/nsubj/3 have/VBP/aux/3 +n’t/RB/neg/3 sold/VBN/ROOT/3", "haven’t>hasn’t"),
    (ErrorKind.AGREEMENT_QUESTION, "Does/VBZ/aux/2 it/PRP/nsubj/2 work/VB/ROOT/2 +?/./punct/2", "Does>Do"),
    (ErrorKind.AGREEMENT_THERE, "There/EX/expl/1 are/VBP/ROOT/1 cats/NNS/attr/1", "are>is"),
    (ErrorKind.AGREEMENT_DETERMINER, "This/DT/det/1 child/NN/ROOT/1", "This>These child>children"),
    (ErrorKind.AGREEMENT_ACROSS_ADJECTIVES, "those/DT/det/2 tired/JJ/amod/2 nurses/NNS/ROOT/2", "those>that nurses>nurse"),
    (ErrorKind.FORM_AFTER_DO, "Did/VBD/aux/2 it/PRP/nsubj/2 move/VB/ROOT/2", "move>moved move>moves"),
    (ErrorKind.FORM_AFTER_HAVE, "It/PRP/nsubj/2 has/VBZ/aux/2 gone/VBN/ROOT/2", "gone>go gone>went"),
    (ErrorKind.FORM_AFTER_BE, "It/PRP/nsubjpass/2 was/VBD/auxpass/2 taken/VBN/ROOT/2", "taken>take taken>took"),
    (ErrorKind.FORM_AFTER_TO, "to/TO/aux/1 go/VB/ROOT/1", "go>goes go>going go>went"),
    (ErrorKind.FORM_AFTER_MODAL, "We/PRP/nsubj/2 can/MD/aux/2 put/VB/ROOT/2", "put>puts put>putting"),
    (ErrorKind.PARTICIPLE_FOR_PAST, "I/PRP/nsubj/1 saw/VBD/ROOT/1", "saw>seen"),
    (ErrorKind.PAST_FOR_PARTICIPLE, "a/DT/det/2 stolen/VBN/amod/2 car/NN/ROOT/2", "stolen>stole"),
    (ErrorKind.THAN_THAT, "older/JJR/ROOT/0 than/IN/prep/0 me/PRP/pobj/1", "than>that than>then"),
    (ErrorKind.PRONOUN_CASE, "I/PRP/nsubj/1 said/VBD/ROOT/1 I/PRP/nsubj/3 met/VBD/ccomp/1 him/PRP/dobj/3", "I>Me I>me him>he"),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "tree", "changes"), SITES)
def test_sites(planted, kind, tree, changes):
    assert planted(tree, kind) == changes


def test_every_kind_has_an_example():
    assert {kind for kind, _, _ in SITES} == set(ErrorKind)


@pytest.mark.parametrize(
    ("kind", "tree"),
    [
        pytest.param("agreement", "The/DT/det/1 team/NN/nsubj/2 is/VBZ/ROOT/2", id="a collective"),
        pytest.param("agreement", "Athens/NNP/nsubj/1 is/VBZ/ROOT/1", id="a name in s"),
        pytest.param("agreement", "Cats/NNS/nsubj/1 is/VBZ/ROOT/1", id="a parse that does not agree"),
        pytest.param("agreement", "Tea/NN/nsubj/3 or/CC/cc/0 milk/NN/conj/0 is/VBZ/ROOT/3", id="coordination"),
        pytest.param("agreement", "He/PRP/nsubj/1 puts/VBZ/ROOT/1", id="a good past tense"),
        pytest.param("agreement", "If/IN/mark/2 it/PRP/nsubj/2 was/VBD/ROOT/2", id="an unreal condition"),
        pytest.param("agreement", "Insist/VB/ROOT/0 he/PRP/nsubj/2 goes/VBZ/ccomp/0", id="a subjunctive"),
        pytest.param("agreement", "It/PRP/nsubj/1 +'s/VBZ/ROOT/1", id="part of a word"),
        pytest.param("agreement", "lists/NNS/ROOT/0 of/IN/prep/0 food/NN/pobj/1 that/WDT/nsubj/4 is/VBZ/relcl/2", id="two antecedents"),
        pytest.param("form", "It/PRP/nsubjpass/2 is/VBZ/auxpass/2 opened/VBN/ROOT/2", id="a good adjective"),
        pytest.param("participle", "They/PRP/nsubj/1 came/VBD/ROOT/1", id="a good present tense"),
        pytest.param("pronoun", "older/JJR/ROOT/0 than/IN/prep/0 me/PRP/pobj/1", id="either case"),
    ],
)  # fmt: skip
def test_no_site_where_the_change_may_leave_good_english(planted, kind, tree):
    assert planted(tree, kind) == ""
