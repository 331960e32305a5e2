"""What the language server does with each message."""

import logging
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from purview.engine.verdicts import Verdict
from purview.errors import PurviewError
from purview.lexicon.tuning import tuned
from purview.serve.failures import described
from purview.serve.lsp.actions import FIX_ALL, QUICK_FIX, Actions, diagnostic, is_wanted, text_edits
from purview.serve.lsp.connection import Connection
from purview.serve.lsp.settings import MEND, SECTION
from purview.serve.lsp.waiting import Readiness
from purview.serve.lsp.workspace import Opened, Workspace
from purview.version import __version__

_TUNED = tuned("language_server")
# The keys after which a word is complete. After a full stop it may yet become a file name.
_KEYS = " ", "\n", ",", "!", "?", ")"
_ON_TYPE = types.DocumentOnTypeFormattingOptions(_KEYS[0], list(_KEYS[1:]))
_NO_SUCH_PLACE = "the editor named a place that the server's copy of the text does not have"
_REQUESTS = (types.TEXT_DOCUMENT_CODE_ACTION, types.TEXT_DOCUMENT_ON_TYPE_FORMATTING)


class Server:
    def __init__(self, flags: Mapping[str, object]) -> None:
        # Its log would quote the writer's text.
        logging.getLogger("pygls").setLevel(logging.CRITICAL + 1)
        self._server = LanguageServer("purview", __version__)
        self._connection = Connection(self._server, self._unreadable, self._wait_for)
        self._workspace = Workspace(flags, self._publish)
        self._actions = Actions(self._workspace)
        self._gets_keys = False
        # The addresses that the client has changed without opening them. Each is reported once.
        self._unopened: set[str] = set()
        self._offer(types.INITIALIZE, self._initialize, beside_own=True)
        self._offer(types.INITIALIZED, lambda _: self._ask_for_settings())
        self._offer(types.WORKSPACE_DID_CHANGE_CONFIGURATION, self._configure)
        self._offer(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, lambda _: self._note_roots(), beside_own=True)
        self._offer(types.WORKSPACE_EXECUTE_COMMAND, lambda p: self._actions.run(p.command, list(p.arguments or ())))
        self._offer(types.TEXT_DOCUMENT_DID_OPEN, self._open)
        self._offer(types.TEXT_DOCUMENT_DID_CHANGE, self._change)
        self._offer(types.TEXT_DOCUMENT_DID_SAVE, self._save)
        self._offer(types.TEXT_DOCUMENT_DID_CLOSE, lambda params: self._workspace.close(params.text_document.uri))
        self._offer(types.TEXT_DOCUMENT_CODE_ACTION, self._code_actions, types.CodeActionOptions([QUICK_FIX, FIX_ALL]))
        self._offer(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, self._mend, _ON_TYPE)
        for name in self._actions.commands:
            self._server.command(name)(lambda: None)

    def _offer(self, method: str, handler: Callable[[Any], Any], options: Any = None, beside_own: bool = False) -> None:
        """Unless `beside_own`, pygls does nothing itself: its copy of a text would cost more than the check."""

        def guarded(params: Any) -> Any:
            try:
                return handler(params)
            except Exception as error:
                message = described(error)
            if method not in _REQUESTS:
                self._connection.show(message)
            if method in (*_REQUESTS, types.WORKSPACE_EXECUTE_COMMAND):
                raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value)
            return None

        if not beside_own:
            self._server.protocol.fm.builtin_features.pop(method, None)
        self._server.feature(method, options)(guarded)

    def run(self) -> int:
        return self._connection.run(self._work, self._workspace.background.signal)

    def _work(self) -> float | None:
        try:
            patience = self._workspace.work()
        except BrokenPipeError:
            raise
        except Exception as error:
            # The same step would only fail again, so the next waits for a message.
            patience = None
            self._workspace.checker.warn(described(error))
        for warning in self._workspace.checker.take_warnings():
            self._connection.show(warning)
        for notice in self._workspace.take_notices():
            self._connection.show(notice, types.MessageType.Info)
        return patience

    def _publish(self, opened: Opened, findings: list[Verdict]) -> None:
        diagnostics = [diagnostic(opened.document.text, finding) for finding in findings]
        params = types.PublishDiagnosticsParams(opened.uri, diagnostics, opened.version)
        self._server.text_document_publish_diagnostics(params)

    def _initialize(self, params: types.InitializeParams) -> None:
        encoding, abilities = self._server.workspace.position_encoding, params.capabilities.workspace
        self._workspace.encoding = types.PositionEncodingKind(encoding).value
        self._actions.has_versions = bool(abilities and getattr(abilities.workspace_edit, "document_changes", False))
        self._note_roots()
        self._workspace.settings.take("initialization", params.initialization_options)
        # Some clients wait for each answer, and report it, so the keys are asked for only if they are of use.
        self._gets_keys = self._workspace.settings.mends
        if not self._gets_keys:
            del self._server.protocol.fm.feature_options[types.TEXT_DOCUMENT_ON_TYPE_FORMATTING]

    def _note_roots(self) -> None:
        uris = [*self._server.workspace.folders, *filter(None, [self._server.workspace.root_uri])]
        self._workspace.roots = [os.path.realpath(path) for path in map(to_fs_path, uris) if path]

    def _configure(self, params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            self._take_settings([params.settings[SECTION]])
        else:
            self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        if getattr(self._server.client_capabilities.workspace, "configuration", False):
            params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            self._server.workspace_configuration(params, self._take_settings)
        else:
            self._take_settings([])

    def _take_settings(self, sections: Any) -> None:
        self._workspace.settings.take("configuration", sections[0] if sections else None)
        self._workspace.refresh()
        if self._workspace.settings.mends and not self._gets_keys:
            self._gets_keys = True
            self._ask_for_keys()

    def _ask_for_keys(self) -> None:
        abilities = getattr(self._server.client_capabilities.text_document, "on_type_formatting", None)
        if not (abilities and abilities.dynamic_registration):
            self._connection.show(f"this client needs {MEND} from the start: as a flag, or in initializationOptions")
            return
        options = {"documentSelector": None, "firstTriggerCharacter": _KEYS[0], "moreTriggerCharacter": _KEYS[1:]}
        registration = types.Registration(MEND, types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, options)
        self._server.client_register_capability(types.RegistrationParams([registration]))

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._workspace.open(item.uri, item.version, getattr(item.language_id, "value", item.language_id), item.text)

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        uri, version = params.text_document.uri, params.text_document.version
        if uri not in self._workspace:
            # Neovim does this once an unnamed buffer has been saved.
            if uri not in self._unopened:
                self._unopened.add(uri)
                self._connection.show(f"{uri:.200} is not open; open it again to have it checked")
            return
        opened = self._workspace[uri]
        if version < opened.version:
            self._workspace.lose_step(opened, "a change came for an older version of the text")
        try:
            for change in () if opened.is_shared else params.content_changes:
                self._apply(opened, getattr(change, "range", None), change.text)
        except Exception:
            self._workspace.lose_step(opened, "a change could not be followed")
            raise
        self._workspace.edited(uri, version)

    def _apply(self, opened: Opened, place: types.Range | None, new: str) -> None:
        """Without a `place`, `new` is the whole text, which puts the server in step again."""
        text = opened.document.text
        if place is None:
            opened.document.change(0, len(text.string), new)
            opened.is_in_step = True
            return
        if not text.has_range(place):
            self._workspace.lose_step(opened, _NO_SUCH_PLACE)
        opened.document.change(*text.span(place), new)

    def _save(self, params: types.DidSaveTextDocumentParams) -> None:
        if params.text is not None and params.text_document.uri in self._workspace:
            opened = self._workspace[params.text_document.uri]
            # A client may send only the part that a buffer is narrowed to.
            if params.text not in opened.document.text.string:
                self._workspace.lose_step(opened, "the text that was saved is not the server's copy")
        self._workspace.refresh()

    def _unreadable(self, message: dict[str, Any]) -> None:
        if message.get("method") == types.TEXT_DOCUMENT_DID_CHANGE:
            with suppress(LookupError, TypeError, ValueError, PurviewError):
                opened = self._workspace[message["params"]["textDocument"]["uri"]]
                self._workspace.lose_step(opened, "a change could not be read")

    def _wait_for(self, request: Any) -> Callable[[], Readiness] | None:
        """A request that names fix-all waits for the check to end. If saving made it, it waits only briefly."""
        if not isinstance(request, types.CodeActionRequest):
            return None
        uri, only = request.params.text_document.uri, _kinds(request.params)
        if not (only and is_wanted(FIX_ALL, only) and uri in self._workspace and self._workspace[uri].is_in_step):
            return None
        opened = self._workspace[uri]
        is_automatic = request.params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        version, deadline = opened.version, time.monotonic() + (_TUNED.wait_on_saving if is_automatic else inf)
        self._workspace.hurry(opened)

        def readiness() -> Readiness:
            if uri not in self._workspace or self._workspace[uri] is not opened or opened.version != version:
                return Readiness.OUTDATED
            is_ready = opened.document.is_finished or time.monotonic() >= deadline
            return Readiness.READY if is_ready else Readiness.NOT_YET

        return readiness

    def _code_actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        return list(self._actions.at(self._workspace[params.text_document.uri], params.range, _kinds(params)))

    def _mend(self, params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
        opened = self._workspace[params.text_document.uri]
        text = opened.document.text
        if not text.has(params.position):
            self._workspace.lose_step(opened, _NO_SUCH_PLACE)
        if not (self._workspace.settings.mends and opened.is_in_step):
            return None
        return text_edits(text, opened.document.mend(text.offset(params.position), params.ch)) or None


def _kinds(params: types.CodeActionParams) -> list[str]:
    return [getattr(kind, "value", kind) for kind in params.context.only or ()]
