"""Finds and reads the settings that apply in a folder: the user's file, then the nearest project file."""

import os
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path

from purview import paths
from purview.engine.settings import Settings
from purview.engine.settings.file_variables import file_variable
from purview.errors import PurviewError
from purview.system import glob_with_slashes, locked
from purview.text.file_versions import FileVersion, file_version
from purview.text.files import read_text, read_toml, split_lines, toml_source
from purview.text.globs import anchored
from purview.text.saving import make_folder, replace_file

PROJECT_FILE, PROJECT_WORDS = ".purview.toml", ".purview-words"


@lru_cache(maxsize=256)
def _places(folder: str, name: str) -> list[str]:
    """Returns the path that a file of this name would have in the folder, and in each one above it."""
    if not folder:
        return []
    # The folders above "../b", or above a link, are not those that its name shows.
    real = Path(os.path.realpath(folder))
    return [str(parent / name) for parent in (real, *real.parents)]


def nearest(folder: str, name: str) -> str | None:
    """Returns the file of this name in the folder or the closest one above it."""
    return next((place for place in _places(folder, name) if file_version(place)), None)


def settings_for(base: Settings, folder: str) -> Settings:
    """Returns `base` with the changes from the user's file, and then from the project file nearest to `folder`."""
    for path in filter(None, (str(paths.settings_file()), nearest(folder, PROJECT_FILE))):
        if version := file_version(path):
            base = _read(base, path, version)
    return base


def document_settings(name: str, text: str, folder: str, changes: Mapping[str, object]) -> Settings:
    """Returns a document's settings: those of its folder, then its own file variables, and then the `changes`."""
    settings = settings_for(Settings(), folder)
    for setting in ("dialect", "languages"):
        if setting not in changes and (value := file_variable(text, f"purview-{setting}")):
            try:
                settings = settings.updated({setting: value})
            except PurviewError as error:
                raise PurviewError(f"{name}: in the file variable purview-{setting}, {error}") from None
    return settings.updated(changes)


@lru_cache(maxsize=32)
def _read(base: Settings, name: str, version: FileVersion) -> Settings:
    """Returns `base` with the changes from one file. `version` is only a key for the cache."""
    path = Path(name)
    table = read_toml(path)
    # Lag first, so that a narrow breadth is not held against the lag that it comes with.
    for key in sorted(table, key=lambda key: key != "lag"):
        try:
            base = base.updated({key: _with_paths_resolved(key, table[key], path.parent)})
        except PurviewError as error:
            lines = enumerate(split_lines(read_text(path)), 1)
            line = next((number for number, text in lines if text.lstrip(" \t\"'[").startswith(key)), 1)
            raise PurviewError(f"{path}:{line}: {error}") from None
    return base


def _with_paths_resolved(key: str, value: object, folder: Path) -> object:
    """Returns the value, with the paths in it taken as relative to `folder`."""
    if key in ("rule-files", "rule_files") and isinstance(value, str | list):
        names = value.split(",") if isinstance(value, str) else value
        # Path.expanduser would raise for a user that there is not.
        return [str(folder / os.path.expanduser(n)) if isinstance(n, str) else n for n in names]  # noqa: PTH111
    if key == "exclude" and isinstance(value, str | list):
        globs = [value] if isinstance(value, str) else value
        return [anchored(glob_with_slashes(g), str(folder)) if isinstance(g, str) else g for g in globs]
    return value


def switch_rule_off(rule: str) -> None:
    """Adds the rule to those that are off in the user's file."""
    path = paths.settings_file()
    _save(path, "rules-off", lambda: list(dict.fromkeys([*settings_for(Settings(), "").rules_off, rule])))


def save_dialect(dialect: str, folder: str, project: str) -> Path:
    """Sets the dialect in the file that applies in `folder`, or else in a new one for the `project`. Returns which."""
    path = Path(nearest(folder, PROJECT_FILE) or Path(project, PROJECT_FILE))
    _save(path, "dialect", lambda: dialect)
    return path


def _save(path: Path, name: str, value: Callable[[], object]) -> None:
    """Sets one setting in the file, and keeps its comments and layout.

    `value` is called only once no other writer can interfere.
    """
    import tomlkit  # Slow to import, and seldom needed.

    try:
        make_folder(path.parent)
        with locked(path.parent):
            if path.exists():
                # This raises a plain message if the file is not valid.
                read_toml(path)
            document = tomlkit.parse(toml_source(path) if path.exists() else "")
            document[name] = value()
            replace_file(path, tomlkit.dumps(document).encode())
    except OSError as error:
        raise PurviewError(f"{path}: cannot save the setting: {error.strerror}") from None
