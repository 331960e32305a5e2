"""The options that set up the engine, for every command that runs it."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

from purview.engine.settings import COMPONENTS, METHODS, Settings
from purview.engine.settings.files import settings_for
from purview.lexicon.keyboards import KEYBOARDS
from purview.lexicon.words import DIALECT_NAMES

_HELP = {
    "dialect": f"one or more of {', '.join(DIALECT_NAMES)}, joined by commas (default: by the text's spellings)",
    "languages": "the languages that the text may be in, such as en,de_DE (default: English and all that are added)",
    "keyboard": f"one of {', '.join(KEYBOARDS)} (default: %s)",
    "auto": "what may be corrected unasked: off, nonwords, slips or all (default: %s, and slips as one types)",
    "breadth": "how many words the purview holds (default: %s)",
    "lag": "how many words may follow a word before its verdict is final, 0 to 3 (default: %s)",
    "method": f"how corrections are found: {' or '.join(METHODS)} (default: %s)",
    "candidates": "how many candidates every witness sees (default: %s)",
    "eager": "search at every word, and run every search at once, not only when narrower ones find nothing good",
    "disable": f"switch off any of {', '.join(COMPONENTS)}, joined by commas",
    "precision": "0.01 to 0.999: higher gives fewer false alarms and more misses (default: %s)",
    "neural": "ask the neural model, if one is installed (the default)",
    "rule-files": "files of your own error patterns, joined by commas",
    "rules-off": "the ids of patterns to switch off, joined by commas",
    "rules-on": "the ids of shipped patterns to switch on, or all",
    "prose-macros": "LaTeX macros whose arguments are prose, joined by commas",
    "code-macros": "LaTeX macros whose arguments are code",
    "prose-environments": "LaTeX environments that hold prose",
    "code-environments": "LaTeX environments that hold code",
    "prose-directives": "reST and MyST directives that hold prose",
    "code-directives": "reST and MyST directives that hold code",
}


def add_settings(parser: ArgumentParser) -> None:
    """Adds a flag for each setting."""
    group = parser.add_argument_group("settings")
    for name, text in _HELP.items():
        default = getattr(Settings(), name.replace("-", "_"))
        if isinstance(default, bool):
            group.add_argument(f"--{name}", action=BooleanOptionalAction, help=text)
        else:
            kind = str if isinstance(default, tuple | str) else type(default)
            group.add_argument(f"--{name}", type=kind, help=text.replace("%s", str(default)))


def changes(arguments: Namespace) -> dict[str, object]:
    """Returns the settings that were given as flags, by name."""
    given = {name: value for name in _HELP if (value := getattr(arguments, name.replace("-", "_"))) is not None}
    if "rule-files" in given:
        # The daemon of a replay has another working directory.
        given["rule-files"] = [str(Path(name).absolute()) for name in given["rule-files"].split(",")]
    return given


def settings(arguments: Namespace, folder: str | None = None) -> Settings:
    """Returns the flags applied over the settings files of `folder`. Without a folder, no file is read."""
    base = Settings() if folder is None else settings_for(Settings(), str(Path(folder).absolute()))
    return base.updated(changes(arguments))
