"""The signatures of LaTeX's macros and environments: those of latex.toml, overruled by what the user has declared."""

from collections.abc import Iterable
from enum import Enum
from typing import Any, NamedTuple

from purview.markup.annotations import Declared, Hidden

_ROLES = {"word": Hidden.CODE, "mark": Hidden.MARK, "space": Hidden.SPACE, "block": Hidden.BLOCK}


class ArgumentKind(Enum):
    """What an argument holds. latex.toml describes them."""

    PROSE = "prose"
    TITLE = "title"
    NAME = "name"
    LANGUAGE = "language"
    KEY = "key"
    CODE = "code"
    VERBATIM = "verbatim"
    FILE = "file"
    PARAMETERS = "parameters"
    UNKNOWN = "unknown"


class Argument(NamedTuple):
    """One argument in a signature: the bracket that opens it, and what it holds."""

    opener: str
    kind: ArgumentKind


class Signature(NamedTuple):
    """The arguments that a macro or environment takes."""

    # How the macro's name and its hidden arguments stand in the sentence.
    role: Hidden
    arguments: tuple[Argument, ...]
    # Whether it takes as many arguments as follow it, each of the kind listed for its bracket.
    repeats: bool = False

    def after(self, index: int) -> "Signature":
        """Returns the signature of what is still to come once this argument has been read."""
        return self if self.repeats else Signature(self.role, self.arguments[index + 1 :])


def _any_number(role: Hidden, optional: ArgumentKind, mandatory: ArgumentKind) -> Signature:
    """Returns the signature of a macro that takes any number of arguments."""
    return Signature(role, (Argument("[", optional), Argument("{", mandatory)), repeats=True)


UNKNOWN_MACRO = _any_number(Hidden.CODE, ArgumentKind.UNKNOWN, ArgumentKind.UNKNOWN)
UNKNOWN_ENVIRONMENT = _any_number(Hidden.BLOCK, ArgumentKind.UNKNOWN, ArgumentKind.UNKNOWN)
_CODE_MACRO = _any_number(Hidden.CODE, ArgumentKind.KEY, ArgumentKind.CODE)
# Those of \textfrench and \begin{french}, and of their like.
LANGUAGE_MACRO = Signature(Hidden.MARK, (Argument("[", ArgumentKind.KEY), Argument("{", ArgumentKind.PROSE)))
LANGUAGE_ENVIRONMENT = Signature(Hidden.BLOCK, (Argument("[", ArgumentKind.KEY),))
_PROSE_MACRO = _any_number(Hidden.MARK, ArgumentKind.KEY, ArgumentKind.PROSE)


class MacroTable:
    """What is known of each macro and environment, by name."""

    def __init__(self, table: dict[str, Any], languages: Iterable[str], declared: Declared) -> None:
        self.languages = set(languages)
        self.main_language, self.packages = set(table["main-language"].split()), set(table["packages"].split())
        self.language_packages = {"babel", *table["language-packages"].split()}
        self.main_language_in_options = set(table["main-language-in-options"].split())
        self.italic = set(table["italic"].split())
        self.to_italic, self.to_upright = set(table["to-italic"].split()), set(table["to-upright"].split())
        self.regions: dict[str, str] = dict(table["regions"])
        self.shorthands: dict[str, str] = dict(table["shorthands"])
        self.macros: dict[str, Signature] = {}
        for role, signatures in table["macros"].items():
            self.macros |= _signatures(_ROLES[role], signatures)
        environments = table["environments"]
        self.prose_environments = _signatures(Hidden.BLOCK, environments["prose"])
        self.quotation_environments = set(environments["quotations"].split())
        self.verbatim_environments = set(environments["verbatim"].split())
        self.code_environments = set(environments["code"].split())
        self._overrule(declared)

    def _overrule(self, declared: Declared) -> None:
        for name in _bare(declared.prose_macros):
            # A macro that already has prose keeps its signature, or \href's address would be prose too.
            known = self.macros.get(name)
            if not known or not any(kind in (ArgumentKind.PROSE, ArgumentKind.TITLE) for _, kind in known.arguments):
                self.macros[name] = _PROSE_MACRO
        self.macros |= dict.fromkeys(_bare(declared.code_macros), _CODE_MACRO)
        for name in _bare(declared.prose_environments):
            self.prose_environments.setdefault(name, UNKNOWN_ENVIRONMENT)
            self.verbatim_environments.discard(name)
            self.code_environments.discard(name)
            self.quotation_environments.discard(name)
        self.verbatim_environments.update(_bare(declared.code_environments))


def _signatures(role: Hidden, names_by_signature: dict[str, str]) -> dict[str, Signature]:
    """Parses signatures such as `[key] {prose}`, and returns them by name."""
    signatures: dict[str, Signature] = {}
    for written, names in names_by_signature.items():
        arguments = tuple(Argument(argument[0], ArgumentKind(argument[1:-1])) for argument in written.split())
        signatures |= dict.fromkeys(names.split(), Signature(role, arguments))
    return signatures


def _bare(names: tuple[str, ...]) -> list[str]:
    return [name.removeprefix("\\").removesuffix("*") for name in names]
