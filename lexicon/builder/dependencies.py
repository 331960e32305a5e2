"""Dependency trees of English text, made by spaCy's parser and kept in a small token type that needs no spaCy."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

_UNUSED_STAGES = ["ner", "lemmatizer", "attribute_ruler", "senter"]


@dataclass(eq=False)
class ParsedToken:
    """A word, a punctuation mark, or a piece of a contraction: "don't" is "do" and "n't"."""

    index: int
    text: str
    start: int
    # A tag of the Penn Treebank, and spaCy's name for the relation to the head.
    tag: str
    relation: str
    head: "ParsedToken | None" = field(default=None, repr=False)
    children: list["ParsedToken"] = field(default_factory=list, repr=False)

    @property
    def word(self) -> str:
        return self.text.lower()

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def dependents(self, *relations: str) -> list["ParsedToken"]:
        return [child for child in self.children if child.relation in relations]


def link(rows: Iterable[tuple[str, int, str, str, int]]) -> list[ParsedToken]:
    """Returns tokens from rows of text, offset, tag, relation and the head's index. A root is its own head."""
    tokens, heads = [], []
    for index, (text, start, tag, relation, head) in enumerate(rows):
        tokens.append(ParsedToken(index, text, start, tag, relation))
        heads.append(head)
    for token, head in zip(tokens, heads, strict=True):
        if head != token.index:
            token.head = tokens[head]
            tokens[head].children.append(token)
    return tokens


def parse(texts: Sequence[str], tagger: Path) -> Iterator[list[ParsedToken]]:
    """Yields the tokens of each text, with straight apostrophes."""
    import spacy  # Slow to import, and not installed for the tests.

    model = spacy.load(next(tagger.glob("*/*/config.cfg")).parent, exclude=_UNUSED_STAGES)
    for document in model.pipe((text.replace("’", "'") for text in texts), batch_size=64):
        yield link((piece.text, piece.idx, piece.tag_, piece.dep_, piece.head.i) for piece in document)
