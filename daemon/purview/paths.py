"""Where Purview's own data and the user's files live."""

import os
from pathlib import Path
from typing import Literal

from purview import system

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data inside the package; a checkout has it at the top.
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parents[1]

ELISP = _DATA / "elisp"
PACK = _DATA / "lexicon" / "pack"
RULES = _DATA / "lexicon" / "rules"


def _xdg(variable: str) -> Path | None:
    """Returns Purview's folder under an XDG variable, or None unless that holds an absolute path."""
    value = Path(os.environ.get(variable, ""))
    return value / "purview" if value.is_absolute() else None


def _user_folder(kind: Literal["config", "data", "cache"]) -> Path:
    return _xdg(f"XDG_{kind.upper()}_HOME") or system.user_folder(kind)


def settings_file() -> Path:
    return _user_folder("config") / "config.toml"


def words_file() -> Path:
    return settings_file().with_name("words.txt")


def habits_file() -> Path:
    return _user_folder("data") / "habits.sqlite"


def model_folder() -> Path:
    return habits_file().with_name("model")


def languages_folder() -> Path:
    return habits_file().with_name("languages")


def cache_folder() -> Path:
    return _user_folder("cache")


def socket_file() -> Path:
    # Not TMPDIR: it differs between programs of one user, and on macOS is nearly too long for a socket.
    return (_xdg("XDG_RUNTIME_DIR") or Path(f"/tmp/purview-{os.getuid()}")) / "socket"
