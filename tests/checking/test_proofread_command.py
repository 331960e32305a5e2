"""`purview proofread`, as an editor drives it."""

import json

import pytest

from support import json_rows, purview


def messages(request, kind=None):
    result = purview("proofread", stdin=json.dumps(request))
    assert result.returncode == 0, result.stderr
    return [row for row in json_rows(result.stdout) if kind in (None, row["type"])]


def test_a_finding_says_where_it_is_and_the_check_says_that_it_is_done():
    *rows, done = messages({"buffers": [{"text": "So.\nA wrod here."}]})
    wanted = {"buffer": 0, "start": 6, "line": 2, "column": 3, "before": "A", "after": "here", "text": "wrod"}
    found = next(row for row in rows if row["type"] == "finding")
    assert wanted.items() <= found.items() and done == {"type": "done"}


def test_what_the_editor_knows_is_heeded():
    text = "A wrod here. It is smiple. The birdge fell. I recieve it."
    buffer = {"text": text, "opaque": [[2, 6]], "words": ["smiple"], "to": text.index("I rec")}
    assert [row["text"] for row in messages({"buffers": [buffer]}, "finding")] == ["birdge"]


def test_a_declared_language_that_has_not_been_added_is_reported_from_the_cache_too(tmp_path):
    (tmp_path / "a.html").write_text('<p>It is so.</p>\n<p lang="de">Das ist\nnicht so.</p>\n')
    for _ in range(2):
        (row,) = messages({"project": {"directory": str(tmp_path)}}, "unchecked")
        assert (row["line"], row["end_line"], row["message"]) == (2, 3, "German has not been added")


def test_one_bad_buffer_does_not_end_the_check():
    rows = messages({"buffers": [{"text": "So.", "syntax": "nonesuch"}, {"text": "A wrod here."}]})
    assert [(row["type"], row["buffer"]) for row in rows if "buffer" in row] == [("unchecked", 0), ("finding", 1)]


@pytest.mark.parametrize(
    ("request_text", "cause"),
    [
        ("{", "not valid JSON"),
        ('{"buffers": [1]}', "must be a map"),
        ('{"buffers": [{}]}', "text is missing"),
        ('{"buffers": [{"text": "a", "to": 5}]}', "outside the text"),
        ('{"project": {"directory": "/nonexistent"}}', "no such folder"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(request_text, cause):
    result = purview("proofread", stdin=request_text)
    assert result.returncode == 2 and cause in result.stderr and not result.stdout


def test_a_files_finding_has_the_line_ends_that_an_editor_shows(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"So.\r\nI saw the\r\nthe film.\r\n")
    (row,) = messages({"project": {"directory": str(tmp_path)}}, "finding")
    assert (row["text"], row["excerpt"], row["line"]) == ("the\nthe", ["So.\nI saw ", " film.\n"], 2)
