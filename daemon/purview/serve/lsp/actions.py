"""Findings as diagnostics, what can be done about each, and the commands that do it."""

from collections.abc import Callable, Iterator
from pathlib import Path

from lsprotocol import types

from purview.engine.mechanics import MECHANICS
from purview.engine.settings.files import PROJECT_WORDS, nearest, switch_rule_off
from purview.engine.verdicts import KINDS, Verdict
from purview.errors import PurviewError
from purview.serve.lsp.text import Text
from purview.serve.lsp.workspace import Opened, Workspace
from purview.serve.notify import tell_editors
from purview.text.letters import fold
from purview.view import PATTERN

QUICK_FIX, FIX_ALL = "quickfix", "source.fixAll.purview"
_SEVERITIES = {
    "sure": types.DiagnosticSeverity.Error,
    "likely": types.DiagnosticSeverity.Warning,
    "possible": types.DiagnosticSeverity.Information,
}
# A long selection gets the actions of only its first findings.
_MOST_FINDINGS = 10


def diagnostic(text: Text, finding: Verdict) -> types.Diagnostic:
    offered = f" ({', '.join(finding.suggestions[:3])})" if finding.suggestions else ""
    place, severity = text.range(finding.start, finding.end), _SEVERITIES[finding.confidence]
    return types.Diagnostic(place, finding.message + offered, severity, finding.rule, source="purview")


def text_edits(text: Text, findings: list[Verdict]) -> list[types.TextEdit]:
    return [types.TextEdit(text.range(f.start, f.end), f.suggestions[0]) for f in findings]


def is_wanted(kind: str, only: list[str]) -> bool:
    """Whether a request for `only` these kinds of action, or for any if that is empty, takes this one."""
    return not only or any(kind == wanted or kind.startswith(wanted + ".") for wanted in only)


class Actions:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        # Whether the client can refuse an edit that was made for another version of the text.
        self.has_versions = False
        # Each with the types of its arguments, of which the first is the document's address.
        self.commands: dict[str, tuple[Callable[..., None], list[type]]] = {
            "purview.learn": (self._learn, [str, str, str]),
            "purview.saveWord": (self._save_word, [str, str, str]),
            "purview.ignore": (self._ignore, [str, int, int, str]),
            "purview.ruleOff": (self._rule_off, [str, str]),
        }

    def at(self, opened: Opened, place: types.Range, only: list[str]) -> Iterator[types.CodeAction]:
        low, high = opened.document.text.span(place)
        here = [f for f in opened.document.findings() if low <= f.end and f.start <= high]
        for finding in here[:_MOST_FINDINGS] if is_wanted(QUICK_FIX, only) else ():
            yield from self._for_finding(opened, finding)
        if is_wanted(FIX_ALL, only) and opened.is_in_step and (sure := opened.document.sure_findings()):
            yield types.CodeAction(f"Apply all sure fixes ({len(sure)})", FIX_ALL, edit=self._edit(opened, sure))

    def _for_finding(self, opened: Opened, finding: Verdict) -> Iterator[types.CodeAction]:
        about, word = diagnostic(opened.document.text, finding), finding.text

        def action(title: str, name: str, *arguments: object) -> types.CodeAction:
            command = types.Command(title=title, command=f"purview.{name}", arguments=[opened.uri, *arguments])
            return types.CodeAction(title, QUICK_FIX, [about], command=command)

        for rank, meant in enumerate(finding.suggestions if opened.is_in_step else ()):
            change = action(f'Change "{" ".join(word.split())}" to "{" ".join(meant.split())}"', "learn", word, meant)
            change.edit, change.is_preferred = self._edit(opened, [finding._replace(suggestions=(meant,))]), rank == 0
            yield change
        if finding.unknown:
            yield action(f'Save "{word}" in your words', "saveWord", word, "user")
        if finding.unknown and opened.folder:
            yield action(f'Save "{word}" in the project\'s words', "saveWord", word, "project")
        yield action("Ignore it here", "ignore", finding.start, finding.end, word)
        if finding.rule.startswith(PATTERN) or finding.rule in (*KINDS, *MECHANICS):
            yield action(f'Switch off the rule "{finding.rule.removeprefix(PATTERN)}"', "ruleOff", finding.rule)

    def _edit(self, opened: Opened, findings: list[Verdict]) -> types.WorkspaceEdit:
        edits = text_edits(opened.document.text, findings)
        if not self.has_versions:
            return types.WorkspaceEdit(changes={opened.uri: edits})
        version = types.OptionalVersionedTextDocumentIdentifier(uri=opened.uri, version=opened.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(version, edits)])

    def run(self, name: str, arguments: list[object]) -> None:
        if name not in self.commands:
            raise PurviewError(f"there is no command {name!r:.60}")
        command, kinds = self.commands[name]
        if list(map(type, arguments)) != kinds:
            raise PurviewError(f"{name} takes {', '.join(kind.__name__ for kind in kinds)}")
        command(self._workspace[str(arguments[0])], *arguments[1:])

    def _learn(self, opened: Opened, wrong: str, meant: str) -> None:
        opened.document.session.memory.learn(fold(wrong), fold(meant))

    def _save_word(self, opened: Opened, word: str, scope: str) -> None:
        if scope == "user":
            opened.document.session.memory.personal.add([word])
        elif scope == "project" and opened.folder:
            present = nearest(opened.folder, PROJECT_WORDS)
            folder = str(Path(present).parent) if present else self._workspace.project_of(opened)
            self._workspace.checker.folder_words(folder).add([word])
        else:
            raise PurviewError(f"a word cannot be saved for {scope!r:.60} here")
        self._spread_change()

    def _ignore(self, opened: Opened, start: int, end: int, text: str) -> None:
        if opened.document.text.string[start:end] != text:
            raise PurviewError("the text has changed since that was offered")
        opened.document.ignore(start, end)

    def _rule_off(self, opened: Opened, rule: str) -> None:
        rule = rule.removeprefix(PATTERN)
        # This fails for a rule that there is not, which must never reach the file.
        self._workspace.checker.pipeline(opened.document.session.pipeline.settings.updated({"rules-off": [rule]}))
        switch_rule_off(rule)
        self._spread_change()

    def _spread_change(self) -> None:
        self._workspace.refresh()
        tell_editors()
