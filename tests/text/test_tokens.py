import random

import pytest

from purview.markup.syntaxes import Syntaxes
from purview.text.tokens import Kind

CODE = """/srv/teh/cfg ~/teh ./teh https://example.org/recieve?a=b bob@exmaple.org v2.10.1 snake_case --dry-rnu -rnu
teh.txt teh() C:\\teh $teh #teh @teh __teh__ teh::adn teh=adn QPv2 `teh` Привет"""


def cut(pack, text, opaque=()):
    return [
        t.text if t.kind is Kind.WORD else t.kind.name
        for t in pack.tokenizer.tokens(Syntaxes(pack.rules)["plain"].mask(text, opaque))
    ]


@pytest.mark.parametrize("code", CODE.split())
def test_code_is_one_opaque_token(pack, code):
    assert cut(pack, f"see {code}, then") == ["see", "OPAQUE", "PAUSE", "then"]


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("It takes approx. ten, e.g. now.", ["It", "takes", "approx", "ten", "PAUSE", "OPAQUE", "now", "STOP"]),
        ("Mr. J. Smith left. I. Go", ["Mr", "J", "Smith", "left", "STOP", "I", "STOP", "Go"]),
        ("the 2nd, 1990s 3f9ac2e 1,200.50", ["the", "NUMBER", "PAUSE", "NUMBER", "NUMBER", "NUMBER"]),
        ("well-known and/or so—yes", ["well", "known", "and", "or", "so", "PAUSE", "yes"]),
        ("‘we mustn’t’ dogs' don;t", ["we", "mustn’t", "dogs", "don;t"]),
        ("one\r\ntwo\r\n\r\nthree", ["one", "two", "STOP", "three"]),
        ("cafe\u0301 hy\u00adphen\u00a0next", ["cafe\u0301", "hy\u00adphen", "next"]),
        ("M-$ or C-M-s, no C-section", ["OPAQUE", "or", "OPAQUE", "PAUSE", "no", "C", "section"]),
        ("x" * 41, ["OPAQUE"]),
    ],
)
def test_tokens(pack, text, tokens):
    assert cut(pack, text) == tokens


def test_an_opaque_span_is_one_token_and_takes_in_letters_that_touch_it(pack):
    assert cut(pack, "a (b c d) e", [(2, 9), (4, 5)]) == ["a", "OPAQUE", "e"]
    assert cut(pack, "the fiancee came", [(9, 11)]) == ["the", "OPAQUE", "came"]


def test_tokens_are_ordered_slices_of_any_text(pack):
    generator = random.Random(1)
    for _ in range(2000):
        text = "".join(generator.choices("ab A1.,'’-_/@ \n\r(é\u0301🎈—;", k=generator.randint(0, 25)))
        position = 0
        for token in pack.tokenizer.tokens(text):
            assert position <= token.start <= token.end and text[token.start : token.end] == token.text
            position = token.end
