"""Fits the detector, and then the judge's trees: to annotated sets, corrections, specialists' text and planted errors.

Run it with `make judge`, which also prints cross-validated figures.
The thresholds and weights in judge.toml are left as they are.
"""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from builder import detectormodel
from builder.cache import Cache
from builder.constructions import draw_constructions
from builder.corrections import read_sources
from builder.documents import PLANTED_SET, Documents, Sets, for_rescorer
from builder.gathering import SETTINGS, gather_gaps, gather_words
from builder.rescorer import RescorerFitting, Trees
from builder.sources import NoData
from builder.specialist import specialist_records
from purview import paths
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.evaluate import scoring
from purview.evaluate.annotated import read_gaps, read_records
from purview.evaluate.calibration import reliability
from purview.evaluate.running_text import FOLDS
from purview.evaluate.validation import (
    CORRECTIONS,
    FIRST_FORESTS,
    GAPS_SET,
    NONWORD_FORESTS,
    Counts,
    Trainer,
    check_fold,
    pooled,
)
from purview.languages.english.models.detector import OF_GAPS, OF_WORDS
from purview.languages.english.pack import write_manifest, write_trees
from purview.languages.english.ranking.judge import RESCORED, SCREEN
from purview.neural import folder

_KEPT_FOLDS = "folds.json"


def _print(counts: Counts, trainer: Trainer, folds: list[Trees]) -> None:
    sets = {name: own for name, own in counts.items() if name not in (PLANTED_SET, GAPS_SET)}
    for heading, figures in (("Set", scoring.figures), ("Mended unasked", scoring.unasked_figures)):
        print(scoring.markdown_table(heading, {name: figures(own) for name, own in sets.items()}), end="\n\n")
    print(scoring.markdown_table("Planted and buried", scoring.planted_figures(counts[PLANTED_SET])))
    _print_gaps("Gaps", counts)
    for classifier, suggestions in trainer.held_out_suggestions(folds).items():
        print("\n" + scoring.markdown_table(f"Probability, {classifier}", reliability(suggestions)))


def _print_gaps(heading: str, counts: Counts) -> None:
    if GAPS_SET in counts:
        print("\n" + scoring.markdown_table(heading, scoring.gap_figures(counts[GAPS_SET])))


def _kept_folds(keep_in: Path) -> list[Trees]:
    """Returns the trees of each fold that an earlier run has kept there; none if it has not."""
    kept = keep_in / _KEPT_FOLDS
    return json.loads(kept.read_text()) if kept.exists() else [{} for _ in range(FOLDS)]


def _keep(folds: list[Trees], keep_in: Path) -> list[Trees]:
    """Keeps the folds' trees, and returns them together with the kept ones of other names."""
    merged = [old | new for old, new in zip(_kept_folds(keep_in), folds, strict=True)]
    (keep_in / _KEPT_FOLDS).write_text(json.dumps(merged))
    return merged


def _fit_detector(documents: Documents, corrections: Path) -> None:
    detectormodel.write_detector_tables()
    try:
        sources = read_sources(corrections)
    except NoData as missing:
        print(f"{missing}, so the detector's networks stay as they are", file=sys.stderr)
        return
    for network in (OF_WORDS, OF_GAPS):
        by_source = documents.of_corrections(sources, for_gaps=network == OF_GAPS)
        records = [record for own in by_source.values() for record in own]
        records += documents.constructions_with_gaps() if network == OF_GAPS else []
        detectormodel.fit_network(network, detectormodel.gather(network, records))


def _fit_judge(trainer: Trainer, measured: Sets | None, keep_in: Path) -> Trees:
    """Returns the first judge's trees. If there are sets to be `measured`, it prints their figures first."""
    if measured:
        folds = _keep(trainer.fit_folds(FOLDS), keep_in)
        with ProcessPoolExecutor() as pool:
            jobs = [pool.submit(check_fold, SETTINGS, trees, measured, n, FOLDS) for n, trees in enumerate(folds)]
            _print(pooled([job.result() for job in jobs]), trainer, folds)
    return trainer.fit()


def _fit_rescorer(documents: Documents, measured: Sets | None, keep_in: Path, real_words: bool) -> Trees:
    """Returns the rescorer's trees. If there are sets to be `measured`, it prints their figures first."""
    folds = _kept_folds(keep_in)
    fitting = RescorerFitting(folds, keep_in / "answers.sqlite")
    fitted_to = for_rescorer(documents.for_fitting())
    screen = fitting.fit_screen(fitted_to).fit() if real_words else {}
    trainer = fitting.fit_judges(fitted_to, real_words)
    of_gaps = fitting.fit_gaps(for_rescorer(documents.for_fitting_gaps())).fit() if real_words else {}
    _keep(folds, keep_in)
    if measured:
        _print(fitting.held_out(measured), trainer, folds)
        doubts = fitting.held_out(measured, is_thorough=False)
        rows = {name: scoring.figures(counts) for name, counts in doubts.items() if name != GAPS_SET}
        print("\n" + scoring.markdown_table("Only the doubts", rows))
        _print_gaps("Gaps, only the doubts", doubts)
    return screen | of_gaps | trainer.fit()


def _documents(arguments: argparse.Namespace) -> Documents:
    files = sorted(arguments.sets.glob("*.jsonl"), key=lambda path: (-path.stat().st_size, path))
    if not files:
        raise PurviewError(f"{arguments.sets}: no .jsonl sets; give their folder as SETS=DIR")
    cache, corpus = Cache(arguments.cache), arguments.corpus or arguments.sets.parent / "corpus"
    if not corpus.is_dir():
        print(f"there is no corpus at {corpus}, so no text from it is learned from", file=sys.stderr)
    specialist = specialist_records(cache, corpus)[:: arguments.every] if corpus.is_dir() else []
    gaps_file = arguments.gaps or arguments.sets / "more" / "gaps.jsonl"
    if not gaps_file.is_file():
        print(f"there is no {gaps_file}, so gaps are learned from the corrections and planted errors", file=sys.stderr)
    gaps = read_gaps(gaps_file)[:: arguments.every] if gaps_file.is_file() else []
    drawn = draw_constructions(cache, corpus) if corpus.is_dir() else {}
    constructions = {name: sentences[:: arguments.every] for name, sentences in drawn.items()}
    sets = {path.stem: read_records(path)[:: arguments.every] for path in files}
    return Documents(sets, cache, specialist, gaps, constructions)


def _fit(arguments: argparse.Namespace, keep_in: Path) -> Trees:
    if arguments.neural:
        folder.describe(paths.model_folder())
    real_words, kept = not arguments.nonwords_only, _kept_folds(keep_in)[0]
    if arguments.reliability and not real_words and (RESCORED if arguments.neural else "") + SCREEN not in kept:
        raise PurviewError("to measure with --nonwords-only, give --keep-folds the folder of a whole fit")
    documents = _documents(arguments)
    corrections = arguments.corrections or arguments.sets.parent / CORRECTIONS
    if real_words and not arguments.neural:
        _fit_detector(documents, corrections)
    if arguments.detector_only:
        return {}
    measured = documents.for_measuring() if arguments.reliability else None

    def trainer(real_words: bool) -> Trainer:
        found = gather_words(documents, corrections, real_words)
        for name, of_gaps in gather_gaps(documents, corrections).items() if real_words else ():
            found.setdefault(name, []).extend(of_gaps)
        return Trainer(Checker(personal=False), found, FIRST_FORESTS if real_words else NONWORD_FORESTS)

    if not arguments.neural:
        return _fit_judge(trainer(real_words), measured, keep_in)
    if not kept:
        _keep(trainer(real_words=True).fit_folds(FOLDS), keep_in)
    return _fit_rescorer(documents, measured, keep_in, real_words)


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.judge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--corrections", type=Path, help="a folder of real corrections (default: beside the sets)")
    parser.add_argument("--corpus", type=Path, help="a folder of text, for its terms (default: beside the sets)")
    parser.add_argument(
        "--gaps", type=Path, help="labelled errors between words (default: more/gaps.jsonl in the sets)"
    )
    parser.add_argument(
        "--nonwords-only", action="store_true", help="keep the trees for real words and gaps, which are slow to fit"
    )
    parser.add_argument("--detector-only", action="store_true", help="fit the detector, and keep all the trees")
    parser.add_argument("--reliability", action="store_true", help="print the cross-validated figures and calibration")
    parser.add_argument("--keep-folds", type=Path, metavar="DIR", help="keep the folds' trees there, for later runs")
    parser.add_argument("--neural", action="store_true", help="fit the rescorer's trees, with the installed model")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record of the sets")
    parser.add_argument("--cache", type=Path, default=Path(".cache/lexicon"), help="for the parser and its parses")
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            keep_in = arguments.keep_folds or Path(scratch)
            keep_in.mkdir(parents=True, exist_ok=True)
            for name, text in _fit(arguments, keep_in).items():
                write_trees(paths.PACK, name, text)
        write_manifest(paths.PACK)
    except PurviewError as error:
        sys.exit(f"builder.judge: {error}")


if __name__ == "__main__":
    main()
