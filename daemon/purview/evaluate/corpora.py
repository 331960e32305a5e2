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
    """Returns the file's records, in whichever format it has.

    `is_word` tells a real-word error from a non-word, in the formats that do not say.
    """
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
    """Returns the `Error.kind` for writing `wrong` in place of `right`."""
    wrong_letters, right_letters = ("".join(filter(str.isalnum, text.lower())) for text in (wrong, right))
    if wrong_letters == right_letters and wrong.count("'") == right.count("'"):
        return "space" if wrong_letters and len(wrong.split()) != len(right.split()) else "optional"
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
    """Returns the tokens as running text, and the span of each in it."""
    text, spans = "", []
    for token in tokens:
        if text and not token.startswith(_ATTACHED) and not text.endswith("("):
            text += " "
        spans.append((len(text), len(text) + len(token)))
        text += token
    return text, spans


def _m2(lines: list[str], path: Path, is_word: IsWord) -> Iterator[Record]:
    """Yields a record for each sentence. The first annotator's edits count, and those of the others are optional."""
    record, spans, first_annotator = None, list[tuple[int, int]](), None
    for number, line in enumerate((line.strip() for line in lines), 1):
        if line.startswith("S "):
            if record:
                yield record
            text, spans = _join(line.split()[1:])
            record, first_annotator = Record(text, []), None
        elif line and record:
            try:
                places, label, fix, *_, annotator = line.removeprefix("A ").split("|||")
                first_annotator = first_annotator or annotator
                if label != "noop":
                    first, last = map(int, places.split())
                    error = _m2_error(record.text, spans, first, last, fix, is_word)
                    record.errors.append(error if annotator == first_annotator else error._replace(kind="optional"))
            except (ValueError, IndexError, TypeError):
                raise PurviewError(
                    f"{path}:{number}: expected `A start end|||type|||correction|||…|||annotator`"
                ) from None
    if record:
        yield record


def _m2_error(text: str, spans: list[tuple[int, int]], first: int, last: int, fix: str, is_word: IsWord) -> Error:
    """Returns the error that replaces the tokens from `first` up to `last` with the first of the fixes given."""
    if not 0 <= first <= last <= len(spans):
        raise ValueError
    first_fix, _, _ = fix.partition("||")
    fix, _ = _join(first_fix.replace("-NONE-", "").split())
    if first < last:
        (start, _), (_, end) = spans[first], spans[last - 1]
    else:
        # An insertion goes straight after the token before it, and brings its own space.
        _, end = spans[first - 1] if first else (0, 0)
        start = end
        if not fix.startswith(_ATTACHED):
            fix = f" {fix}" if first else f"{fix} "
    return Error(start, end, fix, kind_of(text[start:end], fix.strip(), is_word))
