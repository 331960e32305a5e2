"""The settings that a user can choose. Files, the command line and the wire all go through `Settings.updated`."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace

from purview import system
from purview.errors import PurviewError
from purview.languages.english.evidence import FIRST_WITNESSES, SCREEN_WITNESSES, WITNESSES
from purview.languages.english.propose import PROPOSERS
from purview.languages.facts import is_name_for
from purview.languages.interface import LanguageSettings
from purview.lexicon.keyboards import KEYBOARDS
from purview.lexicon.words import DIALECT_NAMES
from purview.markup.annotations import Declared
from purview.view import PATTERN

COMPONENTS = (*PROPOSERS, *FIRST_WITNESSES, *SCREEN_WITNESSES, *WITNESSES, "mechanics")
# Components of earlier releases. Their names are still accepted, and switch nothing off.
RETIRED_COMPONENTS = ("far-words", "long-phrases")
METHODS = ("error-rules", "positional-trigrams")
_TERRITORIES = {"GB": "en_GB", "IE": "en_GB", "IN": "en_GB", "ZA": "en_GB", "CA": "en_CA", "AU": "en_AU", "NZ": "en_AU"}
_CHOICES: dict[str, Collection[object]] = {
    "dialect": DIALECT_NAMES,
    "keyboard": KEYBOARDS,
    "method": METHODS,
    "auto": ("off", "nonwords", "slips", "all"),
    "disable": (*COMPONENTS, *RETIRED_COMPONENTS),
    "breadth": range(1, 33),
    "lag": range(4),
    "candidates": range(1, 51),
    "eager": (False, True),
    "neural": (False, True),
    "code": (False, True),
}


class _Assumed(tuple[str, ...]):
    """Marks a value of `dialect` as a default, which the user has not set."""


class _Unset(str):
    """Marks a value of `auto` as a default, which the user has not set."""


def assumed(dialect: str) -> tuple[str, ...]:
    """Returns a value for `Settings.dialect` that counts as not set, so that each document's own spellings decide."""
    return _Assumed([dialect])


def locale_dialect() -> tuple[str, ...]:
    """Returns the dialect of the user's locale, as an assumed one."""
    preferred = (*os.environ.get("LANGUAGE", "").split(":"), system.user_locale())
    territory = next((name[3:5] for name in preferred if name.startswith("en_")), "")
    return assumed(_TERRITORIES.get(territory, "en_US"))


@dataclass(frozen=True)
class Settings:
    """One choice of all the settings. docs/settings.md describes them."""

    dialect: tuple[str, ...] = field(default_factory=locale_dialect)
    keyboard: str = "qwerty"
    auto: str = _Unset("nonwords")
    # How many words the purview holds, and how many of them may follow the focus.
    breadth: int = 9
    lag: int = 3
    method: str = "error-rules"
    # How many candidates every witness sees.
    candidates: int = 10
    eager: bool = False
    disable: tuple[str, ...] = ()
    # Higher gives fewer false alarms and more misses.
    precision: float = 0.75
    # Whether to ask the neural model, if one is installed.
    neural: bool = True
    rule_files: tuple[str, ...] = ()
    rules_off: tuple[str, ...] = ()
    rules_on: tuple[str, ...] = ()
    # Which LaTeX macros and environments, and which directives of reST and MyST, hold prose, and which code.
    prose_macros: tuple[str, ...] = ()
    code_macros: tuple[str, ...] = ()
    prose_environments: tuple[str, ...] = ()
    code_environments: tuple[str, ...] = ()
    prose_directives: tuple[str, ...] = ()
    code_directives: tuple[str, ...] = ()
    # What a scan of a folder leaves out, as globs in which a path is absolute, and whether it takes in source files.
    exclude: tuple[str, ...] = ()
    code: bool = False
    # The languages that a sentence may be in. With none, they are English and all that have been added.
    languages: tuple[str, ...] = ()
    # Whether no dialect is set, so that each document's own spellings decide, and `dialect` only breaks a tie.
    finds_dialect: bool = field(init=False)
    # The level of `auto` for text as it is typed. Unless one is set it is higher, since the writer sees each change.
    auto_when_typing: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "finds_dialect", isinstance(self.dialect, _Assumed))
        object.__setattr__(self, "auto_when_typing", "slips" if isinstance(self.auto, _Unset) else self.auto)

    def as_if_typed(self) -> "Settings":
        """Returns the settings for a whole text that stands for typing."""
        return replace(self, auto=self.auto_when_typing)

    def updated(self, changes: Mapping[str, object]) -> "Settings":
        """Returns the settings with these changes. Raises `PurviewError` for a name or a value that is not allowed."""
        if not changes:
            return self
        checked = {str(name).replace("-", "_"): self._checked(str(name), value) for name, value in changes.items()}
        settings = replace(self, **checked)  # type: ignore[arg-type]
        if not settings.dialect:
            raise PurviewError("dialect needs at least one value")
        if settings.lag >= settings.breadth:
            raise PurviewError(f"lag ({settings.lag}) must be less than breadth ({settings.breadth})")
        return settings

    def _checked(self, name: str, value: object) -> object:
        """Returns the setting's new value, or raises if it is not allowed."""
        if name.replace("_", "-") not in NAMES:
            raise PurviewError(f"unknown setting {name!r:.60}; there are {', '.join(NAMES)}")
        choices, present = _CHOICES.get(name), getattr(self, name.replace("-", "_"))
        if name == "precision":
            if not isinstance(value, float) or not 0.01 <= value <= 0.999:
                raise PurviewError(f"precision cannot be {value!r:.60}; it takes 0.01 to 0.999")
            return value
        if isinstance(present, tuple):
            added = tuple(_one_of(name, item, str, choices) for item in _items_of(value))
            # Lists add to those of the settings beneath them, but a dialect or a language replaces the one there.
            return added if name in ("dialect", "languages") else tuple(dict.fromkeys(present + added))
        return _one_of(name, value, str if isinstance(present, str) else type(present), choices)

    @property
    def dialects(self) -> frozenset[str]:
        """The lexicon's dialects that are accepted. "en_GB" stands for both its -ise and its -ize spellings."""
        return frozenset(variant for name in self.dialect for variant in DIALECT_NAMES[name])

    @property
    def of_language(self) -> LanguageSettings:
        return LanguageSettings(
            self.dialects,
            self.keyboard,
            self.precision,
            self.candidates,
            self.eager,
            components_off=frozenset(name for name in COMPONENTS if not self.uses(name)),
            rule_files=self.rule_files,
            rules_off=frozenset(name.removeprefix(PATTERN) for name in self.rules_off),
            rules_on=self.rules_on,
        )

    @property
    def declared(self) -> Declared:
        """The macros, environments and directives that the user has declared to be prose or code."""
        return Declared(*(getattr(self, name) for name in Declared._fields if name != "languages"))

    def allows(self, language: str) -> bool:
        """Whether text may be in the language of this code. In `languages`, "de" stands for any German one."""
        return not self.languages or any(is_name_for(name, language) for name in self.languages)

    def uses(self, component: str) -> bool:
        """Whether this proposer, witness or method is switched on."""
        return component not in self.disable and (component not in METHODS or component == self.method)


NAMES = [setting.name.replace("_", "-") for setting in fields(Settings) if setting.init]


def _items_of(value: object) -> Sequence[object]:
    """Returns the items of a setting's value, which may be a list, a string with commas, or one item."""
    if isinstance(value, str):
        return value.split(",")
    return value if isinstance(value, list | tuple) else [value]


def _one_of(name: str, value: object, kind: type, choices: Collection[object] | None) -> object:
    """Returns the value, or raises unless it is one of the choices. With no choices, any string is allowed."""
    if choices is None:
        if not isinstance(value, str):
            raise PurviewError(f"{name} takes strings, not {value!r:.60}")
    elif type(value) is not kind or value not in choices:
        allowed = f"{choices[0]} to {choices[-1]}" if isinstance(choices, range) else ", ".join(map(str, choices))
        raise PurviewError(f"{name} cannot be {value!r:.60}; it takes {allowed}")
    return value
