"""Has the engine read the documents that the judge is fitted to, in parallel, and gathers the examples in them."""

import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from builder.corrections import read_sources, write_corrections
from builder.documents import SPECIALIST_SET, Documents, Sets
from builder.sources import NoData
from purview.engine.checker import Checker
from purview.engine.settings import Settings, assumed
from purview.evaluate.annotated import PLANTED, Record
from purview.evaluate.training import Example, examples, gap_examples
from purview.evaluate.validation import CORRECTIONS
from purview.languages.english.models import Corrections
from purview.languages.english.ranking.judge import CAPITALS

Examples = dict[str, list[Example]]
# Takes the name of a set, its documents, and the table of corrections to use in place of the pack's.
_Reader = Callable[[str, list[Record], Path | None], list[Example]]
SETTINGS = Settings(dialect=assumed("en_US"), languages=("en",), neural=False).as_if_typed()
_PARTS_OF_CORRECTIONS = 4
# Real words get their early looks in one document of so many, whatever its set.
_EARLY_LOOKS_ONE_IN = 3


def gather_words(documents: Documents, corrections: Path, real_words: bool = True) -> Examples:
    """Returns the examples of words in each set, and in the real corrections."""
    sources = _sources(corrections)
    read = partial(_words_in, real_words)
    return _gather(read, documents.for_fitting(), sources, documents.of_corrections(sources))


def gather_gaps(documents: Documents, corrections: Path) -> Examples:
    sources = _sources(corrections)
    return _gather(_gaps_in, documents.for_fitting_gaps(), sources, documents.of_corrections(sources, for_gaps=True))


def _sources(corrections: Path) -> Sets:
    try:
        return read_sources(corrections)
    except NoData as missing:
        print(f"{missing}, so the sets alone are learned from", file=sys.stderr)
        return {}


def _gather(read: _Reader, sets: Sets, sources: Sets, of_sources: Sets) -> Examples:
    parts = range(_PARTS_OF_CORRECTIONS if sources else 0)
    with ProcessPoolExecutor() as pool:
        part_jobs = [pool.submit(_read_corrections, read, sources, of_sources, part) for part in parts]
        jobs = {name: pool.submit(read, name, records, None) for name, records in sets.items()}
        learned_only = [example for job in part_jobs for example in job.result()]
        return {name: job.result() for name, job in jobs.items()} | {CORRECTIONS: learned_only}


def _read_corrections(read: _Reader, sources: Sets, documents: Sets, part: int) -> list[Example]:
    """Returns the examples in one part of the sources of corrections.

    They are read with a table of counts from only the other parts, as new text would be.
    """
    own = sorted(sources, key=lambda name: -len(sources[name]))[part::_PARTS_OF_CORRECTIONS]
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "table")
        write_corrections({name: sources[name] for name in sources if name not in own}, table)
        return read(CORRECTIONS, [document for name in own for document in documents[name]], table)


def _checker(corrections: Path | None) -> Checker:
    checker = Checker(personal=False)
    if corrections:
        checker.pack.corrections = Corrections(corrections)
    return checker


def _words_in(real_words: bool, name: str, documents: list[Record], corrections: Path | None) -> list[Example]:
    """Returns the examples in these documents. A real word gets early looks only where `auto` lets it be changed."""
    found: list[Example] = []
    for auto, has_early_looks in (("all", True), ("slips", False)):
        chosen = [d for n, d in enumerate(documents) if (n % _EARLY_LOOKS_ONE_IN == 0) == has_early_looks]
        settings = SETTINGS.updated({"auto": auto})
        found += examples(_checker(corrections), settings, chosen, real_words and name != SPECIALIST_SET)
    # Where errors are labelled but capitals are not, a missing one is no sign that none was wanted.
    has_errors = any(not error.kind.startswith(PLANTED) for document in documents for error in document.errors)
    if has_errors and not any(document.labels_capitals for document in documents):
        return [example for example in found if example.classifier != CAPITALS or example.is_planted]
    return found


def _gaps_in(name: str, documents: list[Record], corrections: Path | None) -> list[Example]:
    return list(gap_examples(_checker(corrections), SETTINGS, documents))
