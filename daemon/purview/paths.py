"""Where Purview's own data and the user's files live."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the data inside the package; a checkout has it at the top.
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

ELISP = _DATA / "elisp"
PACK = _DATA / "lexicon" / "pack"
RULES = _DATA / "lexicon" / "rules"


def _xdg(variable: str, fallback: str) -> Path:
    value = Path(os.environ.get(variable, ""))
    return value / "purview" if value.is_absolute() else Path(fallback).expanduser()


def settings_file() -> Path:
    return _xdg("XDG_CONFIG_HOME", "~/.config/purview") / "config.toml"


def words_file() -> Path:
    return settings_file().with_name("words.txt")


def habits_file() -> Path:
    return _xdg("XDG_DATA_HOME", "~/.local/share/purview") / "habits.sqlite"


def model_folder() -> Path:
    return habits_file().with_name("model")


def cache_folder() -> Path:
    return _xdg("XDG_CACHE_HOME", "~/.cache/purview")


def socket_file() -> Path:
    # Not TMPDIR: it differs between programs of one user, and on macOS is nearly too long for a socket.
    return _xdg("XDG_RUNTIME_DIR", f"/tmp/purview-{os.getuid()}") / "socket"
