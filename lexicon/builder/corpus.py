"""Reads the corpus as one stream of token numbers, cut by the tokenizer that Purview checks with."""

import lzma
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from purview import paths
from purview.errors import PurviewError
from purview.text import letters, tokens
from purview.text.files import data_words
from purview.text.tokens import COMMA, HYPHEN, HYPHENS, PAUSE, SENTENCE, Kind, Token, Tokenizer, key_of

# One paragraph in so many is read from files whose name begins so: their talk is narrow and repetitive.
_THINNING = {"whitehouse": 3}
_ABBREVIATIONS = paths.RULES / "abbreviations.txt"


class Corpus(NamedTuple):
    """A text as a stream of indexes into its list of distinct tokens."""

    # Words with their capitals, and symbols. Number 0 is the sentence boundary.
    types: list[str]
    stream: NDArray[np.int32]


def corpus_files(folder: Path) -> list[Path]:
    files = sorted([*folder.glob("*.txt"), *folder.glob("*.txt.xz")])
    if not files:
        raise PurviewError(f"{folder}: no .txt or .txt.xz files; give a folder of text as CORPUS=DIR")
    return files


def corpus_inputs(folder: Path) -> list[Path]:
    """Returns everything that the token stream depends on."""
    return [*corpus_files(folder), _ABBREVIATIONS, Path(__file__), Path(tokens.__file__), Path(letters.__file__)]


def lines(path: Path) -> list[str]:
    """Returns the lines of one file, less the empty ones."""
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return [line for line in data.decode().split("\n") if line]


def paragraphs(folder: Path) -> Iterator[str]:
    """Yields each distinct line of the corpus."""
    seen: set[str] = set()
    for path in tqdm(corpus_files(folder), "corpus", unit="file"):
        step = next((step for prefix, step in _THINNING.items() if path.name.startswith(prefix)), 1)
        for line in lines(path)[::step]:
            if line not in seen:
                seen.add(line)
                yield line


def tokenizer() -> Tokenizer:
    return Tokenizer(data_words(_ABBREVIATIONS))


def type_of(token: Token) -> str:
    """Returns the token as it is listed in `Corpus.types`."""
    return letters.plain(token.text) if token.kind is Kind.WORD else key_of(token)


def _types_with_marks(paragraph: str, cut: Iterator[Token]) -> Iterator[str]:
    """Yields the tokens' types, with a comma apart from other pauses, and with each hyphen that joins two tokens."""
    end = 0
    for token in cut:
        if end and paragraph[end : token.start] in HYPHENS:
            yield HYPHEN
        yield COMMA if token.text == COMMA else type_of(token)
        end = token.end


def read_corpus(folder: Path, with_marks: bool = False) -> Corpus:
    """Returns the corpus. Commas and hyphens have types of their own only `with_marks`."""
    numbers = {SENTENCE: 0}
    stream = array("i", [0])
    cut = tokenizer().tokens
    for paragraph in paragraphs(folder):
        types = _types_with_marks(paragraph, cut(paragraph)) if with_marks else map(type_of, cut(paragraph))
        stream.extend([numbers.setdefault(name, len(numbers)) for name in types])
        stream.append(0)
    ids = np.frombuffer(stream, dtype=np.int32)
    # A run of sentence boundaries, or of pauses, counts as one.
    is_boundary, is_pause = ids == 0, np.isin(ids, [numbers.get(name, -1) for name in (PAUSE, COMMA)])
    repeated = (is_boundary & np.roll(is_boundary, 1)) | (is_pause & np.roll(is_pause, 1))
    repeated[0] = False
    return Corpus(list(numbers), ids[~repeated])
