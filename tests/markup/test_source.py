from pathlib import PurePath

import pytest

from grades import SYNTAXES, assert_grades

CASES = [
    ("python", '"""It is the wrod."""\nteh = "a smiple"  # This is the wrod.\n# size = smiple + 1\n'),
    ("python", 'f(\n    """It is the smiple."""\n)\nif a:\n    """It is the smiple."""\n'),
    (
        "python",
        'def f():\n    """It is the wrod.\n\n    >>> teh\n    teh\n\n    So the wrod::\n\n        the smiple\n    """\n',
    ),
    ("python", 'def f():\n    """Next wrod\n\n    smiple = 1\n    """\nx = 1  # next wrod\n# next smiple\n'),
    (
        "python",
        'def f():\n    """So.\n\n    Args:\n        smiple (int): The wrod.\n\n    :param smiple: The wrod.\n    """\n',
    ),
    ("python", 'def f():\n    """So.\n\n    smiple : int\n        It is the wrod.\n    """\nx = 1  # noqa: smiple\n'),
    ("python", 'def (:\n    """It is the smiple, as nothing can be known."""\n'),
    ("python", "#!/usr/bin/teh\n# It is `teh`, the 'smiple' and the wrod.\nx = f'{teh} smiple %teh\\nsmiple'\n"),
    ("rust", "/// It is the wrod of [smiple].\n///\n/// ```\n/// the teh\n/// ```\n/// It is the wrod.\nfn teh() {}\n"),
    ("c", "#include <teh.h>\n/*\n * It is the wrod.\n * @param smiple the size\n */\nint teh; // smiple(a);\n"),
    ("javascript", "// Gives users wrod\nconst a = /teh/, b = `smiple ${teh}`;\n"),
    ("yaml", "teh: teh teh  # It is the wrod.\n# name: the smiple\nb: 'smiple'\n"),
    ("emacs-lisp", ';; It is the wrod.\n(defun teh () "A smiple." teh)\n;; (setq the smiple)\n'),
    ("bash", "echo teh # It is the wrod\n# git smiple main\n"),
    ("sql", "-- It is the wrod.\nselect teh from teh;\n"),
]


@pytest.mark.parametrize(("language", "text"), CASES)
def test_comments_are_prose_and_strings_protected(language, text):
    assert_grades(language, text)
    assert_grades(language, text.replace("\n", "\r\n"))


@pytest.mark.parametrize(
    ("name", "text", "syntax"),
    [
        ("a.PY", "", "unknown"),
        ("a.py", "", "python"),
        ("A.MD", "", "markdown"),
        ("Makefile", "", "make"),
        ("CMakeLists.txt", "", "cmake"),
        ("run", "#!/usr/bin/env -S python3 -u\n", "python"),
        ("notes", "Some words.", "unknown"),
        ("notes.txt", "Some words.\nThanks\n", "plain"),
        ("requirements-dev.txt", "a >= 1\n", "unknown"),
        ("packages.txt", "# Ours\nrich\ntyper\ntomli==2\n", "unknown"),
        ("entities.txt", "cup; U+0222A\ncurren U+000A4\nmax = 3\n", "unknown"),
        ("shopping.txt", "Buy 2 eggs\nCall Sam at 3\n", "plain"),
        ("Tool.pm", "my %names;\n", "perl"),
        ("tool.pl", "my %names;\n", "perl"),
    ],
)
def test_the_syntax_of_a_file(name, text, syntax):
    assert SYNTAXES.for_file(PurePath(name), text) == syntax


def test_a_name_of_the_program_is_protected_in_its_comments():
    text = "lenght = 1  # It is the lenght, not the widht."
    layout = SYNTAXES["python"].read(text)
    assert [layout.protects(text.rindex(word), text.rindex(word) + 5) for word in ("lenght", "widht")] == [True, False]


def test_a_file_of_unknown_kind_is_protected():
    assert_grades("unknown", "It is the smiple.")
