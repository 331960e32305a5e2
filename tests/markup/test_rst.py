"""In these documents wrod is prose, smiple is protected and teh is opaque."""

import pytest

from grades import SYNTAXES, assert_grades, assert_parts_agree
from purview.markup.syntaxes import Part

read = SYNTAXES["rst"].read

DOCUMENTS = {
    "literal block": "A wrod::\n\n    teh\n\n      teh\n\nA wrod.",
    "literal block after a lone marker": "A wrod.\n\n::\n\n\tteh\n\nA wrod.",
    "literal block in an item": "- A wrod::\n\n      teh\n\n  A wrod.\n\n#. A wrod\n   wrod::\n\n     teh\n\n   wrod",
    "literal block in a field": ":teh: A wrod::\n\n      teh\n\n   A wrod.",
    "quoted literal block": "A wrod::\n\n> teh\n> teh\n\nA wrod::\n\n  $ teh\n\nA wrod.",
    "literal block that is missing": "A wrod::\n\nA wrod.",
    "literal block without its blank line": "A wrod::\n   smiple\n\nA wrod.",
    "literal block that sets its own margin": ".. note:: A wrod::\n\n   smiple\n\nA wrod.",
    "escaped literal marker": "A wrod\\::\n\n   A smiple.",
    "doctest": "- >>> teh\n  teh\n\n  A wrod.\n\n>>> teh\n  teh\n\nA wrod.",
    "comment": ".. teh\n   teh\n\n   teh\n\nA wrod.\n\n..\n   teh\n\n.. note: teh",
    "empty comment": "..\n\n   A smiple.",
    "title": "A smiple\n========\nA wrod.\n\n------\n smiple\n------\n\nA wrod.\n\n----\n\nA wrod.",
    "title with a short underline": "A smiple title\n====\n\nA smiple title\n==\n\nA wrod.",
    "title without its underline yet": "========\nA smiple",
    "definition list": "a wrod\n   A wrod.\nsmiple\n   A wrod.\nsmiple : smiple\n   A wrod.",
    "field list": ":param teh: A wrod\n   wrod.\n:type teh: smiple\n:rtype: smiple\n:returns: A wrod.",
    "option list": "-a teh, --teh=teh  A wrod.\n--teh\n    A wrod.",
    "line block": "| A wrod ``teh\n  teh``\n| A wrod::\n\n   A smiple.",
    "footnote": "A wrod [#teh]_ [teh]_.\n\n.. [#teh] A wrod\n   wrod.\n.. [teh] A wrod.",
    "target": ".. _teh teh: teh\n   teh\n\n   A smiple.\n\n__ teh\n\n.. __: teh",
    "substitution": "A |teh teh|_ wrod.\n\n.. |teh| replace:: a wrod\n.. |teh| image:: teh\n   :target: teh",
    "admonition": ".. WARNING:: A wrod\n   wrod.\n\n   A wrod.\n.. admonition:: A wrod\n   :class: teh\n\n   A wrod.",
    "admonition without a blank line": ".. note::\n   A wrod :func:`teh`.\n   :func:`teh` wrod.",
    "version": ".. versionadded:: teh A wrod.\n.. deprecated:: 3.1\n   A wrod.",
    "signature": ".. c:function:: teh(teh)\n      teh(teh)\n   :teh: teh\n\n   A wrod.\n\n   .. only:: teh\n\n      wrod",
    "code directive": ".. Code-Block:: teh\n   :caption: smiple\n   :name: teh\n\n   teh\n\nA wrod.\n\n.. math:: teh",
    "directive in an item": "1. - .. code:: teh\n\n        teh\n\n     A wrod.",
    "unknown directive": ".. teh:: smiple\n   :teh: teh\n\n   smiple ``teh``\n\n   .. note:: smiple\n\nA wrod.",
    "figure": ".. figure:: teh\n   :alt: smiple\n      smiple\n\n   A wrod.",
    "glossary": ".. glossary::\n   :teh:\n\n   a smiple\n   smiple too\n      A wrod.\n\n   a smiple\n      A wrod.",
    "grid table": "+--------+---------+\n| smiple | ``teh`` |\n+--------+---------+\n\nA wrod.",
    "code in a cell": "+--------+--------+\n| smiple | a::    |\n| smiple |        |\n| smiple |    teh |\n+--------+--------+",
    "simple table": "======  ======\nsmiple  ``teh\n        teh``\n\nsmiple  smiple\n======  ======\n\nA wrod.",
    "simple table with a head": "=== ===\na   smiple\n=== ===\na   smiple\n=== ===\nA wrod.",
    "simple table without its end": "- === ===\n  a   smiple\n\n  smiple\n\nA wrod.",
    "list and csv tables": ".. list-table:: A wrod\n\n   * - A wrod\n\n.. csv-table::\n\n   smiple, smiple",
    "emphasis": "A *wrod*, **a wrod**, 2 * wrod, *smiple and wrod.\n\n*A ``smiple``* wrod",
    "literal": "A ``teh ` *teh*\nteh`` wrod (``teh``), '``' wrod, ``teh\\`` wrod.",
    "roles": ":py:meth:`teh` `teh`:code: :ref:`teh` :ref:`a wrod <teh>` :term:`smiple` :dfn:`wrod` :teh:`smiple <teh>`",
    "title without a space": ":ref:`a wrod<teh>`",
    "default role": "A `teh` wrod, `a smiple title`.",
    "references": "A smiple_, a-smiple_, `a smiple`_, _`a smiple`, `a wrod`__ and `a wrod <teh>`_, `<teh>`_.",
    "title of a link that is used as a name": "`A smiple <teh>`_, `a wrod <teh>`_ and `a\nSmiple`_.",
    "escapes": "A \\*wrod\\* and ``teh``\\ s wrod.",
    "opener without a closer": "A wrod ``smiple\nsmiple\n\nA wrod`` :ref:`smiple\n\nA wrod.",
    "PEP headers": "PEP: teh\nTitle: teh\n  teh\nStatus: teh\n\nA wrod.",
    "switches": "A wrod.\n\n.. purview: off\n\nteh\n\n.. purview: on\n\nA wrod.",
}


@pytest.mark.parametrize("text", DOCUMENTS.values(), ids=DOCUMENTS)
def test_grades(text):
    assert_grades("rst", text)


def test_a_links_title_is_protected_when_a_target_names_it():
    assert read("`Home <https://a.org>`_\n\n.. _start: home_").protects(1, 5)


def test_settings_overrule_the_table():
    text = ".. my:Aside:: smiple\n\n   A wrod.\n\n.. note:: teh\n\n.. raw::\n\n   A wrod.\n\n.. a:b:: teh"
    assert_grades("rst", text, prose_directives=("aside", "RAW"), code_directives=("Note", "a:b"))


def test_headers_are_hidden_only_at_the_start():
    text = "One: a\nTwo: b\nThree: c\n"
    assert "Two" not in read(text).prose
    assert "Two" in read(text, part=Part(at_start=False)).prose


@pytest.mark.parametrize("text", ["- the\n- the", "the\n===\nthe", "the\n  the", "+-----+-----+\n| the | the |"])
def test_items_titles_terms_and_cells_end_the_sentence(text):
    assert "\u2029" in read(text).prose.split("the")[1]


def test_a_scan_restarts_in_nested_prose_but_not_in_code_or_an_unknown_directive():
    text = "a\n\n- b\n\n  c::\n\n    d\n\n.. e::\n\n   f\n\ng\n"
    assert [text[offset:].split()[0] for offset, _ in read(text).restart_points] == ["a", "-", "c::", "..", "g"]
    assert_parts_agree("rst", text)


MANY = 60_000
HOSTILE = {
    **{piece: piece * MANY for piece in ["``a ", "*a ", "|a ", ":a:`a ", "[a", "a-", "a_", ":a", "- ", ":a: ", " "]},
    **{piece: piece * MANY for piece in [".. note:: ", "-a, ", "a::\n", "== ==\n", "`a <", "a`"]},
    "deep": "".join(f"{' ' * depth}:a: b\n" for depth in range(1200)) + "\n" * MANY,
    "markers over a long block": ".. note:: " * 20_000 + "a\n" + "   a\n" * 20_000,
    "wide table": "= " * MANY + "=\n" + "a\n" * MANY + "= =",
    "wide and tall row": "= " * MANY + "=\n" + "aa" * MANY + "\n" + "  a\n" * MANY + "= =",
    "wide grid": "+-" * MANY + "-+\n" + "|\n" * MANY,
}


@pytest.mark.parametrize("text", HOSTILE.values(), ids=HOSTILE)
def test_hostile_text_is_read_to_its_end(text):
    """In quadratic time these would take many minutes."""
    assert_grades("rst", text + "\n\nA wrod.")
