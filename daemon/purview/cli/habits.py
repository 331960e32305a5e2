"""`purview habits`: shows or forgets what has been learned of the user's slips."""

import json
from argparse import ArgumentParser, Namespace

from purview import paths
from purview.errors import PurviewError
from purview.memory.habits import Habits
from purview.text.letters import fold


def configure(parser: ArgumentParser) -> None:
    parser.set_defaults(json=False)
    actions = parser.add_subparsers(dest="action")
    lister = actions.add_parser("list", help="show them, commonest first (the default)")
    lister.add_argument("--json", action="store_true")
    which = actions.add_parser("forget", help="forget slips").add_mutually_exclusive_group(required=True)
    which.add_argument("slips", nargs="*", metavar="SLIP", default=[], help="as you typed it")
    which.add_argument("--all", action="store_true")


def run(arguments: Namespace) -> int:
    habits = Habits(paths.habits_file())
    if arguments.action == "forget":
        count = habits.forget() if arguments.all else _forget(habits, arguments.slips)
        print(f"forgot {count} {'pair' if count == 1 else 'pairs'}")
        return 0
    habits.refresh()
    for habit in sorted(habits, key=lambda habit: -habit.times):
        if arguments.json:
            print(json.dumps(habit._asdict()))
        else:
            note = "  (undone: never changed unasked)" if habit.rejected else ""
            print(f"{habit.times:5}  {habit.wrong} -> {habit.meant}{note}")
    return 0


def _forget(habits: Habits, slips: list[str]) -> int:
    """Forgets the slips, and returns how many pairs that removed. If any is unknown, none is forgotten."""
    habits.refresh()
    if unknown := [slip for slip in slips if not habits.of(fold(slip))]:
        raise PurviewError(f"not among your habits: {', '.join(unknown)}")
    return sum(habits.forget(fold(slip)) for slip in slips)
