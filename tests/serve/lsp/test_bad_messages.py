import json
import re
from collections.abc import Sequence
from enum import EnumType
from typing import Union, get_args, get_origin

import attrs
import pytest
from lsprotocol import types

from support import purview


def test_each_gets_an_error_and_the_server_goes_on(language_server):
    client = language_server()
    assert client.ask("textDocument/codeAction")["error"]["code"] == -32002
    buffer = client.start().open("A wrod here.")
    for body, code in [
        (b"{", -32700),
        (b"\xff\xfe\xfd", -32700),
        (b"[" * 100_000, -32700),
        (b"[]", -32600),
        (b"{}", -32600),
    ]:
        client.send(body)
        assert client.reply(None)["error"]["code"] == code
    client.write(b"no header at all\r\n\r\n{}")
    assert client.ask("purview/nothing")["error"]["code"] == -32601
    assert "Content-Length" in client.reply(None)["error"]["message"]
    error = client.ask("textDocument/codeAction", textDocument={"uri": buffer.uri})["error"]
    assert error["code"] == -32602 and "range" in error["message"]
    assert client.ask("textDocument/didSave", textDocument={"uri": buffer.uri})["error"]["code"] == -32600
    client.notify("$/unknown")
    client.notify("$/cancelRequest", id=999)
    client.notify("textDocument/didOpen", textDocument=3)
    client.notify("textDocument/didChange", textDocument={"uri": "file:///other", "version": 2}, contentChanges=[])
    buffer.replace("here", "in teh end").awaits("wrod", "teh")
    assert len(client.shown) == 2 and "didOpen cannot be read" in client.shown[0] and "is not open" in client.shown[1]


@pytest.mark.parametrize(
    ("command", "arguments", "cause"),
    [
        ("purview.other", [], "no command"),
        ("purview.saveWord", [], "takes str, str, str"),
        ("purview.saveWord", ["untitled:1", "two\nlines", "user"], "two"),
        ("purview.saveWord", ["untitled:1", "wrod", "project"], "cannot be saved"),
        ("purview.ruleOff", ["untitled:1", "none"], "no rule 'none'"),
        ("purview.ignore", ["untitled:1", 0, 4, "wrod"], "has changed"),
    ],
)
def test_a_bad_command_changes_nothing(language_server, home, command, arguments, cause):
    buffer = language_server().start().open("A wrod here.").awaits("wrod")
    assert (
        cause in buffer.client.ask("workspace/executeCommand", command=command, arguments=arguments)["error"]["message"]
    )
    assert not list(home.glob("config/purview/*"))


def test_odd_texts_and_places_past_the_end(language_server):
    client = language_server().start()
    buffer = client.open("A \0 \ud83d b\n\nA wrod")
    far = {"start": {"line": 2, "character": 900}, "end": {"line": 70, "character": 0}}
    item = {"uri": buffer.uri, "version": 2}
    client.notify("textDocument/didChange", textDocument=item, contentChanges=[{"range": far, "text": "s in teh end."}])
    client.until(
        lambda: (told := client.published.get(buffer.uri)) and told["version"] == 2 and len(told["diagnostics"]) == 2
    )
    assert [found["range"]["start"]["character"] for found in client.published[buffer.uri]["diagnostics"]] == [2, 11]


def test_a_message_may_come_a_byte_at_a_time_with_other_fields(language_server):
    client, body = language_server().start(), json.dumps({"jsonrpc": "2.0", "id": "x", "method": "shutdown"})
    for byte in f"Content-Type: application/json\r\ncontent-length: {len(body)}\r\n\r\n{body}".encode():
        client.write(bytes([byte]))
    assert client.reply("x") == {"jsonrpc": "2.0", "id": "x", "result": None}
    assert client.ask("shutdown")["error"]["code"] == -32600 and not client.replies
    client.send({"method": "exit"})
    assert client.process.wait(60) == 0


def test_it_ends_with_its_input_and_refuses_a_bad_flag():
    assert (purview("lsp", "--stdio", stdin="").returncode, purview("lsp", stdin="").stderr) == (1, "")
    assert "dialect cannot be 'fr'" in purview("lsp", "--dialect=fr", stdin="").stderr


def with_unknown_enum_values(kind):
    """A value of one of lsprotocol's types, in which every enumeration holds something that the protocol lacks."""
    if isinstance(kind, EnumType):
        return 999 if issubclass(kind, int) else "unheard-of"
    if attrs.has(kind):
        fields = attrs.fields(attrs.resolve_types(kind, types.ALL_TYPES_MAP))
        return {
            re.sub("_(.?)", lambda found: found[1].upper(), field.name): with_unknown_enum_values(field.type)
            for field in fields
        }
    if get_origin(kind) is Sequence:
        return [with_unknown_enum_values(*get_args(kind))]
    if get_origin(kind) is Union:
        return with_unknown_enum_values(get_args(kind)[0])
    return {bool: False, int: 0, str: "a"}.get(kind)


def test_a_value_that_an_enumeration_lacks_is_no_error(language_server):
    client = language_server()
    capabilities = with_unknown_enum_values(types.ClientCapabilities)
    assert capabilities["workspace"]["symbol"]["symbolKind"] == {"valueSet": [999]}
    capabilities["workspace"]["workspaceEdit"]["documentChanges"] = True
    client.request("initialize", processId=None, rootUri=None, capabilities=capabilities, trace="compact")
    client.notify("$/setTrace", value="compact")
    buffer = client.open("A wrod here.", language="unheard-of").awaits("wrod")
    # An editor sends along what other servers have marked there.
    theirs = {"range": buffer.range(2, 6), "message": "Odd", "severity": 0, "tags": [1, 999]}
    change, *_ = buffer.actions("wrod", diagnostics=[theirs], triggerKind=999, only=["unheard-of", "quickfix"])
    assert change["edit"]["documentChanges"][0]["edits"][0]["newText"] == "word" and client.shown == []


def test_notifications_before_initialize_and_after_shutdown_are_dropped(language_server):
    client = language_server()
    client.open("A wrod here.")
    assert client.start().request("shutdown") is None
    client.open("A wrod here.").replace("here", "there").close()
    client.notify("$/cancelRequest", id=1)
    client.notify("initialize")
    assert client.ask("shutdown")["error"]["code"] == -32600
    assert client.shown == [] and client.published == {}
