"""Reads annotated text in three formats: JSON Lines sets, M2, and Mitton's Birkbeck lists."""

from collections.abc import Callable, Iterator
from pathlib import Path

from purview.errors import PurviewError
from purview.evaluate.annotated import Error, Record, read_records
from purview.text.files import read_text, split_lines

# Tokens that M2's tokenization parts from the word before.
_ATTACHED = ("'", "n't", ",", ".", ";", ":", "!", "?", ")", "%")
IsWord = Callable[[str], bool]


def read_corpus(path: Path, is_word: IsWord) -> list[Record]:
    """`is_word` tells a real-word error from a non-word, in the formats that do not say."""
    lines = split_lines(read_text(path))
    first = next((line.strip() for line in lines if line.strip()), "")
    if first.startswith("{"):
        return read_records(path)
    if first.startswith("S "):
        return list(_m2(lines, path, is_word))
    if first.startswith("$"):
        return list(_birkbeck(lines, is_word))
    raise PurviewError(f'{path}: expected JSON Lines, M2 (lines of "S" and "A") or a Birkbeck list (lines of "$word")')


def kind_of(wrong: str, right: str, is_word: IsWord) -> str:
    letters = ["".join(filter(str.isalnum, text.lower())) for text in (wrong, right)]
    if letters[0] == letters[1] and wrong.count("'") == right.count("'"):
        return "space" if letters[0] and len(wrong.split()) != len(right.split()) else "optional"
    if len(wrong.split()) == len(right.split()) == 1:
        return "realword" if is_word(wrong) else "nonword"
    return "phrase"


def _birkbeck(lines: list[str], is_word: IsWord) -> Iterator[Record]:
    right = ""
    # Some of the lists give a count after each spelling, and all write a space as an underscore.
    for entry in (line.split()[0].replace("_", " ") for line in lines if line.strip()):
        if entry.startswith("$"):
            right = entry[1:]
        elif right != "?":
            yield Record(entry, [Error(0, len(entry), right, kind_of(entry, right, is_word))])


def _join(tokens: list[str]) -> tuple[str, list[tuple[int, int]]]:
    text, spans = "", []
    for token in tokens:
        text += " " * bool(text and not token.startswith(_ATTACHED) and not text.endswith("("))
        spans.append((len(text), len(text) + len(token)))
        text += token
    return text, spans


def _m2(lines: list[str], path: Path, is_word: IsWord) -> Iterator[Record]:
    """The first annotator's edits count. Those of the others are optional."""
    record, spans, first_annotator = None, list[tuple[int, int]](), None
    for number, line in enumerate((line.strip() for line in lines), 1):
        if line.startswith("S "):
            yield from [record] if record else []
            text, spans = _join(line.split()[1:])
            record, first_annotator = Record(text, []), None
        elif line and record:
            try:
                places, label, fix, *_, annotator = line.removeprefix("A ").split("|||")
                first_annotator = first_annotator or annotator
                if label != "noop":
                    error = _m2_error(record.text, spans, *map(int, places.split()), fix=fix, is_word=is_word)
                    record.errors.append(error if annotator == first_annotator else error._replace(kind="optional"))
            except (ValueError, IndexError, TypeError):
                raise PurviewError(
                    f"{path}:{number}: expected `A start end|||type|||correction|||…|||annotator`"
                ) from None
    yield from [record] if record else []


def _m2_error(text: str, spans: list[tuple[int, int]], *places: int, fix: str, is_word: IsWord) -> Error:
    first, last = places
    if not 0 <= first <= last <= len(spans):
        raise ValueError
    fix = _join(fix.partition("||")[0].replace("-NONE-", "").split())[0]
    if first == last:
        start = end = spans[first - 1][1] if first else 0
        fix = fix if fix.startswith(_ATTACHED) else f" {fix}" if first else f"{fix} "
    else:
        start, end = spans[first][0], spans[last - 1][1]
    return Error(start, end, fix, kind_of(text[start:end], fix.strip(), is_word))
