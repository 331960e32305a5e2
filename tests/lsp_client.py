"""A client of the language server that shares no code with it, for tests and the benchmark."""

import itertools
import json
import queue
import re
import subprocess
import sysconfig
import threading
from pathlib import Path

_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_PATIENCE = 120


class LanguageClient:
    def __init__(self, *flags):
        command = [Path(sysconfig.get_path("scripts"), "purview"), "lsp", *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._inbox, self._ids = queue.Queue(), iter(range(1, 1 << 30))
        self.encoding, self.configuration = "utf-16", None
        self.replies, self.shown, self.published = {}, [], {}
        self._unnamed = (f"untitled:{number}" for number in itertools.count(1))
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        with self.process.stdout as stream:
            while header := stream.readline():
                while stream.readline().strip():
                    pass
                self._inbox.put(json.loads(stream.read(int(header.split(b":")[1]))))
        self._inbox.put(None)

    def start(self, options=None, root=None, **capabilities):
        params = {"processId": None, "rootUri": root and root.as_uri(), "capabilities": capabilities}
        self.abilities = self.request("initialize", **params, initializationOptions=options)["capabilities"]
        self.encoding = self.abilities["positionEncoding"]
        self.notify("initialized")
        return self

    def close(self):
        self.process.stdin.close()
        self.process.wait(_PATIENCE)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0"} | message).encode()
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def notify(self, method, **params):
        self.send({"method": method, "params": params})

    def begin(self, method, **params):
        self.send({"id": (number := next(self._ids)), "method": method, "params": params or None})
        return number

    def ask(self, method, **params):
        return self.reply(self.begin(method, **params))

    def reply(self, number):
        self.until(lambda: number in self.replies)
        return self.replies.pop(number)

    def request(self, method, **params):
        reply = self.ask(method, **params)
        assert "error" not in reply, reply
        return reply["result"]

    def until(self, condition, describe=lambda: ""):
        while not condition():
            try:
                message = self._inbox.get(timeout=_PATIENCE)
            except queue.Empty:
                raise AssertionError(f"the server fell silent: {describe()} {self.shown}") from None
            assert message, "the server ended"
            self._take(message)

    def _take(self, message):
        method, params = message.get("method"), message.get("params")
        if method == "textDocument/publishDiagnostics":
            self.published[params["uri"]] = params
        elif method == "window/showMessage":
            self.shown.append(params["message"])
        elif method == "workspace/configuration":
            self.send({"id": message["id"], "result": [self.configuration]})
        elif method == "client/registerCapability":
            self.abilities["documentOnTypeFormattingProvider"] = params["registrations"][0]["registerOptions"]
            self.send({"id": message["id"], "result": None})
        else:
            self.replies[message["id"]] = message

    def open(self, text, name=None, language="plaintext"):
        uri = name.as_uri() if isinstance(name, Path) else name or next(self._unnamed)
        self.published.pop(uri, None)
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=item)
        return Buffer(self, uri, text)


class Buffer:
    def __init__(self, client, uri, text):
        self.client, self.uri, self.text, self.version, self.point = client, uri, text, 1, len(text)

    def close(self):
        self.client.notify("textDocument/didClose", textDocument={"uri": self.uri})

    def position(self, offset):
        *earlier, line = re.split(r"\r\n|\r|\n", self.text[:offset])
        codec, unit = _UNITS[self.client.encoding]
        return {"line": len(earlier), "character": len(line.encode(codec)) // unit}

    def offset(self, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", self.text))][position["line"]]
        codec, unit = _UNITS[self.client.encoding]
        return start + len(self.text[start:].encode(codec)[: unit * position["character"]].decode(codec))

    def range(self, start, end):
        return {"start": self.position(start), "end": self.position(end)}

    def span(self, place):
        return self.offset(place["start"]), self.offset(place["end"])

    def change(self, start, end, new):
        """The notification's parameters, with the change made here."""
        change = {"range": self.range(start, end), "text": new}
        self.text, self.version = self.text[:start] + new + self.text[end:], self.version + 1
        self.point += (len(new) - (end - start)) * (end <= self.point)
        return {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]}

    def edit(self, start, end, new):
        self.client.notify("textDocument/didChange", **self.change(start, end, new))
        return self

    def replace(self, old, new):
        return self.edit(start := self.text.index(old), start + len(old), new)

    def apply(self, edits):
        for edit in reversed(edits or []):
            self.edit(*self.span(edit["range"]), edit["newText"])

    def type(self, keys):
        """One change for each item, and a request for each that ends in one of the server's keys."""
        wanted = self.client.abilities.get("documentOnTypeFormattingProvider")
        for key in keys:
            self.edit(self.point, self.point, key)
            if wanted and key[-1] in (wanted["firstTriggerCharacter"], *wanted["moreTriggerCharacter"]):
                self.apply(self.mends(key[-1]))
        return self

    def mends(self, key):
        params = {"position": self.position(self.point), "ch": key, "options": {"tabSize": 4, "insertSpaces": True}}
        return self.client.request("textDocument/onTypeFormatting", textDocument={"uri": self.uri}, **params)

    @property
    def diagnostics(self):
        """None until there are some for this version."""
        told = self.client.published.get(self.uri)
        return told["diagnostics"] if told and told["version"] == self.version else None

    @property
    def marked(self):
        return self.diagnostics and [self.text[slice(*self.span(found["range"]))] for found in self.diagnostics]

    def awaits(self, *words):
        self.client.until(lambda: self.marked == list(words), lambda: f"{self.marked} is not {words}")
        return self

    def actions(self, word, **context):
        place = self.range(start := self.text.index(word), start + len(word))
        params = {"textDocument": {"uri": self.uri}, "range": place, "context": {"diagnostics": []} | context}
        return self.client.request("textDocument/codeAction", **params)

    def act(self, word, title, **context):
        action = next(action for action in self.actions(word, **context) if action["title"].startswith(title))
        self.apply(action.get("edit", {}).get("changes", {}).get(self.uri))
        if command := action.get("command"):
            self.client.request("workspace/executeCommand", command=command["command"], arguments=command["arguments"])
        return self
