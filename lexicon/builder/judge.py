"""Fits the judge's trees to annotated sets and real corrections, and prints its cross-validated figures.

Run it with `make judge`. The thresholds and weights in judge.toml are left as they are.
"""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from builder.corrections import read_sources, write_corrections
from builder.rescorer import RescorerFitting, Trees
from builder.sources import NoData
from purview import paths
from purview.engine.checker import Checker
from purview.engine.settings import Settings, assumed
from purview.errors import PurviewError
from purview.evaluate import scoring
from purview.evaluate.annotated import Record, read_records
from purview.evaluate.running_text import woven
from purview.evaluate.training import Example, examples
from purview.evaluate.validation import CORRECTIONS, HeldOut, Trainer, check_fold, pooled, reliability
from purview.models.corrections import Corrections
from purview.models.neural import folder
from purview.pack import trees_file, write_manifest

_FOLDS, _PARTS_OF_CORRECTIONS = 5, 4
_KEPT_FOLDS = "folds.json"
_SETTINGS = Settings(dialect=assumed("en_US"), neural=False)


def _examples_in(records: list[Record]) -> list[Example]:
    # Real words are looked at early only where they may be changed, and the judge must learn those looks too.
    settings = _SETTINGS.updated({"auto": "all" if any(record.errors for record in records) else "nonwords"})
    return list(examples(Checker(personal=False), settings, records))


def _examples_of_corrections(sources: dict[str, list[Record]], part: int) -> list[Example]:
    """From some of the sources, with the counts of only the others, as they would be for new text."""
    own = sorted(sources, key=lambda name: -len(sources[name]))[part::_PARTS_OF_CORRECTIONS]
    checker = Checker(personal=False)
    with tempfile.TemporaryDirectory() as scratch:
        write_corrections({name: sources[name] for name in sources if name not in own}, table := Path(scratch, "table"))
        checker.pack.corrections = Corrections(table)
        return list(examples(checker, _SETTINGS, [document for name in own for document in woven(sources[name])]))


def gather(sets: dict[str, list[Record]], corrections: Path) -> dict[str, list[Example]]:
    try:
        sources = read_sources(corrections)
    except NoData as lack:
        print(f"{lack}, so the sets alone are learned from", file=sys.stderr)
        sources = {}
    with ProcessPoolExecutor() as pool:
        parts = [pool.submit(_examples_of_corrections, sources, n) for n in range(_PARTS_OF_CORRECTIONS) if sources]
        jobs = {name: pool.submit(_examples_in, records) for name, records in sets.items()}
        learned_only = [example for part in parts for example in part.result()]
        return {name: job.result() for name, job in jobs.items()} | {CORRECTIONS: learned_only}


def _print(held_out: HeldOut) -> None:
    print(scoring.markdown_table("Set", {name: scoring.figures(counts) for name, counts in held_out.counts.items()}))
    print(scoring.markdown_table("Probability", reliability(held_out.suggestions)))


def _fit_folds(trainer: Trainer, keep_in: Path) -> list[Trees]:
    folds = [trainer.fit(fold, _FOLDS) for fold in range(_FOLDS)]
    (keep_in / _KEPT_FOLDS).write_text(json.dumps(folds))
    return folds


def _fit(arguments: argparse.Namespace, keep_in: Path) -> Trees:
    files = sorted(arguments.sets.glob("*.jsonl"), key=lambda path: (-path.stat().st_size, path))
    if not files:
        raise PurviewError(f"{arguments.sets}: no .jsonl sets; give their folder as SETS=DIR")
    sets = {path.stem: read_records(path)[:: arguments.every] for path in files}

    def trainer() -> Trainer:
        corrections = arguments.corrections or arguments.sets.parent / CORRECTIONS
        return Trainer(Checker(personal=False), gather(sets, corrections))

    if arguments.neural:
        folder.describe(paths.model_folder())
        kept = keep_in / _KEPT_FOLDS
        folds = json.loads(kept.read_text()) if kept.exists() else _fit_folds(trainer(), keep_in)
        fitting = RescorerFitting(sets, folds, keep_in / "answers.sqlite")
        trees = fitting.fit()
        if arguments.reliability:
            _print(fitting.held_out())
        return trees
    first = trainer()
    if arguments.reliability:
        with ProcessPoolExecutor() as pool:
            folds = _fit_folds(first, keep_in)
            jobs = [pool.submit(check_fold, _SETTINGS, trees, sets, n, _FOLDS) for n, trees in enumerate(folds)]
            _print(pooled([job.result() for job in jobs]))
    return first.fit()


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.judge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--corrections", type=Path, help="a folder of real corrections (default: beside the sets)")
    parser.add_argument("--reliability", action="store_true", help="print the cross-validated figures and calibration")
    parser.add_argument("--keep-folds", type=Path, metavar="DIR", help="keep the folds' trees there, for --neural")
    parser.add_argument("--neural", action="store_true", help="fit the rescorer's trees, with the installed model")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record of the sets")
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            (keep_in := arguments.keep_folds or Path(scratch)).mkdir(parents=True, exist_ok=True)
            for name, text in _fit(arguments, keep_in).items():
                trees_file(paths.PACK, name).write_text(text)
        write_manifest(paths.PACK)
    except PurviewError as error:
        sys.exit(f"builder.judge: {error}")


if __name__ == "__main__":
    main()
