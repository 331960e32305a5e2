"""Helpers for the tests of markup."""

import random
import re

from purview import paths
from purview.markup.annotations import Declared
from purview.markup.syntaxes import Part, Syntaxes
from support import US

SYNTAXES = Syntaxes(paths.RULES)
# In a test's document these three words say what their place must be.
EXPECTED = {"wrod": "prose", "smiple": "protected", "teh": "opaque"}
# Slips that are nearly always corrected unasked.
SLIPS = ["recieve", "beleive", "becuase", "definately", "seperate", "wasnt", "enviroment", "Recieve", "thier"]
_PROBE = re.compile("|".join(EXPECTED), re.IGNORECASE)
_WORD = re.compile(r"[A-Za-z]{2,}")
_LETTERS = re.compile(r"[^\W\d_]+")


def grade(layout, start, end):
    """Returns the grade of a word. One that hidden code touches is part of an unknown word, and so is opaque."""
    if not layout.prose[start:end].isalpha() or "\ufffd" in layout.prose[max(0, start - 1) : end + 1]:
        return "opaque"
    return "protected" if layout.protects(start, end) else "prose"


def assert_grades(syntax, text, **declared):
    layout = SYNTAXES[syntax].read(text, Declared(**declared))
    probes = list(_PROBE.finditer(text))
    wrong = [
        f"{text[max(0, probe.start() - 30) : probe.end() + 10]!r} is {found}"
        for probe in probes
        if (found := grade(layout, *probe.span())) != EXPECTED[probe[0].lower()]
    ]
    assert probes and not wrong, "\n".join(wrong)


def visible_words(prose, offset=0):
    return [(match.start() + offset, match[0]) for match in _LETTERS.finditer(prose)]


def assert_parts_agree(syntax, text):
    """Checks that each part of the text reads as it does in the whole, and returns the number of restart points.

    An editor sends a part that begins at a restart point and ends after a blank line.
    """
    read = SYNTAXES[syntax].read
    whole = read(text)
    words = visible_words(whole.prose)
    for start, muted in whole.restart_points:
        tail = read(text[start:], part=Part(at_start=start == 0, muted=muted, language=whole.language_at(start)))
        assert visible_words(tail.prose, start) == [word for word in words if word[0] >= start], text[start:][:200]
    for blank in re.finditer(r"\n[ \t]*\n", text):
        head = read(text[: blank.end()], part=Part(more=True))
        sure = blank.end() if head.cut is None else head.cut
        assert visible_words(head.prose) == [word for word in words if word[0] < sure], text[: blank.end()][-200:]
        assert set(head.restart_points) <= set(whole.restart_points), text[: blank.end()][-200:]
    return len(whole.restart_points)


def planted(text, seed, keep=()):
    """Returns the text with slips for some words, wherever they are.

    Half replace every use, as a misspelt name would.
    """
    generator = random.Random(seed)
    words = sorted(set(_WORD.findall(text)))
    renamed = {word: generator.choice(SLIPS) for word in generator.sample(words, max(1, len(words) // 12))}

    def plant(match):
        if match[0] in keep:
            return match[0]
        if match[0] in renamed:
            return renamed[match[0]]
        slips = [generator.choice(SLIPS)]
        # In a language with words to keep, a phrase cannot stand where a name was.
        if not keep:
            slips.append("we recieve the")
        return generator.choice(slips) if generator.random() < 0.08 else match[0]

    return _WORD.sub(plant, text)


def fixed(checker, syntax, text):
    """Returns what `check --fix` makes of the text."""
    for finding in reversed(list(checker.window(US).findings(text, syntax))):
        if finding.auto:
            text = text[: finding.start] + finding.suggestions[0] + text[finding.end :]
    return text
