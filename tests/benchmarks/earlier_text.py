"""What the model gains from a document's earlier text: earlier_text.py FOLDER...

Each document is checked whole, as it is and then with slips planted in its prose. The model is absent, or is shown only
the sentence at hand, or reads as it usually does.
"""

import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from random import Random
from unittest.mock import patch

from common import documents

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate.scoring import markdown_table, share
from purview.evaluate.slips import slip
from purview.view.surroundings import Surroundings

MODES, RATE, LONGEST = ("no model", "one sentence", "earlier text"), 0.03, 16_000
WORD = re.compile(r"(?<= )[a-z]{3,}(?=[,.]? )")
BEFORE = Surroundings.before


def only_the_sentence(surroundings, end):
    return re.split(r"[.!?] |\n", BEFORE(surroundings, end))[-1]


def with_slips(text, prose, keyboard):
    """The new text, and what was meant at each slip's start."""
    chance, parts, meant, position = Random(1), "", {}, 0
    for word in (word for word in WORD.finditer(prose) if chance.random() < RATE):
        parts += text[position : word.start()]
        meant[len(parts)] = word[0]
        parts, position = parts + slip(word[0], keyboard, chance), word.end()
    return parts + text[position:], meant


def measure(job):
    mode, path = job
    checker, settings, text = Checker(personal=False), Settings(neural=mode != "no model"), path.read_text()[:LONGEST]
    syntax = checker.syntaxes.for_file(path, text)
    prose = checker.syntaxes[syntax].mask(text)
    spoilt, meant = with_slips(text, prose, checker.pipeline(settings).language.resources.channel.keyboard)
    with patch.object(Surroundings, "before", only_the_sentence if mode == "one sentence" else BEFORE):
        marks, found = (list(checker.window(settings).findings(one, syntax)) for one in (text, spoilt))
    fixed = [finding for finding in found if finding.suggestions[:1] == (meant.get(finding.start),)]
    counts = Counter(words=len(re.findall(r"\w+", prose)), marks=len(marks), slips=len(meant), fixed=len(fixed))
    return counts + Counter(unknown=sum(mark.unknown for mark in marks), mended=sum(finding.auto for finding in fixed))


def main(*folders):
    paths, rows = documents(folders), {}
    with ProcessPoolExecutor() as pool:
        for mode in MODES:
            counts = sum(pool.map(measure, [(mode, path) for path in paths]), Counter())
            rows[mode] = {name: counts[name] for name in ("words", "marks", "unknown", "slips")}
            rows[mode] |= {f"% {name}": share(counts[name], counts["slips"]) for name in ("fixed", "mended")}
    print(markdown_table("The model reads", rows))


if __name__ == "__main__":
    main(*sys.argv[1:])
