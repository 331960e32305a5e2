"""The settings that the editor gives the language server."""

from collections.abc import Callable, Mapping

from purview.engine.settings import Settings
from purview.errors import PurviewError

SECTION, MEND = "purview", "mend-as-you-type"


class ClientSettings:
    """Three layers, of which the later win: the command line's flags, initialization, and configuration."""

    def __init__(self, flags: Mapping[str, object], warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._flags = flags
        self._layers: dict[str, dict[str, object]] = {"initialization": {}, "configuration": {}}

    def take(self, layer: str, given: object) -> None:
        """Replaces a layer. A bad setting is reported and left out, and the rest count."""
        given = given.get(SECTION, given) if isinstance(given, dict) else given
        # Lua has one empty table for both lists and maps.
        if not isinstance(given, dict) and given not in (None, []):
            self._warn(f"the client's settings must be an object, not {given!r:.60}")
            return
        named = {name.replace("_", "-"): value for name, value in dict(given or {}).items() if value is not None}
        self._layers[layer] = {}
        taken = self._layers[layer]
        # Lag first, so that a narrow breadth is not held against the lag that it comes with.
        for name in sorted(named, key=lambda name: name != "lag"):
            try:
                _validate(taken | {name: named[name]})
                taken[name] = named[name]
            except PurviewError as error:
                self._warn(f"in the client's settings, {error}")

    def _all(self) -> dict[str, object]:
        return {**self._flags, **self._layers["initialization"], **self._layers["configuration"]}

    @property
    def corrects_typing(self) -> bool:
        return bool(self._all().get(MEND))

    @property
    def changes(self) -> dict[str, object]:
        return _for_engine(self._all())


def _for_engine(settings: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in settings.items() if name != MEND}


def _validate(settings: Mapping[str, object]) -> None:
    if not isinstance(corrects_typing := settings.get(MEND, False), bool):
        raise PurviewError(f"{MEND} cannot be {corrects_typing!r:.60}; it takes true or false")
    Settings().updated(_for_engine(settings))
