import pytest

from grades import SYNTAXES, assert_grades

CASES = {
    "text beside tags": "<td>Wrod</td><td>wrod</td><li><a href='teh'>wrod</a> <i>teh</i><b>teh</b>",
    "code": "<p>A <code>teh <code>teh</code> teh</code> wrod<pre>teh\n\n<b>teh</b></pre>wrod",
    "scripts": "<script>if (a<teh) '</p>teh'</script>wrod<style>teh{}</style>wrod",
    "a script that never ends": "<p>A wrod<script>\nteh",
    "code that is never closed": "<p>A wrod <code>smiple</p><p>smiple",
    "code that a browser carries on": "<pre><code>teh</pre><p>smiple</code> wrod",
    "a tag being typed": '<p>A wrod <a class="smiple smiple ',
    "attributes": '<img class="teh" alt="A smiple" data-title=\'teh\'>wrod',
    "comments and declarations": "<!DOCTYPE teh><?xml teh?>A wrod <!-- teh <b> teh --> wrod<![teh[ teh ]]> wrod",
    "other languages": '<p lang="fr">teh <p>teh</p></p><span translate=no>teh</span> <p lang="en-GB">wrod</p>',
    "forms": "<select><option>smiple</option></select><textarea>smiple</textarea>wrod",
    "references": "A&nbsp;wrod, teh&eacute;, &lt;teh&gt; &amp; wrod",
    "templates": "<p {% if teh > 1 %}>A {{ teh }} wrod {# teh #}<?php teh('<b>') ?> wrod <%= teh %>",
}


@pytest.mark.parametrize("text", CASES.values(), ids=CASES)
def test_html(text):
    assert_grades("html", text)


@pytest.mark.parametrize("piece", ["<a ", "<!-- ", "<code>", "<div>", "{{ ", "<? ", "&", "<", "<![", "</"])
def test_hostile_text_is_read_in_good_time(piece):
    text = piece * 30_000
    assert len(SYNTAXES["html"].mask(text)) == len(text)
