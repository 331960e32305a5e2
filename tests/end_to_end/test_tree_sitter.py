"""In a tree-sitter mode, only real comments are changed. These tests need `make test-emacs-30`, for its grammars.

A typo is typed at each slot of a sample. At `‹prose›` it must be corrected, at `‹marked›` only marked, and at `‹code›` left
alone.
"""

import json
import re
import subprocess

import pytest

from support import EMACS, ROOT, emacs

SLOT = re.compile(r"‹(\w+)›")
# php-ts-mode will not start without a grammar for the inside of doc comments, which Purview does not use.
# No release of it can be loaded, so JSDoc's stands in.
GRAMMARS = f"""(setq treesit-extra-load-path '("{ROOT}/.cache/grammars")
                     treesit-load-name-override-list '((phpdoc "libtree-sitter-jsdoc" "tree_sitter_jsdoc")))"""

C = '// ‹prose›\n/* ‹prose›*/\n#define A 1 // ‹prose›\nchar c = \'"\', *s = "// ‹marked›"; // ‹prose›\n'
JS = "// ‹prose›\nlet a = `\n// ‹marked›`, b = /[/*]‹code›/, c = '// ‹marked›'; /** ‹prose›*/\n"
JSX = "let d = <p>It's at //x and ‹code›\n/* ‹code›</p>; // ‹prose›\n"
PARSED = {
    "bash": "# ‹prose›\necho a#b ‹code›$# ‹code›'# ‹marked›' # ‹prose›\ncat <<E\n# ‹marked›\nE\n",
    "c": C,
    "c++": C + 'auto r = R"(" // ‹marked›)"; int n = 1\'000; // ‹prose›\n',
    "cmake": '# ‹prose›\nset(a [[\n# ‹marked›]] "# ‹marked›" it\'s \\# ‹code›) # ‹prose›\n#[[\n‹prose›\n]]\n',
    "csharp": '/// ‹prose›\n#region ‹code›\nvar a = @"\\"; var b = "// ‹marked›"; // ‹prose›\n#endregion\n',
    "css": '/* ‹prose›*/\na { b: url(//x/y.png); c: ‹code›; d: "‹marked›"; } /* ‹prose›*/\n',
    "dockerfile": '# ‹prose›\nRUN echo it\'s a#b ‹code›\nLABEL a="‹marked›"\nRUN <<E\n# ‹code›\nE\n# ‹prose›\n',
    "elixir": '# ‹prose›\na = ~s(# ‹marked›)\nb = [?#, "‹marked›", ?"] # ‹prose›\n',
    "go": '// ‹prose›\npackage a\nvar s = `\n// ‹marked›it\'s`\nvar t = "‹marked›" // ‹prose›\n',
    "go-mod": "// ‹prose›\nmodule a//b\nrequire c v1 // ‹prose›\n",
    "heex": (
        '<p class={a > b} id="‹code›">And ‹prose›{f(%{a: 1}, ‹code›)} and <%= ‹code›%></p>\n'
        '<.link a={b > c} d="> ‹code›">And ‹prose›</.link>\n<%!-- ‹code›--%>\n'
    ),
    "html": '<p id="‹code›">And ‹prose›</p>\n<script>\n// ‹code›\n</script>\n',
    "java": '// ‹prose›\nclass A { String a = """\n" // ‹marked›"""; } /** ‹prose›*/\n',
    "js": JS + JSX,
    "json": '// ‹prose›\n{"a": "it\'s // ‹marked›"} /* ‹prose›*/\n',
    "lua": '-- ‹prose›\na = [[\n-- ‹marked›]]\nb = "-- ‹marked›" -- ‹prose›\n--[[\n‹prose›\n]]\n',
    "php": "<p>It's #1 and ‹code›</p>\n<?php /** ‹prose›*/\n$a = <<<E\n# ‹marked›\nE;\n# ‹prose›?> ‹code›\n",
    "python": '# ‹prose›\ndef f():\n    """And the ‹prose›"""\n    a = """And ‹marked›"\n    # ‹marked›"""\n    return f"# ‹marked›"  # ‹prose›\n',
    "ruby": "# ‹prose›\na = %q(# ‹marked›)\nb = <<~E\n# ‹marked›\nE\n=begin\n‹prose›\n=end\n__END__\n# ‹code›\n",
    "rust": '/// ‹prose›\nfn f<\'a>() { g(\'"\', r#"" // ‹marked›"#); } /* /* a */ ‹prose›*/\n',
    "toml": "# ‹prose›\na = '''\nIt's # ‹marked›'''\nb = 'c:\\' # ‹prose›\n",
    "tsx": JS + JSX,
    "typescript": JS + "let e: string; // ‹prose›\n",
    "yaml": '# ‹prose›\nteh: Issue#12 says ‹code›\nb: it\'s # ‹prose›\nc: |\n  # ‹code›\nd: "# ‹marked›"\n',
}
# Half-typed code, and right code that its grammar misreads.
UNPARSED = [
    ("bash", "cat <<E\n# ‹marked›"),
    ("c", "int f() {\n// ‹prose›"),
    ("c", "int a = 1 /* ‹prose›"),
    ("css", 'a { b: "/* ‹marked›"; } /* c */\n'),
    ("dockerfile", 'LABEL a="# ‹marked›"\n'),
    ("go", "package a\nvar s = `\n// ‹code›"),
    ("heex", "<p>And {if ‹code›"),
    ("heex", '<p>And <.link a="‹code›'),
    ("js", "function f() { g(() => {\n// ‹prose›"),
    ("js", "/* ‹prose›"),
    ("js", "let a = `\n// ‹marked›"),
    ("js", "let a = <p>See //x and ‹code›"),
    ("lua", "a = [[\n-- ‹marked›"),
    ("php", "<?php $a = <<<E\n# ‹marked›"),
    ("python", '# ‹prose›\ns = """\n# ‹marked›'),
    ("rust", 'let a = r#"\n// ‹marked›'),
    ("toml", "a = 'b # ‹code›"),
    ("yaml", "# ‹prose›\na: {{ b }} c\nd: Issue#12 says ‹marked›\n# ‹marked›\n"),
]


def has_tree_sitter_modes():
    lisp = "(kill-emacs (if (and (>= emacs-major-version 30) (treesit-available-p)) 0 1))"
    return subprocess.run([EMACS, "-Q", "--batch", "--eval", lisp]).returncode == 0


@pytest.fixture(scope="module")
def grammars():
    if not has_tree_sitter_modes():
        pytest.skip("needs Emacs 30, with tree-sitter")
    return GRAMMARS


def typing_at(slot, mode, prepare):
    """Lisp that types the typo at one slot of a sample, with right text in the others, and prints what became of it."""
    before, after = (
        SLOT.sub("so we receive it ", text) for text in (slot.string[: slot.start()], slot.string[slot.end() :])
    )
    return f"""(typist-buffer {json.dumps(before + after)} '{mode}-ts-mode) (goto-char {len(before) + 1}) {prepare}
               (typist-wait #'purview--can-send-p) (typist-keys "so we recieve it ") (purview-settle)
               (purview--check-now (point-min) (point-max))
               (typist-print (cond ((looking-back "receive it " nil) 'prose)
                                   ((seq-contains-p (typist-marks) "recieve") 'marked)
                                   (t 'code)))
               (purview-mode -1)"""


def assert_graded(setup, samples, prepare=""):
    """One Emacs does all the samples, since starting it and its daemon takes longer than they do."""
    slots = [(slot, mode) for mode, sample in samples for slot in SLOT.finditer(sample)]
    grades = emacs(setup + "".join(typing_at(slot, mode, prepare) for slot, mode in slots))
    wrong = [
        f"{mode}: {grade} at the end of {slot.string[: slot.end()]!r}"
        for (slot, mode), grade in zip(slots, grades, strict=True)
        if grade != slot[1]
    ]
    assert not wrong, "\n".join(wrong)


def test_every_mode_has_a_sample(grammars):
    names = emacs("(typist-print (apropos-internal \"-ts-mode\\\\'\" #'commandp))")[0]
    assert {name.removesuffix("-ts-mode") for name in names} - {"c-or-c++"} == set(PARSED)


def test_code_that_parses(grammars):
    assert_graded(grammars, PARSED.items())


def test_code_that_does_not_parse(grammars):
    assert_graded(grammars, UNPARSED)


def test_the_keys_of_toml_are_not_marked(grammars):
    lisp = (
        '(typist-buffer "[recieve]\\nteh = 1 # A wrod.\\n" \'toml-ts-mode) (typist-wait) (typist-print (typist-marks))'
    )
    assert emacs(grammars + lisp) == [["wrod"]]


def test_a_value_and_a_comment_typed_in_a_terminal(grammars, terminal):
    terminal.edit("a.yml", before=f'{grammars} (push \'("yml" . yaml-ts-mode) auto-mode-alist)')
    terminal.until("major-mode", "yaml-ts-mode").type("a: Issue#12 says we recieve it # It wasnt so ")
    terminal.holds("a: Issue#12 says we recieve it # It wasn't so ").marks()


def test_a_clone_whose_base_buffer_is_narrowed(grammars):
    clone = """(let ((base (current-buffer))) (switch-to-buffer (clone-indirect-buffer nil nil))
                 (with-current-buffer base (narrow-to-region 1 2)))"""
    assert_graded(grammars, [(mode, PARSED[mode]) for mode in ("yaml", "js")], clone)


def test_without_its_grammar_a_mode_is_only_marked(grammars):
    assert_graded("", [("yaml", "a: Issue#12 says ‹marked›\n")])
