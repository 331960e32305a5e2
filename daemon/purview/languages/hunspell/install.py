"""Adds a language: compiles the common forms that both Hunspell and wordfreq know, into the user's data folder."""

import json
import re
import shutil
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import islice, product
from math import log
from pathlib import Path
from typing import NamedTuple

import marisa_trie
from tqdm import tqdm

from purview import paths
from purview.errors import PurviewError
from purview.languages.facts import ENGLISH, base_code, common_facts, facts_of, unaccented_forms
from purview.languages.hunspell import dictionary, folder
from purview.languages.hunspell.dictionary import Dictionary
from purview.languages.hunspell.vocabulary import cost_by_length
from purview.lexicon.channel import LONGEST_PAIR
from purview.lexicon.graph import LetterGraph
from purview.lexicon.ngrams import write_letter_model
from purview.lexicon.tuning import tuned
from purview.system import core_count
from purview.text.folders import replacement_for, scratch_beside
from purview.text.letters import fold, script_of

_TUNED = tuned("adding_language")
_ENCODING = re.compile(rb"^(?:\xef\xbb\xbf)?SET[ \t]+(\S+)", re.MULTILINE)
_REPLACEMENT = re.compile(rf"^REP\s+([^\W\d_]{{1,{LONGEST_PAIR}}})\s+([^\W\d_]{{1,{LONGEST_PAIR}}})\s*$", re.MULTILINE)
# The letters of a word, which is followed by its flags and its morphology.
_ENTRY = re.compile(r"^([^\s/\d]+)(?:[/\s]|$)", re.MULTILINE)
_MOST_STEPS, _BATCH, _MOST_WORKERS = 255, 1000, 4
# Each worker loads the dictionary once.
_loaded = cache(Dictionary)


class _Forms(NamedTuple):
    """Folded words, each with its cost in steps."""

    accepted: dict[str, int]
    # Names, jargon, other languages' words and common slips.
    others: dict[str, int]


def add(code: str, path: Path | None = None) -> str:
    """Adds the language, or compiles it again. Returns the code by which it is known."""
    if base_code(code) == ENGLISH:
        raise PurviewError("English is built in; the setting `dialect` chooses its spelling")
    if not folder.CODE.fullmatch(code):
        raise PurviewError(f"{code!r:.60} is not the name of a Hunspell dictionary, such as de_DE")
    code, source = dictionary.find(code, path)
    folder.require_extra("wordfreq")
    target = paths.languages_folder() / code
    with scratch_beside(target, "add the language") as scratch, replacement_for(target, scratch) as new:
        _compile(code, source, new)
    return code


def remove(code: str) -> None:
    added = folder.added_languages()
    named = [name for name in added if code in (name, base_code(name))]
    if code not in named and len(named) != 1:
        raise PurviewError(f"{code!r:.60} is not among the added languages: {', '.join(added) or 'there are none'}")
    shutil.rmtree(paths.languages_folder() / (code if code in named else named[0]))


def _compile(code: str, source: Path, new: Path) -> None:
    affixes, entries = _copy(source, stem := new / code)
    stems = _ENTRY.findall(entries)
    alphabet = _alphabet(stems)
    forms = _common_forms(code, stem, alphabet)
    has_frequencies = len(forms.accepted) >= _TUNED.fewest_words
    if not has_frequencies:
        forms = _Forms(_stems(stems, stem), {})
    if not forms.accepted:
        raise PurviewError(f"{source}.dic: Hunspell finds no words in it")
    words = list(forms.accepted)
    with tqdm(desc="compiling", total=3, unit="table") as bar:
        LetterGraph.write(new / folder.GRAPH, words, forms.accepted)
        bar.update()
        LetterGraph.write(new / folder.REVERSED_GRAPH, (word[::-1] for word in words))
        bar.update()
        write_letter_model(new / folder.LETTERS, words[: _TUNED.words_for_letters])
        _write_costs(new / folder.OTHER_WORDS, forms.others)
        _write_costs(new / folder.UNACCENTED, _unaccented(forms.accepted, code))
        bar.update()
    description = {
        "format": folder.FORMAT,
        "source": f"{source.absolute()}.dic",
        "words": len(words),
        "alphabet": alphabet,
        "has_frequencies": has_frequencies,
        "replacements": [(meant, typed) for typed, meant in _REPLACEMENT.findall(affixes) if (typed + meant).islower()],
        "files": {file.name: file.stat().st_size for file in sorted(new.iterdir())},
    }
    (new / folder.DESCRIPTION).write_text(json.dumps(description))


def _write_costs(path: Path, steps_of: dict[str, int]) -> None:
    marisa_trie.BytesTrie((word, bytes([steps])) for word, steps in steps_of.items()).save(str(path))


def _unaccented(accepted: dict[str, int], code: str) -> dict[str, int]:
    """Returns the non-words that the words become without their accents, each with the cost of the commonest."""
    facts, rarest_first = facts_of(code), sorted(accepted.items(), key=lambda item: -item[1])
    forms = ((form, steps) for word, steps in rarest_first for form in unaccented_forms(word, facts))
    return {form: steps for form, steps in forms if form not in accepted}


def _copy(source: Path, stem: Path) -> tuple[str, str]:
    """Copies the dictionary, so that it outlasts its package. Returns the text of its affixes and of its words."""
    try:
        affixes, entries = (Path(f"{source}.{suffix}").read_bytes() for suffix in ("aff", "dic"))
    except OSError as error:
        raise PurviewError(f"{error.filename}: {error.strerror}") from None
    # Hunspell and Python have only this name in common for that code page.
    affixes = affixes.replace(b"microsoft-cp1251", b"cp1251")
    stem.with_suffix(".aff").write_bytes(affixes)
    stem.with_suffix(".dic").write_bytes(entries)
    declared = _ENCODING.search(affixes)
    encoding = declared[1].decode("ascii", "replace") if declared else "latin-1"
    try:
        return affixes.decode(encoding, "replace"), entries.decode(encoding, "replace")
    except LookupError:
        raise PurviewError(f"{source}.aff: unknown encoding {encoding!r}") from None


def _alphabet(stems: list[str]) -> str:
    """Returns the letters of the dictionary's main script, commonest first, less those of a few foreign words."""
    counts = Counter(fold("".join(stems)))
    letters = [letter for letter, _ in counts.most_common() if script_of(letter) and letter <= "\uffff"]
    least = _TUNED.rarest_letter * counts.total()
    return "".join(one for one in letters if script_of(one) == script_of(letters[0]) and counts[one] >= least)


def _common_forms(code: str, stem: Path, alphabet: str) -> _Forms:
    """Returns wordfreq's commonest words, parted by whether Hunspell accepts them; none if it lacks the language."""
    import wordfreq

    forms = _Forms({}, {})
    name = common_facts()["frequencies"].get(base_code(code), base_code(code))
    # Asked for any other language, it would answer with a neighbour's words.
    if name not in wordfreq.available_languages():
        return forms
    frequencies = wordfreq.get_frequency_dict(name)
    commonest = [word for word in islice(frequencies, _TUNED.most_words) if _is_spelt_in_letters(word)]
    for word, spellings in _looked_up(commonest, stem, alphabet):
        steps = _steps(-log(frequencies[word]))
        forms.accepted.update(dict.fromkeys(spellings, steps))
        if not spellings:
            forms.others[word] = steps
    return forms


def _stems(stems: list[str], stem: Path) -> dict[str, int]:
    """Returns the dictionary's own entries, for a language without frequencies."""
    words = sorted(filter(_is_spelt_in_letters, set(map(fold, stems))), key=lambda word: (len(word), word))
    accepted = (word for word, spellings in _looked_up(words[: _TUNED.most_words], stem, "") if spellings)
    return {word: _steps(cost_by_length(word)) for word in accepted}


def _is_spelt_in_letters(word: str) -> bool:
    """Whether the letter graph can hold it."""
    return all(script_of(letter) or letter == "'" for letter in word) and max(word) <= "\uffff"


def _steps(cost: float) -> int:
    return min(_MOST_STEPS, round(cost / folder.COST_STEP))


def _looked_up(words: list[str], stem: Path, alphabet: str) -> Iterator[tuple[str, list[str]]]:
    """Yields each word with its accepted spellings. Compounds make Hunspell slow, so the last may be left out."""
    deadline = time.monotonic() + _TUNED.most_seconds
    batches = [words[start : start + _BATCH] for start in range(0, len(words), _BATCH)]
    pool = ProcessPoolExecutor(min(core_count(), _MOST_WORKERS))
    try:
        results = pool.map(partial(_accepted_spellings, stem, alphabet), batches)
        with tqdm(desc="looking up", total=len(words), unit=" words") as bar:
            for batch, spellings in zip(batches, results, strict=True):
                yield from zip(batch, spellings, strict=True)
                bar.update(len(batch))
                if time.monotonic() > deadline:
                    return
    finally:
        pool.shutdown(cancel_futures=True)


def _accepted_spellings(stem: Path, alphabet: str, words: list[str]) -> list[list[str]]:
    # wordfreq's words are case-folded, which also makes "ss" of "ß".
    unfolded = {letter.casefold(): letter for letter in alphabet if letter.casefold() != letter}
    hunspell = _loaded(stem)
    return [[one for one in _spellings(word, unfolded) if _is_accepted(one, hunspell)] for word in words]


def _spellings(word: str, unfolded: dict[str, str]) -> Iterator[str]:
    """Yields the word, and the others that are the same when case-folded."""
    pieces = re.split(f"({'|'.join(unfolded)})", word) if unfolded else [word]
    choices = [(piece, unfolded[piece]) if piece in unfolded else (piece,) for piece in pieces]
    return map("".join, product(*choices))


def _is_accepted(word: str, hunspell: Dictionary) -> bool:
    """Whether the word is right with a capital or without. One look-up tells, but for the Turkish "i" and "İ"."""
    return hunspell.accepts(word.capitalize()) or (word.startswith("i") and hunspell.accepts(word))
