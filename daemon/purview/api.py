"""The functions for Python programs. One engine serves them all, a call at a time."""

import gc
import threading
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Literal, TypedDict, Unpack

from purview import system
from purview.checking import fixes
from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.markup.syntaxes import CODE, PLAIN
from purview.view.verdicts import Verdict

__all__ = ["PurviewError", "Verdict", "check", "fix"]


class SettingArguments(TypedDict, total=False):
    """The settings of docs/settings.md that bear on one text."""

    dialect: str | Sequence[str]
    languages: str | Sequence[str]
    keyboard: str
    auto: Literal["off", "nonwords", "slips", "all"]
    precision: float
    neural: bool
    rule_files: Sequence[str]
    rules_off: Sequence[str]
    rules_on: Sequence[str]
    prose_macros: Sequence[str]
    code_macros: Sequence[str]
    prose_environments: Sequence[str]
    code_environments: Sequence[str]
    prose_directives: Sequence[str]
    code_directives: Sequence[str]
    breadth: int
    lag: int
    method: str
    candidates: int
    eager: bool
    disable: Sequence[str]


_lock = threading.Lock()
# A child must not inherit the lock, or the engine, in the middle of another thread's call.
system.around_fork(_lock.acquire, _lock.release)


def check(
    text: str, syntax: str = PLAIN, *, words: Sequence[str] = (), **settings: Unpack[SettingArguments]
) -> list[Verdict]:
    """Returns the verdicts on `text` other than `accept`, in order. Their offsets index `text`.

    `syntax` names its markup or programming language, and `words` are accepted as they are. No settings file, personal
    word or habit is read or written. Added languages are checked, but the installed model is used only with
    `neural=True`. It is safe to call from any thread. Raises `PurviewError` for an unknown syntax or setting.
    """
    if not isinstance(text, str) or not isinstance(syntax, str):
        raise TypeError(f"the text and its syntax must be str, not {type(text).__name__} and {type(syntax).__name__}")
    if isinstance(words, str):
        raise TypeError("words must be a list of str, not one str")
    chosen = Settings(neural=False).updated(settings)
    if syntax == CODE:
        # With no language to go by, a program's code would be taken for comments.
        chosen = chosen.updated({"auto": "off"})
    with _lock:
        checker = _checker()
        window = checker.window(chosen, words=[*words, *checker.syntaxes.local_words(text)])
        findings = list(window.findings(text, syntax))
        problems = checker.take_warnings()
    for problem in problems:
        warnings.warn(problem, RuntimeWarning, stacklevel=2)
    return findings


def fix(text: str, syntax: str = PLAIN, *, words: Sequence[str] = (), **settings: Unpack[SettingArguments]) -> str:
    """Returns `text` with the sure corrections made, and all else as it was. The arguments are those of `check`."""
    sure = (finding for finding in check(text, syntax, words=words, **settings) if finding.auto)
    return fixes.apply(text, (fixes.Fix(finding.start, finding.end, finding.suggestions[0]) for finding in sure))


@cache
def _checker() -> Checker:
    # A checker tunes the garbage collector, which here is another program's.
    thresholds = gc.get_threshold()
    checker = Checker(personal=False)
    gc.set_threshold(*thresholds)
    return checker
