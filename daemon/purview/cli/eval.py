"""`purview eval`: measures accuracy on annotated text, runs the experiments, or makes a set with planted slips."""

import json
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from tqdm import tqdm

from purview.cli import options
from purview.cli.terminal import escaped
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.evaluate import plots, scoring
from purview.evaluate.alone import measure_alone
from purview.evaluate.annotated import Record
from purview.evaluate.corpora import read_corpus
from purview.evaluate.experiments import run_experiments, variations
from purview.evaluate.parse_alone import measure_parse_alone
from purview.evaluate.slips import with_slips
from purview.text.files import read_text, split_lines, write_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", type=Path, help="JSON Lines, M2 or a Birkbeck list")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record")
    task = parser.add_mutually_exclusive_group()
    task.add_argument("--experiments", action="store_true", help="vary each component and parameter in turn")
    task.add_argument("--alone", action="store_true", help="measure the papers' methods, each with no judge")
    task.add_argument("--make-slips", action="store_true", help="plant slips in clean text files, and print the set")
    parser.add_argument(
        "--refit", action="store_true", help="with --experiments: fit a judge for each, cross-validated"
    )
    parser.add_argument("--only", action="append", metavar="NAME", help="with --experiments: only this one; repeatable")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="with --experiments: draw the results")
    parser.add_argument("--seed", type=int, default=0, help="with --make-slips (default: %(default)s)")
    parser.add_argument("--rate", type=float, default=0.05, help="with --make-slips: the share of words to spoil")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    checker, settings = Checker(personal=False), options.settings(arguments).as_if_typed()
    if arguments.every < 1 or not 0 <= arguments.rate <= 1:
        raise PurviewError("--every must be 1 or more, and --rate from 0 to 1")
    if (arguments.plot or arguments.refit or arguments.only) and not arguments.experiments:
        raise PurviewError("--plot, --refit and --only go with --experiments")
    if arguments.make_slips:
        _print_slips(checker, settings, arguments)
        return 0
    is_word = checker.pipeline(settings).language.vocabulary.is_ordinary
    sets = {str(path): read_corpus(path, is_word)[:: arguments.every] for path in arguments.files}
    if arguments.experiments:
        rows = _experiments(settings, sets, arguments)
    elif arguments.alone:
        rows = measure_alone(checker.pack, sets, settings.precision) | measure_parse_alone(checker.pack, sets)
    else:
        counted = ((name, tqdm(records, escaped(name), leave=False, disable=None)) for name, records in sets.items())
        rows = {name: scoring.figures(scoring.count(checker, settings, records)) for name, records in counted}
    print(json.dumps(rows) if arguments.json else scoring.markdown_table("Run", rows))
    return 0


def _print_slips(checker: Checker, settings: Settings, arguments: Namespace) -> None:
    resources = checker.pipeline(settings).language.resources
    text = "\n\n".join("\n".join(split_lines(read_text(path))) for path in arguments.files)
    paragraphs = [paragraph.strip() for paragraph in re.split(r"\n\s*\n", text) if paragraph.strip()]
    records = with_slips(
        paragraphs,
        checker.pack.tokenizer,
        resources.channel.keyboard,
        is_word=resources.vocabulary.is_ordinary,
        rate=arguments.rate,
        seed=arguments.seed,
    )
    for number, record in enumerate(records):
        print(json.dumps({"id": number, "text": record.text, "errors": [error._asdict() for error in record.errors]}))


def _experiments(settings: Settings, sets: dict[str, list[Record]], arguments: Namespace) -> dict[str, scoring.Figures]:
    names = list(dict.fromkeys(["default", *(arguments.only or variations())]))
    rows = dict(tqdm(run_experiments(settings, sets, names, arguments.refit), total=len(names), disable=None))
    if arguments.plot:
        labels = {"fixed": "errors fixed (points)", "stray/1k": "stray marks per 1,000 words"}
        default = rows["default"]
        changes = {
            name: {label: (row[column] or 0) - (default[column] or 0) for column, label in labels.items()}
            for name, row in rows.items()
        }
        write_text(arguments.plot, plots.differences(changes))
    return rows
