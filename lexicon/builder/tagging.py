"""Tags a sample of the corpus with spaCy. A word that spaCy splits, such as "don't", gets a joint tag: VBP+RB."""

from array import array
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from builder.corpus import paragraphs, tokenizer, type_of
from purview.text.tokens import SENTENCE, Kind

_ONE_PARAGRAPH_IN = 4
_UNUSED_STAGES = ["parser", "ner", "lemmatizer", "attribute_ruler", "senter"]


class TaggedCorpus(NamedTuple):
    """A tagged text as a stream of indexes into its list of distinct pairs."""

    # Distinct pairs of a folded word and its tag. A symbol is its own tag, and number 0 is the sentence boundary.
    pairs: list[tuple[str, str]]
    stream: NDArray[np.int32]


def tag_corpus(folder: Path, tagger: Path) -> TaggedCorpus:
    import spacy  # Slow to import, and needed only when the cache is stale.

    model = spacy.load(next(tagger.glob("*/*/config.cfg")).parent, exclude=_UNUSED_STAGES)
    cut = tokenizer().tokens
    numbers = {(SENTENCE, SENTENCE): 0}
    stream = array("i", [0])
    sample = (text.replace("’", "'") for text in islice(paragraphs(folder), 0, None, _ONE_PARAGRAPH_IN))
    for document in model.pipe(sample, batch_size=64):
        tags_at = {piece.idx: piece.tag_ for piece in document}
        for token in cut(document.text):
            word = tag = type_of(token)
            if token.kind is Kind.WORD:
                tag = "+".join([tags_at[at] for at in range(token.start, token.end) if at in tags_at]) or "XX"
            number = numbers.setdefault((word.lower(), tag), len(numbers))
            if number != stream[-1] or token.kind not in (Kind.STOP, Kind.PAUSE):
                stream.append(number)
        if stream[-1]:
            stream.append(0)
    return TaggedCorpus(list(numbers), np.frombuffer(stream, dtype=np.int32))
