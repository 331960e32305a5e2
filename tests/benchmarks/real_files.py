"""Purview's reading of real documents beside that of their own parsers: real_files.py [--show] FOLDER...

A prose word is hidden if the parser has more of it in a file's prose than Purview shows. A block of code is read as
prose if, wherever its lines stand in the file, Purview shows a word of them.
"""

import gzip
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from grades import SYNTAXES
from purview.errors import PurviewError
from purview.text.files import decode
from real_parsers import parse
from support import ROOT

WORD = re.compile(r"(?<![^\s(\"“\u200b\u2029])[A-Za-z]{2,}(?=[.,;:!?)\"”]*(?![^\s\u200b\u2029]))")
LETTERS = re.compile(r"[A-Za-z]{2,}")
MOST_FILES, MOST_BYTES = 300, 400_000


def documents(folders):
    """The distinct texts of each syntax that has a real parser."""
    found = defaultdict(dict)
    for path in (path for folder in folders for path in sorted(Path(folder).rglob("*"))):
        name = Path(path.name.removesuffix(".gz"))
        syntax = "python" if name.suffix == ".py" else SYNTAXES.name_for(name)
        if (ROOT / f"tests/real_parsers/{syntax}.py").exists() and path.is_file() and path.stat().st_size < MOST_BYTES:
            data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
            try:
                found[syntax].setdefault(decode(data, "").text.replace("\r\n", "\n"), path)
            except PurviewError:
                continue
    return {syntax: list(texts.items())[:: 1 + len(texts) // MOST_FILES] for syntax, texts in found.items()}


def is_shown(block, text, prose):
    """Whether the block is in the text, and shows wherever it is. Parsers take margins off, so only words are sought."""
    words = LETTERS.findall(block)[:60]
    places = (
        [
            match.span()
            for match in re.finditer(r"(?:[^A-Za-z]|\b[A-Za-z]\b|(?<=[\d_])[A-Za-z](?![A-Za-z]))+?".join(words), text)
        ]
        if words
        else []
    )
    return bool(places) and all(LETTERS.search(prose, *place) for place in places)


def measure(syntax, texts, show):
    tally = Counter()
    for (text, path), parsed in zip(texts, parse(syntax, [text for text, _ in texts]), strict=True):
        if parsed is None:
            continue
        prose = SYNTAXES[syntax].read(text).prose
        words = Counter(word for run in parsed.prose for word in WORD.findall(run))
        # A parser may add words of its own, as in "see Section".
        hidden = (words & Counter(LETTERS.findall(text))) - Counter(LETTERS.findall(prose))
        shown = [block for block in parsed.code if is_shown(block, text, prose)]
        tally.update(files=1, words=words.total(), hidden=hidden.total(), blocks=len(parsed.code), shown=len(shown))
        if show and (hidden or shown):
            print(f"  {path}: hidden {dict(hidden.most_common(12))}; shown {[block[:60] for block in shown[:3]]}")
    return tally


def main(*arguments):
    print(f"{'':10}{'files':>7}{'blocks':>8}{'as prose':>10}{'words':>10}{'hidden':>9}")
    for syntax, texts in documents([argument for argument in arguments if argument != "--show"]).items():
        tally = measure(syntax, texts, "--show" in arguments)
        share = tally["hidden"] / max(1, tally["words"])
        print(f"{syntax:10}{tally['files']:7}{tally['blocks']:8}{tally['shown']:10}{tally['words']:10}{share:9.3%}")


main(*sys.argv[1:])
