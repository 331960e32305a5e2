"""Dependency trees of English text, made by spaCy's parser and kept in a small token type that needs no spaCy."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

_UNUSED_STAGES = ["ner", "lemmatizer", "attribute_ruler", "senter"]
# A token's text, offset, tag and relation, and the index of its head. A root is its own head.
Row = tuple[str, int, str, str, int]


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

    def first(self) -> "ParsedToken":
        """Returns the first token of the phrase that this one heads."""
        return self.children[0].first() if self.children and self.children[0].index < self.index else self

    def last(self) -> "ParsedToken":
        return self.children[-1].last() if self.children and self.children[-1].index > self.index else self


def link(rows: Iterable[Row]) -> list[ParsedToken]:
    tokens, heads = [], []
    for index, (text, start, tag, relation, head) in enumerate(rows):
        tokens.append(ParsedToken(index, text, start, tag, relation))
        heads.append(head)
    for token, head in zip(tokens, heads, strict=True):
        if head != token.index:
            token.head = tokens[head]
            tokens[head].children.append(token)
    return tokens


def parse(texts: Sequence[str], tagger: Path) -> Iterator[list[Row]]:
    """Yields the rows of each text, with straight apostrophes."""
    import spacy  # Slow to import, and not installed for the tests.

    model = spacy.load(next(tagger.glob("*/*/config.cfg")).parent, exclude=_UNUSED_STAGES)
    for document in model.pipe((text.replace("’", "'") for text in texts), batch_size=64):
        yield [(piece.text, piece.idx, piece.tag_, piece.dep_, piece.head.i) for piece in document]
