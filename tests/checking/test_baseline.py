import textwrap

import pytest

from support import ROOT, json_rows, purview

OLD = ["We did not recieve the mail that was sent.", "All is well here.", "It has a wrod and a xqzrtk in it."]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "docs").mkdir()
    write(tmp_path, OLD)
    assert purview("check", "--write-baseline", "known.jsonl", "docs", cwd=tmp_path).returncode == 0
    return tmp_path


def write(project, paragraphs, name="a.md"):
    (project / "docs" / name).write_text("\n\n".join(paragraphs) + "\n")


def new(project):
    result = purview("check", "--baseline", "known.jsonl", "--format=json", "docs", cwd=project)
    rows = json_rows(result.stdout)
    assert result.returncode == bool(rows), result.stderr
    return [(row["text"], row["line"]) for row in rows]


def test_old_findings_pass_when_they_are_moved_wrapped_or_reworded(project):
    assert new(project) == []
    write(project, ["# A heading", *(textwrap.fill(paragraph, 12) for paragraph in reversed(OLD))])
    assert new(project) == []
    write(project, ["They never recieve any mail.", OLD[2]])
    assert new(project) == []


def test_only_the_new_finding_is_reported_even_if_it_is_the_same_slip(project):
    write(project, ["They will recieve a prize.", *OLD, "It is teh end."])
    assert new(project) == [("recieve", 1), ("teh", 9)]
    write(project, OLD)
    write(project, OLD[:1], "b.md")
    assert new(project) == [("recieve", 1)]


def test_it_holds_from_another_folder_and_in_a_clone(project):
    clone = project.rename(project.with_name(project.name + "-clone"))
    assert purview("check", "--baseline", "../known.jsonl", "a.md", cwd=clone / "docs").returncode == 0


def test_fix_leaves_the_old_findings_alone(project):
    write(project, [*OLD, "It is teh end."])
    assert purview("check", "--fix", "--baseline", "known.jsonl", "docs", cwd=project).returncode == 0
    assert (project / "docs/a.md").read_text() == "\n\n".join([*OLD, "It is the end.\n"])


def test_writing_it_again_keeps_other_files_entries_and_drops_those_of_lost_files(project):
    write(project, OLD[:1], "b.md")
    purview("check", "--write-baseline", "known.jsonl", "docs/b.md", cwd=project)
    assert new(project) == []
    (project / "docs/a.md").unlink()
    purview("check", "--write-baseline", "known.jsonl", "docs", cwd=project)
    assert [row.get("path") for row in json_rows((project / "known.jsonl").read_text())] == [None, "docs/b.md"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("My own notes.\n", "known.jsonl:1: this is not a baseline"),
        ('{"purview-baseline": 2}\n', "known.jsonl:1: it has format 2"),
        ('{"purview-baseline": 1}\n<<<<<<< HEAD\n', "known.jsonl:2:"),
        ('{"purview-baseline": 1}\n{"path": 3}\n', "known.jsonl:2: path, text"),
    ],
)
@pytest.mark.parametrize("flag", ["--baseline", "--write-baseline"])
def test_a_file_that_is_no_baseline_is_refused_and_kept(project, flag, content, cause):
    (project / "known.jsonl").write_text(content)
    result = purview("check", flag, "known.jsonl", "docs", cwd=project)
    assert result.returncode == 2 and cause in result.stderr
    assert (project / "known.jsonl").read_text() == content


def test_format_1_opens():
    folder = ROOT / "tests/fixtures/baseline-1"
    assert purview("check", "notes.md", cwd=folder).returncode == 1
    assert purview("check", "--baseline", "baseline.jsonl", "notes.md", cwd=folder).returncode == 0
