"""What `make try` opens, in a real terminal."""

import pytest

from support import ROOT, json_rows


@pytest.fixture
def terminal(terminal):
    return terminal.start("-l", ROOT / "examples/try.el").expect("(Text Purview")


def test_typing_undoing_and_correcting(terminal):
    terminal.type("I recieve teh mail ")
    terminal.expect("I receive the mail")
    terminal.type("daily. It wasnt ")
    terminal.expect("It wasn't")
    terminal.press("C-_")
    terminal.expect("It wasnt")
    terminal.type("a birdge")
    terminal.press("M-$")
    terminal.expect("1 bridge")
    terminal.press("1")
    terminal.type(" at all.")
    terminal.expect("daily. It wasnt a bridge at all.")


def test_marks_show_and_explain_themselves(terminal):
    terminal.expect("mwrod", styled=True)
    terminal.press("M-x")
    terminal.type("purview-previous\r")
    terminal.expect("Two letters are swapped: word")


def test_an_input_method(terminal):
    terminal.press("M-:")
    terminal.type('(set-input-method "latin-1-postfix")\r')
    terminal.expect('"latin-1-postfix"')
    terminal.type("At the cafe' we recieve the mail ")
    terminal.expect("At the café we receive the mail")


@pytest.mark.parametrize("method", ["latin-1-postfix", "german-postfix", "latin-1-prefix", "TeX"])
def test_every_slip_is_mended_under_an_input_method(terminal, method):
    terminal.ask(f'(switch-to-buffer "Try Purview") (erase-buffer) (set-input-method "{method}")')
    terminal.type("I recieve teh mail adn I beleive it wasnt there becuase of that. ")
    terminal.holds("I receive the mail and I believe it wasn't there because of that. ")


def test_an_input_method_adds_nothing_to_a_recording(terminal):
    terminal.ask("""(switch-to-buffer "Try Purview") (set-input-method "latin-1-postfix")
                    (setq purview-record-directory (expand-file-name "logs")) (purview-record-mode)""")
    terminal.type("A cafe' here.").ask("(purview-record-mode -1)")
    (log,) = (terminal.folder / "logs").iterdir()
    assert [row["ins"] for row in json_rows(log.read_text()) if "ins" in row] == list("A café here.")
