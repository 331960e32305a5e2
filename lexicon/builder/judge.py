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
from builder.rescorer import fit_rescorer
from builder.sources import NoData
from purview import paths
from purview.engine.checker import Checker
from purview.engine.settings import Settings, assumed
from purview.errors import PurviewError
from purview.evaluate import scoring
from purview.evaluate.annotated import Record, read_records
from purview.evaluate.running_text import woven
from purview.evaluate.training import Example, examples
from purview.evaluate.validation import CORRECTIONS, Trainer, check_fold, pooled, reliability
from purview.models.corrections import Corrections
from purview.pack import trees_file, write_manifest

_FOLDS, _PARTS_OF_CORRECTIONS = 5, 4
_SETTINGS = Settings(dialect=assumed("en_US"), neural=False)


def _examples_in(records: list[Record], neural: bool) -> list[Example]:
    # Real words are looked at early only where they may be changed, and the judge must learn those looks too.
    looks_early = not neural and any(record.errors for record in records)
    settings = _SETTINGS.updated({"neural": neural, "auto": "all" if looks_early else "nonwords"})
    return list(examples(Checker(personal=False), settings, records))


def _examples_of_corrections(sources: dict[str, list[Record]], part: int) -> list[Example]:
    """From some of the sources, with the counts of only the others, as they would be for new text."""
    own = sorted(sources, key=lambda name: -len(sources[name]))[part::_PARTS_OF_CORRECTIONS]
    checker = Checker(personal=False)
    with tempfile.TemporaryDirectory() as folder:
        write_corrections({name: sources[name] for name in sources if name not in own}, table := Path(folder, "table"))
        checker.pack.corrections = Corrections(table)
        return list(examples(checker, _SETTINGS, [document for name in own for document in woven(sources[name])]))


def gather(sets: dict[str, list[Record]], corrections: Path | None, neural: bool) -> dict[str, list[Example]]:
    try:
        sources = read_sources(corrections) if corrections else {}
    except NoData as lack:
        print(f"{lack}, so the sets alone are learned from", file=sys.stderr)
        sources = {}
    with ProcessPoolExecutor() as pool:
        parts = [pool.submit(_examples_of_corrections, sources, n) for n in range(_PARTS_OF_CORRECTIONS) if sources]
        jobs = {name: pool.submit(_examples_in, records, neural) for name, records in sets.items()}
        learned_only = [example for part in parts for example in part.result()]
        return {name: job.result() for name, job in jobs.items()} | {CORRECTIONS: learned_only}


def _print_held_out(trainer: Trainer, sets: dict[str, list[Record]], keep_in: Path | None) -> None:
    with ProcessPoolExecutor() as pool:
        jobs = []
        for fold in range(_FOLDS):
            trees = trainer.fit(fold, _FOLDS)
            if keep_in:
                (keep_in / f"fold-{fold}.json").write_text(json.dumps(trees))
            jobs.append(pool.submit(check_fold, _SETTINGS, trees, sets, fold, _FOLDS))
        held_out = pooled([job.result() for job in jobs])
    print(scoring.markdown_table("Set", {name: scoring.figures(counts) for name, counts in held_out.counts.items()}))
    print(scoring.markdown_table("Probability", reliability(held_out.suggestions)))


def _fit(arguments: argparse.Namespace) -> None:
    files = sorted(arguments.sets.glob("*.jsonl"), key=lambda path: (-path.stat().st_size, path))
    if not files:
        raise PurviewError(f"{arguments.sets}: no .jsonl sets; give their folder as SETS=DIR")
    sets = {path.stem: read_records(path)[:: arguments.every] for path in files}
    if arguments.neural:
        fit_rescorer(gather(sets, None, neural=True))
        return
    by_set = gather(sets, arguments.corrections or arguments.sets.parent / CORRECTIONS, neural=False)
    trainer = Trainer(Checker(personal=False), by_set)
    if arguments.reliability:
        _print_held_out(trainer, sets, arguments.keep_folds)
    for name, text in trainer.fit().items():
        trees_file(paths.PACK, name).write_text(text)
    write_manifest(paths.PACK)


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.judge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--corrections", type=Path, help="a folder of real corrections (default: beside the sets)")
    parser.add_argument("--reliability", action="store_true", help="print the cross-validated figures and calibration")
    parser.add_argument("--keep-folds", type=Path, metavar="DIR", help="with --reliability: write each fold's trees")
    parser.add_argument("--neural", action="store_true", help="fit the rescorer's weights, with the installed model")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record of the sets")
    try:
        _fit(parser.parse_args())
    except PurviewError as error:
        sys.exit(f"builder.judge: {error}")


if __name__ == "__main__":
    main()
