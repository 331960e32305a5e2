"""Gathers the error patterns in force: the shipped ones and the user's, less those switched off."""

from collections.abc import Collection, Iterable
from pathlib import Path

from purview.errors import PurviewError
from purview.languages.english.grammar.patterns import Rule, read_rules
from purview.text.files import data_words

DESELECTED = "deselected.txt"
# The ids of rules that are shipped no more, and that settings may still name.
_RETIRED = "retired.txt"


def all_rules(rules: Path, files: Iterable[str] = ()) -> list[Rule]:
    """Returns the shipped rules and those of the user's `files`, whether or not they are switched on."""
    sets: dict[str, frozenset[str]] = {}
    found: dict[str, Rule] = {}
    shipped = sorted((rules / "patterns").glob("*.rules"))
    for path in [*shipped, *map(Path, files)]:
        for rule in read_rules(path, sets):
            rule.is_users = path not in shipped
            if (earlier := found.setdefault(rule.id, rule)) is not rule:
                raise PurviewError(f"{rule.place}: the id {rule.id} is already used at {earlier.place}")
    return list(found.values())


def rules_in_force(rules: Path, files: Iterable[str], off: Collection[str], on: Collection[str]) -> list[Rule]:
    """Returns the rules that are switched on.

    `on` brings back shipped rules that rule selection left out, and "all" in it stands for every one of them.
    """
    found = all_rules(rules, files)
    known = {"all", *(rule.id for rule in found), *data_words(rules / "patterns" / _RETIRED)}
    if unknown := {*off, *on} - known:
        raise PurviewError(f"there is no rule {min(unknown)!r}; `purview rules list` shows them")
    deselected = set() if "all" in on else set(data_words(rules / "patterns" / DESELECTED)).difference(on)
    return [rule for rule in found if rule.id not in off and rule.id not in deselected]
