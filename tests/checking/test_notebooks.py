import base64
import json

import pytest

from support import json_rows, purview


def markdown(source):
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def code(source, output=""):
    outputs = [{"output_type": "stream", "name": "stdout", "text": [output], "source": output}]
    return {"cell_type": "code", "execution_count": 1, "metadata": {}, "outputs": outputs, "source": source}


def notebook(*cells, language="python", **layout):
    metadata = {"kernelspec": {"display_name": "Teh kernal of mine", "language": language}}
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, **{"indent": 1} | layout) + "\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.ipynb"


def found(path, text, *flags):
    path.write_bytes(text.encode())
    result = purview("check", "--format=json", *flags, path)
    assert not result.stderr
    return json_rows(result.stdout)


def marked(path, text, *flags):
    return [row["text"] for row in found(path, text, *flags)]


def test_only_markdown_cells_are_read_and_as_markdown(path):
    text = notebook(
        markdown(["# A tilte for it\n", "\n", "Run `recieve teh` for the adress, where $x_{teh} = 1$.\n"]),
        code(["# We recieve the rows here.\n", "print(rows)"], "the delivry was late"),
        {"cell_type": "raw", "metadata": {}, "source": "It was definately raw."},
        markdown("One string,\nwith a wrod in it."),
    )
    assert marked(path, text) == ["tilte", "adress", "wrod"]


def test_with_code_the_comments_are_read_in_the_kernels_language(path):
    cells = code(["# We recieve the rows here.\n", "print('it was definately so')  // and this is a wrod in it"], "teh")
    assert marked(path, notebook(cells), "--code") == ["recieve"]
    assert marked(path, notebook(cells, language="C++"), "--code") == ["wrod"]
    assert marked(path, notebook(cells, language="no such language"), "--code") == []
    assert marked(path, notebook(code("%%writefile a.md\n# We recieve the rows here.")), "--code") == []
    path.with_name(".purview.toml").write_text("code = true\n")
    assert marked(path, notebook(cells)) == ["recieve"]


def test_a_sentence_goes_on_over_lines_but_not_over_cells(path):
    over_lines = notebook(markdown(["We have to look at the\n", "the rows of it."]))
    assert [row["rule"] for row in found(path, over_lines)] == ["doubled-word"]
    assert purview("check", "--fix", "--auto=all", path).returncode == 1
    assert path.read_text() == over_lines
    assert marked(path, notebook(markdown("We have to look at the"), markdown("the rows of it."))) == []


def test_an_open_fence_ends_with_its_cell(path):
    assert marked(path, notebook(markdown("```\nteh"), markdown("It has a wrod in it."))) == ["wrod"]


@pytest.mark.parametrize("layout", [{}, {"ensure_ascii": False}, {"indent": None}, {"indent": "\t", "sort_keys": True}])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_places_are_the_files_own_and_a_fix_changes_nothing_else(path, layout, line_end):
    source = ['The "café" \U0001f600 at C:\\tmp\tdid not recieve it.\n', "It dosen’t matter to teh owner."]
    text = notebook(code("x = 1", "recieve"), markdown(source), **layout).replace("\n", line_end)
    rows, lines = found(path, text), text.split(line_end)
    escaped = json.dumps("dosen’t", ensure_ascii=text.isascii())[1:-1]
    assert [row["text"] for row in rows] == ["recieve", escaped, "teh"]
    assert all(lines[row["line"] - 1][row["column"] - 1 :].startswith(row["text"]) for row in rows)
    assert all(text[row["start"] : row["end"]] == row["text"] for row in rows)
    assert purview("check", "--fix", path).returncode == 0
    fixed = text.replace("not recieve", "not receive").replace("dosen", "doesn").replace("teh owner", "the owner")
    assert path.read_bytes() == fixed.encode()


def test_large_images_are_passed_over(path):
    image = base64.b64encode(bytes(range(256)) * 12_000).decode()
    cell = markdown([f"![A plot](data:image/png;base64,{image})\n", "\n", "It has a wrod in it."])
    attached = cell | {"attachments": {"a.png": {"image/png": image}}}
    assert marked(path, notebook(code("plot()", image), attached)) == ["wrod"]


def test_of_two_values_with_one_key_the_later_stands(path):
    cell = '{"cell_type": "markdown", "source": "It has a tilte.", "source": "It has a wrod."}'
    earlier = '"cells": [{"source": "It has an adress."}, {"source": "It has an adress."}]'
    assert marked(path, f'{{{earlier}, "cells": [{cell}, {{"cell_type": "markdown"}}]}}') == ["wrod"]


def test_a_scan_takes_notebooks_but_not_their_checkpoints(tmp_path):
    (tmp_path / ".ipynb_checkpoints").mkdir()
    for name in ("a.ipynb", ".ipynb_checkpoints/a-checkpoint.ipynb"):
        (tmp_path / name).write_text(notebook(markdown("It has a wrod in it.")))
    assert [row["path"] for row in json_rows(purview("check", "--format=json", ".", cwd=tmp_path).stdout)] == [
        "a.ipynb"
    ]


def test_standard_input_can_be_a_notebook():
    text = notebook(markdown("We did not recieve it."))
    assert purview("check", "--syntax=notebook", "--fix", stdin=text).stdout == text.replace("recieve", "receive")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", ":1: not a notebook, as it is not valid JSON"),
        ('{\n"cells": [\n<<<<<<< HEAD\n', ":3: not a notebook, as it is not valid JSON"),
        ("[" * 100_000, "not a notebook"),
        ('["We recieve it"]', "no list of cells"),
        ('{"cells": {}}', "no list of cells"),
        ('{"cells": [{"cell_type": "markdown", "source": ["We recieve it", 1]}]}', "cell 1"),
        ('{"cells": [{"cell_type": "raw"}, 1]}', "cell 2"),
        ('{"worksheets": [], "nbformat": 3}', "jupyter nbconvert"),
    ],
    ids=range(8),
)
def test_what_is_no_notebook_gets_a_clear_error_and_is_left_alone(path, text, cause):
    path.write_bytes(text.encode())
    result = purview("check", "--fix", path)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert cause in result.stderr and "a.ipynb" in result.stderr
    assert path.read_bytes() == text.encode()


@pytest.mark.parametrize(
    "formula",
    [
        "$ teh + b $",
        "$teh $",
        "$ 2 teh$",
        "$$ teh adn $$",
        r"\\( teh \\)",
        r"\\[ teh adn \\]",
        "\\\\[\nteh\n- adn\n\\\\]",
        r"$ \text{if $ teh $ adn} $",
        r"$ teh \$ adn $",
        "$ { teh $",
    ],
)
def test_mathematics_is_what_jupyterlab_takes_for_it(path, formula):
    text = notebook(markdown(f"We recieve the sum {formula} and we recieve the rest."))
    assert marked(path, text) == ["recieve"] * 2
    purview("check", "--fix", path)
    assert path.read_text() == text.replace("recieve", "receive")


def test_a_dollar_sign_that_opens_no_formula(path):
    sources = [
        "It is `$` and we recieve it in `$` too.",
        r"It is 5 \$ and we recieve 6 \$ more.",
        "It is 5 $ now.\r\n\r\nWe recieve 6 $ more.",
        "```\n$ ls\n```\nWe recieve 6 $ more.",
    ]
    assert marked(path, notebook(*map(markdown, sources))) == ["recieve"] * len(sources)


@pytest.mark.parametrize(
    "command",
    [
        "!echo a # it is teh end",
        "%env A=b # it is teh end",
        "if a:\n    !echo don't # it is teh end",
        "a, b = !ls # it is teh end",
        "a = %sx ls # it is teh end",
        "!echo a \\\n  b # it is teh end",
    ],
)
def test_a_command_holds_no_comment(path, command):
    rest = '\na = (b\n  != c % d)  # We recieve the rows here.\ndef f():\n    """We recieve the rest."""\n'
    text = notebook(code(command + rest))
    assert marked(path, text, "--code") == ["recieve"] * 2
    purview("check", "--fix", "--code", path)
    assert path.read_text() == text.replace("recieve", "receive")


def test_a_cell_magic_may_follow_a_comment_and_a_sign_may_begin_one(path):
    assert marked(path, notebook(code("#@title A\n%%bash\n# We recieve the rows here.")), "--code") == []
    cell = code("% We recieve the rows here.\n!echo a % it is teh end\n")
    assert marked(path, notebook(cell, language="octave"), "--code") == ["recieve"]


@pytest.mark.parametrize("kind", ["markdown", "raw"])
def test_the_first_cells_front_matter_declares_the_language_of_all(path, kind):
    first = {"cell_type": kind, "metadata": {}, "source": ["---\n", "lang: de\n", "---\n"]}
    cells = markdown("# Literatur"), code("# It is teh end"), markdown("Adresse [We recieve it]{lang=en}")
    assert marked(path, notebook(first, *cells), "--code") == ["recieve"]
