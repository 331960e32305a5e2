"""`purview rules`: lists, tests or selects error patterns."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from tqdm import tqdm

from purview.cli import options
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate import plots
from purview.evaluate.corpora import read_corpus
from purview.evaluate.examples import failures
from purview.evaluate.selection import Step, best_size, forward_selection, match_rules
from purview.languages.english.grammar.rulebook import DESELECTED, all_rules
from purview.text.files import write_text


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    lister = actions.add_parser("list", help="show each pattern's id, whether it is on, and its advice")
    tester = actions.add_parser("test", help="run every pattern's must-fix and must-allow examples")
    selector = actions.add_parser("select", help="rank the patterns by Sequential Forward Selection")
    selector.add_argument("files", nargs="+", metavar="FILE", type=Path, help="annotated text, as for `purview eval`")
    selector.add_argument("--w1", type=float, default=1.0, help="the worth of a detected error (default: 1)")
    selector.add_argument("--w2", type=float, default=1.0, help="the cost of a false alarm (default: 1)")
    selector.add_argument("--output", type=Path, default=Path("selection"), metavar="DIR", help="default: %(default)s")
    for action, function in ((lister, _list), (tester, _test), (selector, _select)):
        action.set_defaults(action=function)
        options.add_settings(action)


def run(arguments: Namespace) -> int:
    return int(arguments.action(Checker(personal=False), options.settings(arguments, "."), arguments))


def _list(checker: Checker, settings: Settings, arguments: Namespace) -> int:
    active = {rule.id for rule in checker.pipeline(settings).language.resources.rules}
    for rule in all_rules(checker.pack.rules, settings.rule_files):
        print(f"{rule.id:24}{'on' if rule.id in active else 'off':5}{rule.advice}")
    return 0


def _test(checker: Checker, settings: Settings, arguments: Namespace) -> int:
    settings = Settings(dialect=("en_US", "en_GB"), rule_files=settings.rule_files, rules_on=("all",))
    rules = all_rules(checker.pack.rules, settings.rule_files)
    problems = [f"{rule.place}: {problem}" for rule in rules for problem in failures(checker, settings, rule)]
    print(*problems, f"{len(rules)} rules, {len(problems)} failed examples", sep="\n")
    return 1 if problems else 0


def _select(checker: Checker, settings: Settings, arguments: Namespace) -> int:
    is_word = checker.pipeline(settings).language.vocabulary.is_ordinary
    records = [record for path in arguments.files for record in read_corpus(path, is_word)]
    hits = match_rules(checker, settings, tqdm(records, disable=None))
    steps = forward_selection(hits, arguments.w1, arguments.w2)
    size, folder = best_size(steps), arguments.output
    _write_selection(steps, size, folder)
    detected = steps[size - 1].detected if size else 0
    false_alarms = steps[size - 1].false_alarms if size else 0
    print(f"chose {size} of {len(steps)} rules: {detected} errors detected, {false_alarms} false alarms; see {folder}")
    return 0


def _write_selection(steps: list[Step], size: int, folder: Path) -> None:
    """Writes the ranking, its plot, the first `size` rules as those chosen, and the rest as those to switch off."""
    table = [("rank", "rule", "detected", "false alarms", "score"), *((n, *step) for n, step in enumerate(steps, 1))]
    write_text(folder / "ranking.tsv", "".join("\t".join(map(str, row)) + "\n" for row in table))
    write_text(folder / "chosen.txt", "".join(f"{step.rule}\n" for step in steps[:size]))
    write_text(folder / DESELECTED, "".join(f"{step.rule}\n" for step in steps[size:]))
    series = {
        "errors detected": [0.0, *(float(step.detected) for step in steps)],
        "false alarms": [0.0, *(float(step.false_alarms) for step in steps)],
        "score": [0.0, *(float(step.score) for step in steps)],
    }
    write_text(folder / "selection.svg", plots.curves(series, "rules, in the order chosen", size))
