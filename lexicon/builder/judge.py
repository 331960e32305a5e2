"""Fits the judge's trees to annotated sets, real corrections and planted errors, and prints cross-validated figures.

Run it with `make judge`. The thresholds and weights in judge.toml are left as they are.
"""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from builder.cache import Cache
from builder.corrections import read_sources, write_corrections
from builder.documents import PLANTED_SET, Documents, Sets, for_rescorer
from builder.rescorer import RescorerFitting, Trees
from builder.sources import NoData
from purview import paths
from purview.engine.checker import Checker
from purview.engine.ranking.judge import CAPITALS
from purview.engine.settings import Settings, assumed
from purview.errors import PurviewError
from purview.evaluate import scoring
from purview.evaluate.annotated import PLANTED, Record, read_records
from purview.evaluate.calibration import reliability
from purview.evaluate.running_text import FOLDS
from purview.evaluate.training import Example, examples
from purview.evaluate.validation import CORRECTIONS, Counts, Trainer, check_fold, pooled
from purview.models.corrections import Corrections
from purview.models.neural import folder
from purview.pack import trees_file, write_manifest

_PARTS_OF_CORRECTIONS = 4
# Real words get their early looks in one document of so many, whatever its set.
_EARLY_LOOKS_ONE_IN = 3
_KEPT_FOLDS = "folds.json"
_SETTINGS = Settings(dialect=assumed("en_US"), neural=False).as_if_typed()


def _examples_in(documents: list[Record], corrections: Path | None = None) -> list[Example]:
    """Returns the examples in these documents. A real word gets early looks only where `auto` lets it be changed."""
    found: list[Example] = []
    for auto, has_early_looks in (("all", True), ("slips", False)):
        checker = Checker(personal=False)
        if corrections:
            checker.pack.corrections = Corrections(corrections)
        chosen = [d for n, d in enumerate(documents) if (n % _EARLY_LOOKS_ONE_IN == 0) == has_early_looks]
        found += examples(checker, _SETTINGS.updated({"auto": auto}), chosen)
    # Where errors are labelled but capitals are not, a missing one is no sign that none was wanted.
    has_errors = any(not error.kind.startswith(PLANTED) for document in documents for error in document.errors)
    if has_errors and not any(document.labels_capitals for document in documents):
        return [example for example in found if example.classifier != CAPITALS or example.is_planted]
    return found


def _examples_of_corrections(sources: Sets, documents: Sets, part: int) -> list[Example]:
    """Returns the examples in one part of the sources of corrections.

    They are read with a table of counts from only the other parts, as new text would be.
    """
    own = sorted(sources, key=lambda name: -len(sources[name]))[part::_PARTS_OF_CORRECTIONS]
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "table")
        write_corrections({name: sources[name] for name in sources if name not in own}, table)
        return _examples_in([document for name in own for document in documents[name]], table)


def gather(documents: Documents, corrections: Path) -> dict[str, list[Example]]:
    """Returns the examples of each set, and those of the real corrections."""
    try:
        sources = read_sources(corrections)
    except NoData as missing:
        print(f"{missing}, so the sets alone are learned from", file=sys.stderr)
        sources = {}
    woven = documents.of_corrections(sources)
    parts = range(_PARTS_OF_CORRECTIONS if sources else 0)
    with ProcessPoolExecutor() as pool:
        part_jobs = [pool.submit(_examples_of_corrections, sources, woven, part) for part in parts]
        jobs = {name: pool.submit(_examples_in, records) for name, records in documents.for_fitting().items()}
        learned_only = [example for job in part_jobs for example in job.result()]
        return {name: job.result() for name, job in jobs.items()} | {CORRECTIONS: learned_only}


def _print(counts: Counts, trainer: Trainer, folds: list[Trees]) -> None:
    sets = {name: own for name, own in counts.items() if name != PLANTED_SET}
    for heading, figures in (("Set", scoring.figures), ("Mended unasked", scoring.unasked_figures)):
        print(scoring.markdown_table(heading, {name: figures(own) for name, own in sets.items()}), end="\n\n")
    print(scoring.markdown_table("Planted and buried", scoring.planted_figures(counts[PLANTED_SET])))
    for classifier, suggestions in trainer.held_out_suggestions(folds).items():
        print("\n" + scoring.markdown_table(f"Probability, {classifier}", reliability(suggestions)))


def _fit_folds(trainer: Trainer, keep_in: Path) -> list[Trees]:
    folds = trainer.fit_folds(FOLDS)
    (keep_in / _KEPT_FOLDS).write_text(json.dumps(folds))
    return folds


def _fit_judge(trainer: Trainer, measured: Sets | None, keep_in: Path) -> Trees:
    """Returns the first judge's trees. If there are sets to be `measured`, it prints their figures first."""
    if measured:
        folds = _fit_folds(trainer, keep_in)
        with ProcessPoolExecutor() as pool:
            jobs = [pool.submit(check_fold, _SETTINGS, trees, measured, n, FOLDS) for n, trees in enumerate(folds)]
            _print(pooled([job.result() for job in jobs]), trainer, folds)
    return trainer.fit()


def _fit_rescorer(documents: Documents, measured: Sets | None, folds: list[Trees], keep_in: Path) -> Trees:
    """Returns the rescorer's trees. If there are sets to be `measured`, it prints their figures first."""
    fitting = RescorerFitting(folds, keep_in / "answers.sqlite")
    fitted_to = for_rescorer(documents.for_fitting())
    screen = fitting.fit_screen(fitted_to)
    trainer = fitting.fit_judges(fitted_to)
    if measured:
        _print(fitting.held_out(measured), trainer, folds)
        doubts = fitting.held_out(measured, is_thorough=False)
        rows = {name: scoring.figures(counts) for name, counts in doubts.items()}
        print("\n" + scoring.markdown_table("Only the doubts", rows))
    return screen.fit() | trainer.fit()


def _fit(arguments: argparse.Namespace, keep_in: Path) -> Trees:
    files = sorted(arguments.sets.glob("*.jsonl"), key=lambda path: (-path.stat().st_size, path))
    if not files:
        raise PurviewError(f"{arguments.sets}: no .jsonl sets; give their folder as SETS=DIR")
    if arguments.neural:
        folder.describe(paths.model_folder())
    documents = Documents({path.stem: read_records(path)[:: arguments.every] for path in files}, Cache(arguments.cache))
    measured = documents.for_measuring() if arguments.reliability else None

    def trainer() -> Trainer:
        corrections = arguments.corrections or arguments.sets.parent / CORRECTIONS
        return Trainer(Checker(personal=False), gather(documents, corrections))

    if not arguments.neural:
        return _fit_judge(trainer(), measured, keep_in)
    kept = keep_in / _KEPT_FOLDS
    folds = json.loads(kept.read_text()) if kept.exists() else _fit_folds(trainer(), keep_in)
    return _fit_rescorer(documents, measured, folds, keep_in)


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.judge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--corrections", type=Path, help="a folder of real corrections (default: beside the sets)")
    parser.add_argument("--reliability", action="store_true", help="print the cross-validated figures and calibration")
    parser.add_argument("--keep-folds", type=Path, metavar="DIR", help="keep the folds' trees there, for --neural")
    parser.add_argument("--neural", action="store_true", help="fit the rescorer's trees, with the installed model")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record of the sets")
    parser.add_argument("--cache", type=Path, default=Path(".cache/lexicon"), help="for the parser and its parses")
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            keep_in = arguments.keep_folds or Path(scratch)
            keep_in.mkdir(parents=True, exist_ok=True)
            for name, text in _fit(arguments, keep_in).items():
                trees_file(paths.PACK, name).write_text(text)
        write_manifest(paths.PACK)
    except PurviewError as error:
        sys.exit(f"builder.judge: {error}")


if __name__ == "__main__":
    main()
