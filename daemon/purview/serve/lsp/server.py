"""The language server's handlers: what it does with each message of the protocol."""

import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf
from typing import Any

from lsprotocol import types
from pygls.uris import to_fs_path

from purview.errors import PurviewError
from purview.lexicon.tuning import tuned
from purview.serve.failures import error_message
from purview.serve.lsp.actions import FIX_ALL, QUICK_FIX, Actions, diagnostic, is_wanted, text_edits
from purview.serve.lsp.connection import Connection, Handler, Message
from purview.serve.lsp.positions import ENCODINGS
from purview.serve.lsp.settings import MEND, SECTION
from purview.serve.lsp.waiting import Readiness
from purview.serve.lsp.workspace import OpenFile, Workspace
from purview.version import __version__
from purview.view.verdicts import Verdict

_TUNED = tuned("language_server")
# The keys after which a word is complete. After a full stop it may yet become a file name.
_SPACE, _OTHER_KEYS = " ", ["\n", ",", "!", "?", ")"]
_NO_SUCH_PLACE = "the editor named a place that the server's copy of the text does not have"
_AMBIGUOUS_PLACE = "a change came after a lone carriage return (^M), where editors count lines in different ways"


class LanguageServer:
    """Turns the editor's messages into calls on the workspace, and the workspace's findings into diagnostics."""

    def __init__(self, flags: Mapping[str, object]) -> None:
        self._workspace = Workspace(flags, self._publish)
        self._actions = Actions(self._workspace)
        handlers: dict[str, Handler] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: lambda params: self._ask_for_settings(),
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._configure,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._change_folders,
            types.WORKSPACE_EXECUTE_COMMAND: self._execute_command,
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_SAVE: self._save,
            types.TEXT_DOCUMENT_DID_CLOSE: lambda params: self._workspace.close(params.text_document.uri),
            types.TEXT_DOCUMENT_CODE_ACTION: self._code_actions,
            types.TEXT_DOCUMENT_ON_TYPE_FORMATTING: self._correct_typing,
        }
        self._connection = Connection(handlers, self._on_unreadable, self._wait_for)
        self._client = types.ClientCapabilities()
        # The addresses of the editor's workspace folders, and of its root.
        self._folders: list[str] = []
        self._root: str | None = None
        # Whether the editor has been asked to report the keys that end a word.
        self._gets_keys = False
        # The addresses that the editor has changed without opening them. Each is reported once.
        self._unopened: set[str] = set()

    def run(self) -> int:
        return self._connection.run(self._work, self._workspace.queue.signal)

    def _work(self) -> float | None:
        try:
            timeout = self._workspace.work()
        except BrokenPipeError:
            raise
        except Exception as error:
            # The same step would only fail again, so the next waits for a message.
            timeout = None
            self._workspace.checker.warn(error_message(error))
        for warning in self._workspace.checker.take_warnings():
            self._connection.show(warning)
        for notice in self._workspace.take_notices():
            self._connection.show(notice, types.MessageType.Info)
        return timeout

    def _publish(self, file: OpenFile, findings: list[Verdict]) -> None:
        diagnostics = [diagnostic(file.positions, finding) for finding in findings]
        params = types.PublishDiagnosticsParams(file.uri, diagnostics, file.version)
        self._connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _initialize(self, params: types.InitializeParams) -> types.InitializeResult:
        self._client = client = params.capabilities
        offered = map(_plain_value, getattr(client.general, "position_encodings", None) or ())
        self._workspace.encoding = next((name for name in offered if name in ENCODINGS), "utf-16")
        edits = getattr(client.workspace, "workspace_edit", None)
        self._actions.has_versions = bool(edits and edits.document_changes)
        self._folders = [folder.uri for folder in params.workspace_folders or ()]
        self._root = to_fs_path(params.root_uri) if params.root_uri else params.root_path
        self._note_roots()
        self._workspace.settings.take("initialization", params.initialization_options)
        # Some editors wait for each answer, and report it, so the keys are asked for only if they are of use.
        self._gets_keys = self._workspace.settings.corrects_typing
        return types.InitializeResult(self._capabilities(), types.ServerInfo("purview", __version__))

    def _capabilities(self) -> types.ServerCapabilities:
        folders = types.WorkspaceFoldersServerCapabilities(supported=True, change_notifications=True)
        on_type = types.DocumentOnTypeFormattingOptions(_SPACE, _OTHER_KEYS)
        return types.ServerCapabilities(
            position_encoding=self._workspace.encoding,
            text_document_sync=types.TextDocumentSyncOptions(
                open_close=True, change=types.TextDocumentSyncKind.Incremental, save=True
            ),
            code_action_provider=types.CodeActionOptions([QUICK_FIX, FIX_ALL]),
            execute_command_provider=types.ExecuteCommandOptions(list(self._actions.commands)),
            document_on_type_formatting_provider=on_type if self._gets_keys else None,
            workspace=types.WorkspaceOptions(workspace_folders=folders),
        )

    def _change_folders(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {folder.uri for folder in params.event.removed}
        kept = [uri for uri in self._folders if uri not in removed]
        self._folders = kept + [folder.uri for folder in params.event.added]
        self._note_roots()

    def _note_roots(self) -> None:
        paths = [*map(to_fs_path, self._folders), self._root]
        self._workspace.roots = [os.path.realpath(path) for path in paths if path]

    def _configure(self, params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            self._take_settings(params.settings[SECTION])
        else:
            self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        if getattr(self._client.workspace, "configuration", False):
            params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            self._connection.request(types.WORKSPACE_CONFIGURATION, params, self._take_sections)
        else:
            self._take_settings(None)

    def _take_sections(self, sections: object) -> None:
        self._take_settings(sections[0] if isinstance(sections, list) and sections else None)

    def _take_settings(self, settings: object) -> None:
        self._workspace.settings.take("configuration", settings)
        self._workspace.refresh()
        if self._workspace.settings.corrects_typing and not self._gets_keys:
            self._gets_keys = True
            self._ask_for_keys()

    def _ask_for_keys(self) -> None:
        on_type = getattr(self._client.text_document, "on_type_formatting", None)
        if not (on_type and on_type.dynamic_registration):
            self._connection.show(f"this client needs {MEND} from the start: as a flag, or in initializationOptions")
            return
        options = {"documentSelector": None, "firstTriggerCharacter": _SPACE, "moreTriggerCharacter": _OTHER_KEYS}
        registration = types.Registration(MEND, types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, options)
        self._connection.request(types.CLIENT_REGISTER_CAPABILITY, types.RegistrationParams([registration]))

    def _execute_command(self, params: types.ExecuteCommandParams) -> None:
        self._actions.run(params.command, list(params.arguments or ()))

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._workspace.open(item.uri, item.version, _plain_value(item.language_id), item.text)

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        uri, version = params.text_document.uri, params.text_document.version
        if uri not in self._workspace:
            # Neovim does this once an unnamed buffer has been saved.
            if uri not in self._unopened:
                self._unopened.add(uri)
                self._connection.show(f"{uri:.200} is not open; open it again to have it checked")
            return
        file = self._workspace[uri]
        if version < file.version:
            self._workspace.mark_out_of_sync(file, "a change came for an older version of the text")
        try:
            if not file.is_shared:
                for change in params.content_changes:
                    self._apply(file, getattr(change, "range", None), change.text)
        except Exception:
            self._workspace.mark_out_of_sync(file, "a change could not be followed")
            raise
        self._workspace.edited(uri, version)

    def _apply(self, file: OpenFile, place: types.Range | None, new: str) -> None:
        """Applies one change. Without a `place`, `new` is the whole text, which puts the server in sync again."""
        if place is None:
            file.replace(0, len(file.document.text), new)
            file.is_in_sync = True
            return
        if file.positions.is_ambiguous(max(place.start, place.end)):
            self._workspace.mark_out_of_sync(file, _AMBIGUOUS_PLACE)
        elif not file.positions.has_range(place):
            self._workspace.mark_out_of_sync(file, _NO_SUCH_PLACE)
        file.replace(*file.positions.span(place), new)

    def _save(self, params: types.DidSaveTextDocumentParams) -> None:
        if params.text is not None and params.text_document.uri in self._workspace:
            file = self._workspace[params.text_document.uri]
            # An editor may send only the part that a buffer is narrowed to.
            if params.text not in file.document.text:
                self._workspace.mark_out_of_sync(file, "the text that was saved is not the server's copy")
        self._workspace.refresh()

    def _on_unreadable(self, message: Message) -> None:
        if message.get("method") == types.TEXT_DOCUMENT_DID_CHANGE:
            with suppress(LookupError, TypeError, ValueError, PurviewError):
                file = self._workspace[message["params"]["textDocument"]["uri"]]
                self._workspace.mark_out_of_sync(file, "a change could not be read")

    def _wait_for(self, request: Any) -> Callable[[], Readiness] | None:
        """Has a request that names fix-all wait for the check to end. If saving made it, it waits only briefly."""
        if not isinstance(request, types.CodeActionRequest):
            return None
        uri, only = request.params.text_document.uri, _kinds(request.params)
        if not (only and is_wanted(FIX_ALL, only) and uri in self._workspace and self._workspace[uri].is_in_sync):
            return None
        file = self._workspace[uri]
        is_automatic = request.params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        version, deadline = file.version, time.monotonic() + (_TUNED.wait_on_saving if is_automatic else inf)
        self._workspace.check_first(file)

        def readiness() -> Readiness:
            if uri not in self._workspace or self._workspace[uri] is not file or file.version != version:
                return Readiness.OUTDATED
            is_ready = file.document.is_checked or time.monotonic() >= deadline
            return Readiness.READY if is_ready else Readiness.NOT_YET

        return readiness

    def _code_actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        return list(self._actions.at(self._workspace[params.text_document.uri], params.range, _kinds(params)))

    def _correct_typing(self, params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
        file = self._workspace[params.text_document.uri]
        if not file.positions.has(params.position):
            self._workspace.mark_out_of_sync(file, _NO_SUCH_PLACE)
        at = file.positions.offset(params.position)
        if not (self._workspace.settings.corrects_typing and file.may_edit_up_to(at)):
            return None
        corrections = file.document.take_corrections(at, params.ch)
        return text_edits(file.positions, corrections) or None


def _kinds(params: types.CodeActionParams) -> list[str]:
    return [_plain_value(kind) for kind in params.context.only or ()]


def _plain_value(name: object) -> str:
    """Returns a name of the protocol's as a string. lsprotocol gives those that it knows as members of an enum."""
    return str(getattr(name, "value", name))
